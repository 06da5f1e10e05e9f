import { type Buffers, freshBuffers } from '../../numeric/buffers.ts';
import type { RandomStream } from '../../random/stream.ts';
import { driftIncrements, limitRate, type ShotNoise } from '../levy/driver.ts';
import type { SimulationGrid } from '../simulator.ts';
import { autoregressiveRoots, type Carma } from './carma.ts';
import { CarmaFlow } from './flow.ts';

/** The stationary start sums the shots of this many of the slowest root's time scales, and of at most so many shots. */
const MEMORY_SCALES = 14;
const MOST_PAST_SHOTS = 20_000;

/** Exact steps of the state given the jumps: Todorov and Tauchen's sum (42), at a cost that does not grow with time. */
export class CarmaRecursion {
  /** X, then the integral of V over the step so far. */
  readonly state: Float64Array;
  private readonly order: number;
  private readonly b: Float64Array;
  private readonly flow: CarmaFlow;
  /** The extended transition without its last column, row by row. */
  private readonly transition: Float64Array;
  private readonly driftEffect: Float64Array;
  private readonly scratch: Float64Array;

  /** `drift` is the driver's steady rise a day, beside its jumps. */
  constructor(model: Carma, step: number, drift = 0) {
    this.order = model.a.length;
    this.b = Float64Array.from(model.b);
    this.flow = new CarmaFlow(model, step);
    const { transition, noiseMean } = this.flow.moments();
    this.transition = Float64Array.from(transition.flatMap((row) => row.slice(0, -1)));
    this.driftEffect = Float64Array.from(noiseMean, (entry) => entry * drift);
    this.state = new Float64Array(this.order + 1);
    this.scratch = new Float64Array(this.order + 1);
  }

  /** Moves on one step as if it had no jumps. */
  advance(): void {
    const { order, state, scratch, transition, driftEffect } = this;
    if (order === 2) {
      // Unrolled for the inner loops of forecasts and simulated moments.
      const first = state[0];
      const second = state[1];
      state[0] = driftEffect[0] + transition[0] * first + transition[1] * second;
      state[1] = driftEffect[1] + transition[2] * first + transition[3] * second;
      state[2] = driftEffect[2] + transition[4] * first + transition[5] * second;
      return;
    }
    for (let j = 0; j < order; j++) scratch[j] = state[j];
    for (let i = 0; i <= order; i++) {
      let total = driftEffect[i];
      for (let j = 0; j < order; j++) total += transition[i * order + j] * scratch[j];
      state[i] = total;
    }
  }

  /** Takes the steps from `start` up to `end`, which have no jumps, and records them. */
  coast(spot: Float64Array, integrated: Float64Array, start: number, end: number): void {
    const { state, transition, driftEffect, b } = this;
    if (this.order !== 2) {
      for (let i = start; i < end; i++) {
        this.advance();
        spot[i] = this.spot();
        integrated[i] = this.integral();
      }
      return;
    }
    // Nearly every long path has two roots, and with the state in registers it runs three times as fast.
    const b0 = b[0];
    const b1 = b.length > 1 ? b[1] : 0;
    const firstDrift = driftEffect[0];
    const secondDrift = driftEffect[1];
    const integralDrift = driftEffect[2];
    let first = state[0];
    let second = state[1];
    for (let i = start; i < end; i++) {
      integrated[i] = integralDrift + transition[4] * first + transition[5] * second;
      const next = firstDrift + transition[0] * first + transition[1] * second;
      second = secondDrift + transition[2] * first + transition[3] * second;
      first = next;
      spot[i] = b0 * first + b1 * second;
    }
    if (end > start) state[2] = integrated[end - 1];
    state[0] = first;
    state[1] = second;
  }

  /** Adds a jump that came `lag` days before the end of the step just taken. */
  addJump(lag: number, size: number): void {
    const { state, scratch } = this;
    this.flow.respond(lag, scratch);
    for (let i = 0; i < state.length; i++) state[i] += size * scratch[i];
  }

  spot(): number {
    const { b, state } = this;
    let total = 0;
    for (let i = 0; i < b.length; i++) total += b[i] * state[i];
    return total;
  }

  /** The integral of V over the step just taken. */
  integral(): number {
    return this.state[this.order];
  }
}

interface StepPlan {
  recursion: CarmaRecursion;
  /** How many days of past shots the stationary start sums, and the flow over them. */
  memory: number;
  pastFlow: CarmaFlow;
}

let latestPlan: { key: string; plan: StepPlan } | undefined;

/** Paths are asked for one at a time, and their matrix exponentials take as long as thousands of steps. */
function planFor(model: Carma, step: number, drift: number): StepPlan {
  const key = JSON.stringify([model.a, model.b, step, drift]);
  if (latestPlan?.key !== key) {
    const memory = -MEMORY_SCALES / autoregressiveRoots(model)[0].re;
    const recursion = new CarmaRecursion(model, step, drift);
    latestPlan = { key, plan: { recursion, memory, pastFlow: new CarmaFlow(model, memory) } };
  }
  return latestPlan.plan;
}

/** A draw of X from its stationary law: the sum of the past's shots, each at its age. */
function drawStationaryState(
  model: Carma,
  { memory, pastFlow }: StepPlan,
  driver: ShotNoise,
  random: RandomStream,
): Float64Array {
  const order = model.a.length;
  const noise = limitRate(driver, MOST_PAST_SHOTS / memory);
  const jump = new Float64Array(noise.drift.length);
  const response = new Float64Array(order + 1);
  const state = new Float64Array(order);
  state[0] = noise.drift[0] / model.a[order - 1];
  for (let age = random.exponential() / noise.rate; age < memory; age += random.exponential() / noise.rate) {
    noise.draw(random, jump);
    if (jump[0] === 0) continue;
    pastFlow.respond(age, response);
    for (let i = 0; i < order; i++) state[i] += jump[0] * response[i];
  }
  return state;
}

/** One value a step. */
export interface CarmaPath {
  /** V at the step's end. */
  spot: Float64Array;
  /** The integral of V over the step. */
  integrated: Float64Array;
  /** The step's increment of each coordinate of the driver. The first drives V. */
  increments: Float64Array[];
}

/** A path of a causal model from a stationary start. */
export function simulateCarma(
  model: Carma,
  noise: ShotNoise,
  grid: SimulationGrid,
  random: RandomStream,
  buffers: Buffers = freshBuffers,
): CarmaPath {
  const count = grid.days * grid.stepsPerDay;
  const step = 1 / grid.stepsPerDay;
  const spot = buffers.take(count);
  const integrated = buffers.take(count);
  const increments = driftIncrements(noise, count, step, buffers);
  const jump = new Float64Array(increments.length);
  const plan = planFor(model, step, noise.drift[0]);
  const { recursion } = plan;
  recursion.state.set(drawStationaryState(model, plan, noise, random));
  const stepsPerShot = grid.stepsPerDay / noise.rate;
  let taken = 0;
  for (let at = random.exponential() * stepsPerShot; at < count; at += random.exponential() * stepsPerShot) {
    const index = Math.floor(at);
    noise.draw(random, jump);
    for (let k = 0; k < jump.length; k++) increments[k][index] += jump[k];
    if (jump[0] === 0) continue;
    recursion.coast(spot, integrated, taken, index + 1);
    taken = index + 1;
    recursion.addJump((taken - at) * step, jump[0]);
    spot[index] = recursion.spot();
    integrated[index] = recursion.integral();
  }
  recursion.coast(spot, integrated, taken, count);
  return { spot, integrated, increments };
}
