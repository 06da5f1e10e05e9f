import { observationsOf } from '../../processes/harris/hidden/emissions.ts';
import { type FutureSimulator, Outlook } from '../../processes/harris/hidden/outlook.ts';
import { parametersAt } from '../../processes/harris/hidden/parameters.ts';
import type { Predictor } from '../model.ts';
import type { HiddenFit } from './hidden-fit.ts';
import { futureRows, predictObserved, spreadDraws, type VarianceFuture } from './predict.ts';
import { adjustedMeasures } from './recipe.ts';

function futureOf(outlooks: Outlook[], relativeCounts: Float64Array): VarianceFuture {
  const expected = new Float64Array(relativeCounts.length);
  for (const outlook of outlooks) {
    outlook.expected(expected.length).forEach((level, row) => (expected[row] += level / outlooks.length));
  }
  const simulators: FutureSimulator[] = [];
  return {
    expected,
    jumpsFollowSpot: true,
    simulate(draw, { spot, measured }, random) {
      const index = draw % outlooks.length;
      (simulators[index] ??= outlooks[index].simulator(relativeCounts))(spot, measured, random);
    },
  };
}

export function hiddenPredictor(fit: HiddenFit): Predictor {
  const { recipe, design, lattice } = fit;
  const outlooks = spreadDraws(fit.chains).map(
    (point) => new Outlook(lattice, parametersAt(point, design), design.stepsPerDay),
  );
  let nextRow = recipe.firstRow;
  return (history, request) => {
    const observations = observationsOf(adjustedMeasures(recipe, history, nextRow), lattice, design.usualCount);
    for (const { filter } of outlooks) filter.advance(observations);
    nextRow += observations.offsets.length;
    const rows = futureRows(recipe, request);
    const relativeCounts = rows.slot.map((slot) => fit.relativeCounts[slot]);
    return predictObserved(fit, futureOf(outlooks, relativeCounts), rows, request);
  };
}
