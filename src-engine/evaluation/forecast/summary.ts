import { tailRisks } from '../risk/tail.ts';
import type { TailRisk } from '../risk/tail.ts';
import type { Scale } from '../scale.ts';
import { spreadOf } from './spread.ts';
import type { Spread } from './spread.ts';
import type { ForecastPaths, VarianceDraws } from './paths.ts';

/** What the user asks of a forecast. Levels are in percent and ascending. */
export interface Questions {
  scale: Scale;
  levels: number[];
  riskLevels: number[];
  /** On the scale shown. */
  volatilityAbove: number[];
  pricePasses: number[];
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

export interface PathSummary {
  origin: string | number;
  unit: string;
  steps: (Dated & VarianceSpread)[];
  /** Of the variance over all the steps, on the scale shown. */
  average: VarianceSpread;
  price: { last: number; steps: (Dated & Spread)[] } | null;
  /** For a position held from the origin to the target. */
  risk: (Dated & { horizon: number; level: number } & TailRisk)[];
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

export function summarisePaths(simulated: ForecastPaths, questions: Questions): PathSummary {
  const { timeline, origin, prices, returns } = simulated;
  const { scale, levels, riskLevels } = questions;
  const dated = (step: number) => ({ target: timeline.value(origin + step) });
  const varianceSpread = ({ mean, draws }: VarianceDraws) => ({
    forecast: scale.show(mean),
    ...spreadOf(draws.map(scale.show), levels),
    ...(scale.name === 'variance' && { mean }),
  });
  return {
    origin: timeline.value(origin - 1),
    unit: scale.unit,
    steps: simulated.steps.map((quantity, step) => ({ ...dated(step), ...varianceSpread(quantity) })),
    average: varianceSpread(simulated.average),
    price: prices && {
      last: prices.last,
      steps: prices.paths.map((draws, step) => ({ ...dated(step), ...spreadOf(draws, levels) })),
    },
    risk: (returns ?? []).flatMap((draws, step) =>
      tailRisks(draws, riskLevels).map((tail, i) => ({
        ...dated(step),
        horizon: step + 1,
        level: riskLevels[i],
        ...tail,
      })),
    ),
    chances: chancesOf(simulated, questions),
  };
}
