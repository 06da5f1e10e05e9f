import { InputError } from '../../core/errors.ts';
import { formatNumber } from '../../core/wording/numbers.ts';
import type { RandomStream } from '../../random/stream.ts';
import { eulerFailure, LARGEST_STATE } from '../levy/euler-failure.ts';
import type { PathColumn, SimulationGrid } from '../simulator.ts';
import { type GenericModel, genericModelOf } from './model.ts';
import type { GenericParameters } from './parameters.ts';

const SUBSTEPS_PER_BATCH = 16_384;

/** Increments over each substep of a batch. */
interface Shocks {
  drivers: Float64Array[];
  /** The price's standard Brownian motion, and the jumps of L_p1 and of L_p2. */
  brownian: Float64Array;
  scaledJumps: Float64Array;
  jumps: Float64Array;
}

function drawShocks(model: GenericModel, random: RandomStream, count: number, delta: number): Shocks {
  const driverCount = model.brownian.length;
  const increments =
    model.jumps?.increments(random, count, delta) ??
    Array.from({ length: driverCount + 2 }, () => new Float64Array(count));
  const root = Math.sqrt(delta);
  const own = root * Math.sqrt(Math.max(0, 1 - Math.hypot(...model.correlations) ** 2));
  const brownian = random.fillNormal(new Float64Array(count)).map((normal) => own * normal);
  model.brownian.forEach((deviation, k) => {
    if (deviation === 0 && model.correlations[k] === 0) return;
    random.fillNormal(new Float64Array(count)).forEach((normal, i) => {
      increments[k][i] += deviation * root * normal;
      brownian[i] += model.correlations[k] * root * normal;
    });
  });
  const [scaledJumps, jumps] = increments.slice(driverCount);
  return { drivers: increments.slice(0, driverCount), brownian, scaledJumps, jumps };
}

/** The factors under the Euler scheme, with the time and the variance that the formulas read beside them. */
export class FactorState {
  readonly values: Float64Array;
  private readonly model: GenericModel;
  private readonly burnInDays: number;
  private readonly next: Float64Array;
  private readonly weightedSum = new Float64Array(1);
  private elapsed = 0;

  constructor(model: GenericModel, { start, burnInDays }: GenericParameters) {
    this.model = model;
    this.burnInDays = burnInDays;
    this.values = Float64Array.of(...start, 0, 0);
    this.next = Float64Array.from(start);
    this.settle();
  }

  get variance(): number {
    return this.values[this.next.length + 1];
  }

  /** Gives back a value that was computed from this state, if it is usable. */
  checked(value: number): number {
    if (Math.abs(value) < LARGEST_STATE) return value;
    throw eulerFailure(value, this.place(), this.elapsed);
  }

  advance(drivers: Float64Array[], substep: number, delta: number): void {
    const { values, next, model } = this;
    for (let i = 0; i < next.length; i++) {
      let value = values[i] + model.drifts[i](values) * delta;
      for (let k = 0; k < drivers.length; k++) value += model.loadings[i][k](values) * drivers[k][substep];
      next[i] = this.checked(value);
    }
    this.elapsed += delta;
    this.settle();
  }

  private place(): string {
    return Array.from(this.next, (_, k) => `X${k + 1} = ${formatNumber(this.values[k])}`).join(', ');
  }

  private settle(): void {
    const { values, next, weightedSum, model } = this;
    weightedSum[0] = 0;
    for (let i = 0; i < next.length; i++) weightedSum[0] += model.weights[i] * (values[i] = next[i]);
    values[next.length] = Math.max(0, this.elapsed - this.burnInDays);
    values[next.length + 1] = this.checked(model.link(weightedSum));
    if (this.variance >= 0) return;
    throw new InputError(
      `The variance is negative at ${this.place()}.`,
      'Choose a variance formula that cannot be negative, such as max(x, 0) or exp(x), or use more substeps.',
    );
  }
}

/** Every coefficient is taken at the start of its substep, so a jump in the price never sees its own jump in variance. */
export function simulateGeneric(
  settings: GenericParameters,
  { days, stepsPerDay }: SimulationGrid,
  random: RandomStream,
): PathColumn[] {
  const { substeps, burnInDays, priceBrownian } = settings;
  const model = genericModelOf(settings);
  const state = new FactorState(model, settings);
  const delta = 1 / (stepsPerDay * substeps);
  const count = days * stepsPerDay;
  const [spot, priceJumps, returns, integrated] = Array.from({ length: 4 }, () => new Float64Array(count));
  const factors = settings.start.map(() => new Float64Array(count));
  for (let step = -burnInDays * stepsPerDay; step < count;) {
    const length = Math.min(Math.ceil(SUBSTEPS_PER_BATCH / substeps), count - step) * substeps;
    const shocks = drawShocks(model, random, length, delta);
    for (let i = 0; i < length; step++) {
      for (const end = i + substeps; i < end; i++) {
        if (step >= 0) {
          const volatility = Math.sqrt(state.variance);
          const jump = volatility * shocks.scaledJumps[i] + shocks.jumps[i];
          const drift = state.checked(model.priceDrift(state.values));
          priceJumps[step] += jump;
          returns[step] += drift * delta + volatility * priceBrownian * shocks.brownian[i] + jump;
          integrated[step] += state.variance * delta;
        }
        state.advance(shocks.drivers, i, delta);
      }
      if (step < 0) continue;
      spot[step] = state.variance;
      for (let k = 0; k < factors.length; k++) factors[k][step] = state.values[k];
    }
  }
  const priceJumpsExist =
    model.jumps && [...settings.priceRates, ...settings.scaledPriceRates].some((rate) => rate !== 0);
  return [
    { key: 'spot_variance', label: 'Spot variance (%² a day)', values: spot },
    ...factors.map((values, k) => ({ key: `factor_${k + 1}`, label: `Factor X${k + 1}`, values })),
    ...(priceJumpsExist ? [{ key: 'price_jump', label: 'Price jumps (%)', values: priceJumps }] : []),
    { key: 'return', label: 'Return (%)', values: returns },
    { key: 'integrated_variance', label: 'Integrated variance (%² a step)', values: integrated },
  ];
}
