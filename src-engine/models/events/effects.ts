/** What coming events do to a forecast, step by step and path by path. */
import { type FutureSteps, type MarketHistory, measuresAt, type Step, stepsPerDay } from '../../market/history.ts';
import { drawGamma } from '../../random/gamma.ts';
import { RandomStream } from '../../random/stream.ts';
import type { Prediction } from '../model.ts';
import { estimateCloseLink } from '../returns/close-link.ts';
import type { ReturnPaths } from '../returns/price-paths.ts';
import type { EventKind } from './law.ts';
import { phasesOf, placeEvents, type Placement, rowsOf } from './placement.ts';

/** One event's effect on one step, on the paths whose share lies in [from, to). */
export interface EventEffect extends Omit<Placement, 'row'> {
  /** From 0. */
  step: number;
  /** The first step of the reaction, as against its aftermath. */
  isFirst: boolean;
  factor: number;
  closeFactor: number;
  /** The variance of the move that it adds to the step's return, in percent squared. */
  variance: number;
}

export interface EventPrediction {
  /** The steps as they would be without the events. */
  ordinary: Prediction;
  effects: EventEffect[];
}

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;
/** A report's move follows Student's t. Its tails allow for how little a few past reports say of its size. */
const DEGREES_OF_FREEDOM = 5;

/** Spreads the paths evenly over (0, 1), whatever their order. */
export function isOnPath({ from, to }: EventEffect, path: number): boolean {
  const share = ((path + 1) * GOLDEN_SHARE) % 1;
  return share >= from && share < to;
}

export function comingEffects(
  history: MarketHistory,
  step: Step,
  kinds: EventKind[],
  future: FutureSteps,
  horizon: number,
): EventEffect[] {
  const origin = measuresAt(history, step).time.length;
  const phases = phasesOf(step, stepsPerDay(history, step));
  let level: number | undefined;
  return placeEvents(history, step, rowsOf(history, step, future), origin - 1).flatMap(({ row, ...placement }) => {
    const law = kinds.find(({ kind }) => kind === placement.event.kind);
    const effects: EventEffect[] = [];
    for (const [phase, { start, end }] of phases.entries()) {
      for (let at = Math.max(origin, row + start); law && at < Math.min(origin + horizon, row + end); at++) {
        // By slot the open hours have their factors, which leaves only the night's move to add.
        const excess = at === row ? law.excess * (step === 'day' ? 1 : law.nightShare) : 0;
        const variance = excess > 0 ? excess * (level ??= estimateCloseLink(history).level || 0) : 0;
        effects.push({
          ...placement,
          step: at - origin,
          isFirst: at === row,
          factor: law.factors[phase],
          closeFactor: law.closeFactors[phase],
          variance,
        });
      }
    }
    return effects;
  });
}

/** The mean of a factor that applies to an effect's share of the paths. */
export function meanFactor({ from, to }: EventEffect, factor: number): number {
  return 1 + (to - from) * (factor - 1);
}

/** Changes the expected squared returns in place. Factors apply to the ordinary part, so they come first. */
export function addEventVariance(expected: Float64Array, effects: EventEffect[]): void {
  const within = effects.filter(({ step }) => step < expected.length);
  for (const effect of within) expected[effect.step] *= meanFactor(effect, effect.closeFactor);
  for (const { step, from, to, variance } of within) expected[step] += (to - from) * variance;
}

/** Changes the paths in place. */
export function addEventMoves(
  { moves, expected }: ReturnPaths,
  effects: EventEffect[],
  repeats: number,
  random: RandomStream,
): void {
  addEventVariance(expected, effects);
  const change = (effect: EventEffect, of: (move: number) => number) => {
    const values = moves[effect.step] ?? [];
    for (let path = 0; path < values.length; path++)
      if (isOnPath(effect, (path / repeats) | 0)) values[path] = of(values[path]);
  };
  for (const effect of effects) change(effect, (move) => move * Math.sqrt(effect.closeFactor));
  for (const effect of effects.filter(({ variance }) => variance > 0)) {
    const scale = (effect.variance * (DEGREES_OF_FREEDOM - 2)) / 2;
    change(effect, (move) => move + random.normal() * Math.sqrt(scale / drawGamma(random, DEGREES_OF_FREEDOM / 2)));
  }
}
