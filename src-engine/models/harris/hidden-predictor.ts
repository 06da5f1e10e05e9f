import { observationsOf } from '../../processes/harris/hidden/emissions.ts';
import { type FutureSimulator, StateProjection } from '../../processes/harris/hidden/projection.ts';
import { parametersAt } from '../../processes/harris/hidden/parameters.ts';
import { RecentBias } from '../../processes/harris/hidden/recent-bias.ts';
import type { Predictor } from '../model.ts';
import type { HiddenFit } from './hidden-fit.ts';
import { futureRows, predictObserved, spreadDraws, type VarianceFuture } from './predict.ts';
import { adjustedMeasures } from './recipe.ts';

function futureOf(projections: StateProjection[], relativeCounts: Float64Array, factor: number): VarianceFuture {
  const expected = new Float64Array(relativeCounts.length);
  for (const projection of projections) {
    projection
      .expected(expected.length)
      .forEach((level, row) => (expected[row] += (factor * level) / projections.length));
  }
  const simulators: FutureSimulator[] = [];
  return {
    expected,
    jumpsFollowSpot: true,
    simulate(draw, { spot, measured }, random) {
      const index = draw % projections.length;
      (simulators[index] ??= projections[index].simulator(relativeCounts))(spot, measured, random);
      for (let row = 0; row < spot.length; row++) {
        spot[row] *= factor;
        measured[row] *= factor;
      }
    },
  };
}

export function hiddenPredictor(fit: HiddenFit): Predictor {
  const { recipe, design, lattice } = fit;
  const projections = spreadDraws(fit.chains).map(
    (point) => new StateProjection(lattice, parametersAt(point, design), design.stepsPerDay),
  );
  // A slow level already follows the market's calm and turbulent weeks, and a fit to days sees them as its own levels.
  const bias =
    recipe.resolution === '15m' && !design.hasSlow
      ? new RecentBias(lattice, parametersAt(fit.laplace.centre, design), design)
      : null;
  let nextRow = recipe.firstRow;
  return (history, request) => {
    const measures = adjustedMeasures(recipe, history, nextRow);
    const observations = observationsOf(measures, lattice, design.usualCount);
    bias?.advance(measures);
    for (const { filter } of projections) filter.advance(observations);
    nextRow += observations.offsets.length;
    const rows = futureRows(recipe, request);
    const relativeCounts = rows.slot.map((slot) => fit.relativeCounts[slot]);
    return predictObserved(fit, futureOf(projections, relativeCounts, bias?.factor ?? 1), rows, request);
  };
}
