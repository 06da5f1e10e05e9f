import { stepsPerDay } from '../../market/history.ts';
import { type TailRisk, tailRisks } from '../risk/tail.ts';
import type { Scale } from '../scale.ts';
import { type ComingEvent, comingEvents } from './coming-events.ts';
import type { ForecastPaths, VarianceDraws } from './paths.ts';
import { smoothSpreads, type Spread } from './spread.ts';

/** What the user asks of a forecast. Levels are in percent and ascending. */
export interface Questions {
  scale: Scale;
  levels: number[];
  riskLevels: number[];
  /** On the scale shown. */
  volatilityAbove: number[];
  pricePasses: number[];
  /** In money, or for a level in points the money that a point gains; negative for a short position. */
  position: number;
}

export interface VarianceSpread extends Spread {
  /** The expected variance on the scale shown. As a volatility it is the usual point forecast, a little above `mean`. */
  forecast: number;
}

/** The date, and for a slot the time of its end in the market's zone; or the row's number in undated data. */
interface Dated {
  target: string | number;
}

/** Probabilities are in percent. */
export interface Chance {
  quantity: Scale['name'] | 'price';
  direction: 'above' | 'below';
  threshold: number;
  /** At the end of one step or more. */
  atAnyStep: number;
  atLastStep: number;
}

export type Term = Dated & { days: number } & VarianceSpread;
export type RiskRow = Dated & { horizon: number; level: number } & TailRisk;

export interface PathSummary {
  origin: string | number;
  unit: string;
  basis: ForecastPaths['basis'];
  /** What will be realized from the origin to each target, `days` trading days ahead. */
  terms: Term[];
  /** The variance measured within each step, while the market is open. */
  steps: (Dated & VarianceSpread)[];
  /** Of the variance over all the steps, on the scale shown. */
  average: VarianceSpread;
  price: { last: number; steps: (Dated & Spread)[] } | null;
  /** In percent of a long position, or in points, held from the origin to the target. */
  risk: RiskRow[];
  /** The same in money, for the position asked about. */
  position: { value: number; risk: RiskRow[] } | null;
  events: ComingEvent[];
  chances: Chance[];
}

function chanceOf(paths: Float64Array[], asked: Omit<Chance, 'atAnyStep' | 'atLastStep'>): Chance {
  const passes = (value: number) => (asked.direction === 'above' ? value > asked.threshold : value < asked.threshold);
  const last = paths[paths.length - 1];
  const percent = (passing: Float64Array) => (100 * passing.length) / last.length;
  return {
    ...asked,
    atAnyStep: percent(last.filter((_, path) => paths.some((values) => passes(values[path])))),
    atLastStep: percent(last.filter(passes)),
  };
}

function chancesOf({ steps, prices }: ForecastPaths, { scale, volatilityAbove, pricePasses }: Questions): Chance[] {
  const ofVolatility = volatilityAbove.map((threshold) => {
    const paths = steps.map(({ draws }) => draws.map(scale.show));
    return chanceOf(paths, { quantity: scale.name, direction: 'above', threshold });
  });
  if (!prices) return ofVolatility;
  const ofPrice = pricePasses.map((threshold) =>
    chanceOf(prices.paths, { quantity: 'price', direction: threshold < prices.last ? 'below' : 'above', threshold }),
  );
  return [...ofVolatility, ...ofPrice];
}

function varianceSpreads(
  quantities: VarianceDraws[],
  { scale, levels }: Pick<Questions, 'scale' | 'levels'>,
): VarianceSpread[] {
  const spreads = smoothSpreads(
    quantities.map(({ draws }) => draws),
    levels,
    scale.show,
  );
  return quantities.map(({ mean }, i) => ({
    forecast: scale.show(mean),
    ...spreads[i],
    ...(scale.name === 'variance' && { mean }),
  }));
}

export function summariseTerms(
  { history, step, timeline, origin, terms }: ForecastPaths,
  questions: Pick<Questions, 'scale' | 'levels'>,
): Term[] {
  return varianceSpreads(terms, questions).map((spread, i) => ({
    days: (i + 1) / stepsPerDay(history, step),
    target: timeline.value(origin + i),
    ...spread,
  }));
}

function riskRows({ history, returns, timeline, origin }: ForecastPaths, levels: number[], side: 1 | -1): RiskRow[] {
  return (returns ?? []).flatMap((draws, step) =>
    tailRisks(draws, levels, side, history.inPoints).map((tail, i) => ({
      target: timeline.value(origin + step),
      horizon: step + 1,
      level: levels[i],
      ...tail,
    })),
  );
}

export function summarisePaths(paths: ForecastPaths, questions: Questions): PathSummary {
  const { timeline, origin, prices, returns } = paths;
  const { scale, levels, riskLevels, position } = questions;
  const dated = <Row>(rows: Row[]) => rows.map((row, step) => ({ target: timeline.value(origin + step), ...row }));
  const terms = summariseTerms(paths, questions);
  const risk = riskRows(paths, riskLevels, 1);
  const inMoney = (loss: number) => (Math.abs(position) * loss) / (paths.history.inPoints ? 1 : 100);
  const positionRisk = (position < 0 ? riskRows(paths, riskLevels, -1) : risk).map((row) => ({
    ...row,
    valueAtRisk: inMoney(row.valueAtRisk),
    expectedShortfall: inMoney(row.expectedShortfall),
  }));
  return {
    origin: timeline.value(origin - 1),
    unit: scale.unit,
    basis: paths.basis,
    terms,
    steps: dated(varianceSpreads(paths.steps, questions)),
    average: varianceSpreads([paths.average], questions)[0],
    price: prices && { last: prices.last, steps: dated(smoothSpreads(prices.paths, levels)) },
    risk,
    position: returns && { value: position, risk: positionRisk },
    events: comingEvents(paths),
    chances: chancesOf(paths, questions),
  };
}
