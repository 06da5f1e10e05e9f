import { gigMean } from '../../numeric/gig.ts';
import { gigFrom } from '../../processes/harris/observed/gig-marginal.ts';
import { GigSampler } from '../../random/gig.ts';
import type { Predictor } from '../model.ts';
import type { PaperFit } from './paper-fit.ts';
import { futureRows, predictObserved, spreadDraws, type VarianceFuture } from './predict.ts';
import { adjustedMeasures } from './recipe.ts';

/** Section 3.2: for each posterior draw, a path that starts from the last value seen. */
export function paperPredictor(fit: PaperFit): Predictor {
  const { recipe } = fit;
  const draws = spreadDraws(fit.chains).map(({ alpha, law }) => ({
    stay: Math.exp(-alpha / recipe.rowsPerDay),
    mean: gigMean(gigFrom(law)),
    sampler: new GigSampler(gigFrom(law)),
  }));
  let nextRow = recipe.firstRow;
  let last = { value: 0, row: -Infinity };
  return (history, request) => {
    for (const value of adjustedMeasures(recipe, history, nextRow).values) {
      if (value > 0) last = { value, row: nextRow };
      nextRow++;
    }
    const rows = futureRows(recipe, request);
    const firstStays = draws.map(({ stay }) => stay ** (nextRow - last.row));
    const expected = new Float64Array(rows.slot.length);
    draws.forEach(({ stay, mean }, index) => {
      for (let row = 0, kept = firstStays[index]; row < expected.length; row++, kept *= stay) {
        expected[row] += (mean + kept * (last.value - mean)) / draws.length;
      }
    });
    const simulate: VarianceFuture['simulate'] = (draw, { spot, measured }, random) => {
      const { stay, sampler } = draws[draw % draws.length];
      for (let row = 0, value = last.value; row < spot.length; row++) {
        if (random.uniform() > (row === 0 ? firstStays[draw % draws.length] : stay)) value = sampler.draw(random);
        spot[row] = measured[row] = value;
      }
    };
    return predictObserved(fit, { expected, jumpsFollowSpot: false, simulate }, rows, request);
  };
}
