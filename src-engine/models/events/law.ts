/** What each kind of event does to variance, learned from the past ones and shrunk to a prior. */
import { EARNINGS } from '../../market/events.ts';
import type { MarketHistory, Step } from '../../market/history.ts';
import { FadingMean } from '../../numeric/fading-mean.ts';
import { type CoefficientPrior, gammaRegression } from '../../numeric/gamma-regression.ts';
import { totalReturn } from '../returns/return-law.ts';
import { followSeries, seriesRecipe } from '../variance-series.ts';
import { phasesOf, placeEvents, rowsOf } from './placement.ts';

export interface EventKind {
  kind: string;
  own: boolean;
  /** How many lie in the fitted rows. */
  count: number;
  /** What the measured variance is multiplied by, one a phase. */
  factors: Float64Array;
  /** The same for the close-to-close variance of an ordinary day, night included. */
  closeFactors: Float64Array;
  /** The variance that an event of the symbol's own adds, in units of an ordinary day's long-run variance. */
  excess: number;
  /** The share of that which comes overnight. */
  nightShare: number;
}

/** A report adds the variance of about nine days, three quarters of it overnight. The prior is worth four reports. */
const REPORT_PRIOR = { excess: 9, nightShare: 0.75, count: 4 };
/** No one event counts for more than this many ordinary days. */
const LARGEST_EXCESS = 80;
const MOST_EVENTS = 24;
const LARGEST_RATIO_TO_LEVEL = 12;
const RATE_DECISION = /^(fomc|fed|ecb|boe|boj)(?!.*(minutes|speech|speak))|rate decision/;

/** Of the log of a phase's factor. Kinds that are not known to matter start at no effect, and stay there without evidence. */
function priorOf({ kind, own }: Pick<EventKind, 'kind' | 'own'>, step: Step, phase: number): CoefficientPrior {
  const isDaily = step === 'day';
  if (kind === EARNINGS)
    return isDaily && phase > 0 ? { mean: 0.35, deviation: 0.2 } : { mean: Math.log(3), deviation: 0.5 };
  if (own) return { mean: 0, deviation: phase === 0 ? 0.5 : 0.15 };
  if (RATE_DECISION.test(kind))
    return isDaily ? { mean: [0.3, 0.1][phase], deviation: 0.15 } : { mean: [1.5, 1, 0.2][phase], deviation: 0.5 };
  return { mean: 0, deviation: (isDaily ? [0.1, 0.04] : [0.5, 0.25, 0.06])[phase] };
}

/** Each row's variance over the level of the ordinary rows before it. */
function overLevel(variances: Float64Array, isOrdinary: (row: number) => boolean, perDay: number): Float64Array {
  const [fast, slow] = [new FadingMean(2 * perDay), new FadingMean(15 * perDay)];
  return variances.map((value, row) => {
    const ratio = value / (0.7 * fast.value + 0.3 * slow.value);
    if (isOrdinary(row)) for (const level of [fast, slow]) level.add(value);
    return Number.isFinite(ratio) ? ratio : NaN;
  });
}

/** The coefficients of `columns` in a gamma regression that allows for the weekday, on which many releases depend. */
function effectsOn(
  response: Float64Array,
  weekday: Float64Array,
  columns: Float64Array[],
  priors: CoefficientPrior[],
): Float64Array {
  const controls = [0, 1, 2, 3, 4].map((day) => weekday.map((value) => Number(value === day)));
  const { coefficients } = gammaRegression({
    columns: [response.map(() => 1), ...controls, ...columns],
    priors: [{ mean: 0, deviation: 1 }, ...controls.map(() => ({ mean: 0, deviation: 0.06 })), ...priors],
    response,
    cap: LARGEST_RATIO_TO_LEVEL,
  });
  return coefficients.slice(1 + controls.length);
}

/** The latest reactions to one kind of the symbol's own events: each day's return, and its square in ordinary days. */
export function pastReactions(
  { days, outside }: MarketHistory,
  kind: string,
): { day: number; move: number; excess: number; night: number }[] {
  const [slow, recent] = [new FadingMean(500), new FadingMean(10)];
  const reactions = [];
  for (let day = 0; outside && day < days.time.length; day++) {
    const move = totalReturn(days, day);
    const event = outside.schedule[outside.reaction[day] - 1];
    if (event?.kind === kind && day >= 20 && Number.isFinite(move / slow.value)) {
      const inDays = (square: number) => Math.min(LARGEST_EXCESS, square / slow.value);
      reactions.push({
        day,
        move,
        excess: inDays(move * move - recent.value),
        night: inDays(days.gapReturns[day] ** 2),
      });
    }
    if (!event) for (const level of [slow, recent]) level.add(move * move);
  }
  return reactions.slice(-MOST_EVENTS);
}

function ownMoves(history: MarketHistory, kind: string): Pick<EventKind, 'excess' | 'nightShare'> {
  const reactions = pastReactions(history, kind);
  const { count, nightShare } = REPORT_PRIOR;
  const total = (part: 'excess' | 'night') => reactions.reduce((sum, reaction) => sum + reaction[part], 0);
  const assumed = kind === EARNINGS ? count * REPORT_PRIOR.excess : 0;
  const whole = Math.max(0, total('excess')) + assumed;
  return {
    excess: whole / (reactions.length + count),
    nightShare: Math.min(1, (total('night') + nightShare * assumed) / whole || 0),
  };
}

export function learnEventKinds(history: MarketHistory, step: Step): EventKind[] {
  const kinds = [...new Map(history.outside?.schedule.map(({ kind, own }) => [kind, { kind, own }])).values()];
  if (kinds.length === 0) return [];
  const { observed, rows, stepsPerDay } = followSeries(seriesRecipe(history, step))(history);
  const phases = phasesOf(step, stepsPerDay);
  const columns = kinds.flatMap(() => phases.map(() => new Float64Array(observed.length)));
  const disturbed = new Uint8Array(observed.length);
  const placements = placeEvents(history, step, rowsOf(history, step), 0).filter(({ from, to }) => to - from > 0.5);
  for (const { event, row } of placements) {
    const first = phases.length * kinds.findIndex(({ kind }) => kind === event.kind);
    phases.forEach(({ start, end }, phase) => columns[first + phase].fill(1, row + start, row + end));
    if (event.own || step !== 'day') disturbed.fill(1, row, row + (event.own ? stepsPerDay : phases[1].end));
  }
  const ratiosOf = (variances: Float64Array) => overLevel(variances, (row) => !disturbed[row], stepsPerDay);
  const priors = kinds.flatMap((kind) => phases.map((_, phase) => priorOf(kind, step, phase)));
  const effects = effectsOn(ratiosOf(observed), rows.weekday, columns, priors);
  const whole = observed.map((value, row) => value + (rows.gapReturns[row] ** 2 || 0));
  const closeEffects = step === 'day' ? effectsOn(ratiosOf(whole), rows.weekday, columns, priors) : effects;
  return kinds.map(({ kind, own }, i) => {
    const [factors, closeFactors] = [effects, closeEffects].map((all) =>
      all.slice(i * phases.length, (i + 1) * phases.length).map(Math.exp),
    );
    // The day of an own event has its move added instead.
    if (own && step === 'day') closeFactors[0] = 1;
    const count = placements.filter(({ event }) => event.kind === kind).length;
    return {
      kind,
      own,
      count,
      factors,
      closeFactors,
      ...(own ? ownMoves(history, kind) : { excess: 0, nightShare: 0 }),
    };
  });
}
