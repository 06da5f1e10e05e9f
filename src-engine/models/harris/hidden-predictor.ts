import { observationsOf } from '../../processes/harris/hidden/emissions.ts';
import { type FutureSimulator, StateProjection } from '../../processes/harris/hidden/projection.ts';
import { type HiddenParameters, parametersAt } from '../../processes/harris/hidden/parameters.ts';
import { RecentBias } from '../../processes/harris/hidden/recent-bias.ts';
import type { Predictor } from '../model.ts';
import type { HiddenFit } from './hidden-fit.ts';
import { futureRows, predictObserved, spreadDraws, type VarianceFuture } from './predict.ts';
import { adjustedMeasures } from './recipe.ts';

function futureOf(projections: StateProjection[], relativeCounts: Float64Array, factors: Float64Array): VarianceFuture {
  const expected = new Float64Array(relativeCounts.length);
  for (const projection of projections) {
    projection
      .expected(expected.length)
      .forEach((level, row) => (expected[row] += (factors[row] * level) / projections.length));
  }
  const simulators: FutureSimulator[] = [];
  return {
    expected,
    jumpsFollowSpot: true,
    simulate(draw, { spot, measured }, random) {
      const index = draw % projections.length;
      (simulators[index] ??= projections[index].simulator(relativeCounts))(spot, measured, random);
      for (let row = 0; row < spot.length; row++) {
        spot[row] *= factors[row];
        measured[row] *= factors[row];
      }
    },
  };
}

/** What a forecast needs besides the parameters. */
export type HiddenSetting = Pick<HiddenFit, 'recipe' | 'design' | 'lattice' | 'price' | 'relativeCounts'>;

export function hiddenPredictor(fit: HiddenFit): Predictor {
  const { recipe, design, lattice } = fit;
  // A slow level already follows the market's calm and turbulent weeks, and a fit to days sees them as its own levels.
  const followsBias = recipe.resolution === '15m' && !design.hasSlow;
  return mixturePredictor(
    fit,
    spreadDraws(fit.chains).map((point) => parametersAt(point, design)),
    followsBias ? new RecentBias(lattice, parametersAt(fit.laplace.centre, design), design) : null,
  );
}

/** Mixes the forecasts of one filter for each draw of the parameters. */
export function mixturePredictor(fit: HiddenSetting, draws: HiddenParameters[], bias: RecentBias | null): Predictor {
  const { recipe, design, lattice } = fit;
  const projections = draws.map((parameters) => new StateProjection(lattice, parameters, design.stepsPerDay));
  let nextRow = recipe.firstRow;
  return (history, request) => {
    const measures = adjustedMeasures(recipe, history, nextRow);
    const observations = observationsOf(measures, lattice, design.usualCount);
    bias?.advance(measures);
    for (const { filter } of projections) filter.advance(observations);
    nextRow += observations.offsets.length;
    const rows = futureRows(recipe, request);
    const relativeCounts = rows.slot.map((slot) => fit.relativeCounts[slot]);
    const factors = bias?.factors(relativeCounts.length) ?? relativeCounts.map(() => 1);
    return predictObserved(fit, futureOf(projections, relativeCounts, factors), rows, request);
  };
}
