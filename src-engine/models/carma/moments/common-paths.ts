import { meanGain } from '../../../processes/carma/carma.ts';
import { CarmaFlow } from '../../../processes/carma/flow.ts';
import { CarmaRecursion } from '../../../processes/carma/path.ts';
import { dailyVariation } from '../../../processes/carma/price.ts';
import { blockSums } from '../../../numeric/running-sums.ts';
import {
  type Atom,
  mixtureCovariance,
  mixtureMean,
  mixtureShots,
  totalIntensity,
} from '../../../processes/levy/gamma-mixture.ts';
import { RandomStream } from '../../../random/stream.ts';
import { type Features, mgCarmaWith } from './family.ts';

const BLOCK_DAYS = 256;
const BURN_IN_BLOCKS = 2;
/** tau / c. The shots at the cut are so small that one passing it hardly shows in the moments. */
const DEPTH = 7;

/** One value a day. */
export interface DailySample {
  realized: Float64Array;
  bipower: Float64Array;
  returns: Float64Array;
  /** By how much the squared price jumps came out above their expectation, a day. Known only in a simulation. */
  jumpLuck: number;
}

/**
 * Draws a block's shots in the order of their Gammas (Todorov and Tauchen 8). From one stream state, a larger intensity
 * enlarges the same shots and adds tiny ones, so the path is a continuous function of the parameters.
 */
function forEachShot(
  atoms: Atom[],
  state: Int32Array,
  visit: (share: number, varianceJump: number, priceJump: number) => void,
): void {
  const random = new RandomStream(state.slice());
  const expected = totalIntensity(atoms) * BLOCK_DAYS;
  const undamped = mixtureShots(atoms, 1);
  const jump = new Float64Array(2);
  for (let depth = random.exponential() / expected; depth < DEPTH; depth += random.exponential() / expected) {
    undamped.draw(random, jump);
    const damping = Math.exp(-depth);
    visit(random.uniform(), damping * jump[0], damping * jump[1]);
  }
}

/** Simulates the daily measures of any parameters with the same random numbers, for about `days` days. */
export function commonPaths(
  days: number,
  stepsPerDay: number,
  random: RandomStream,
): (features: Features) => DailySample {
  const steps = BLOCK_DAYS * stepsPerDay;
  const step = 1 / stepsPerDay;
  const blocks = Array.from({ length: Math.ceil(days / BLOCK_DAYS) + BURN_IN_BLOCKS }, () => ({
    shots: new Int32Array(4).map(() => random.bits()),
    diffusion: random.fillNormal(new Float64Array(steps)),
    noise: random.fillNormal(new Float64Array(BLOCK_DAYS)),
  }));
  const impulses = new Float64Array(3 * steps);
  const returns = new Float64Array(steps);
  const response = new Float64Array(3);

  return (features) => {
    const { model, atoms } = mgCarmaWith(features);
    const flow = new CarmaFlow(model, step);
    const recursion = new CarmaRecursion(model, step);
    const { state } = recursion;
    state[0] = mixtureMean(atoms, 0) * meanGain(model);
    const spread = Math.sqrt(features.noise);
    const length = (blocks.length - BURN_IN_BLOCKS) * BLOCK_DAYS;
    const sample = {
      realized: new Float64Array(length),
      bipower: new Float64Array(length),
      returns: new Float64Array(length),
    };
    let squares = 0;
    const addShot = (share: number, varianceJump: number, priceJump: number): void => {
      const index = Math.floor(share * steps);
      returns[index] += priceJump;
      squares += priceJump * priceJump;
      if (varianceJump === 0) return;
      flow.respond((index + 1 - share * steps) * step, response);
      for (let k = 0; k < 3; k++) impulses[3 * index + k] += varianceJump * response[k];
    };
    blocks.forEach(({ shots, diffusion, noise }, block) => {
      impulses.fill(0);
      returns.fill(-mixtureMean(atoms, 1) * step);
      if (block === BURN_IN_BLOCKS) squares = 0;
      forEachShot(atoms, shots, addShot);
      for (let day = 0, i = 0; day < BLOCK_DAYS; day++) {
        const factor = Math.exp(spread * (noise[day] - spread / 2));
        for (const end = i + stepsPerDay; i < end; i++) {
          recursion.advance();
          state[0] += impulses[3 * i];
          state[1] += impulses[3 * i + 1];
          returns[i] += Math.sqrt(factor * Math.abs(state[2] + impulses[3 * i + 2])) * diffusion[i];
        }
      }
      if (block < BURN_IN_BLOCKS) return;
      const first = (block - BURN_IN_BLOCKS) * BLOCK_DAYS;
      const { realized, bipower } = dailyVariation(returns, stepsPerDay);
      sample.realized.set(realized, first);
      sample.bipower.set(bipower, first);
      sample.returns.set(blockSums(returns, stepsPerDay), first);
    });
    return { ...sample, jumpLuck: squares / length - mixtureCovariance(atoms, 1, 1) };
  };
}
