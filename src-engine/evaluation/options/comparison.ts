/** Each expiry's implied variance beside the forecast of the variance that will be realized up to it. */
import type { ForecastPaths, VarianceDraws } from '../forecast/paths.ts';
import { smoothSpreads, type Spread } from '../forecast/spread.ts';
import type { ChainAnalysis, ExpiryAnalysis } from './chain-analysis.ts';
import { lacksWings } from './doubts.ts';
import { annualised } from './thirty-day.ts';
import { type Stretch, tradingClock, varianceOver } from './trading-time.ts';

export interface Verdict {
  /** The options' total variance, spread over the trading days to expiry and annualised as the forecast is. */
  implied: number;
  /** `implied` less the forecast, in points of volatility. */
  premium: number;
  /** That realized volatility ends above `implied`, in percent. */
  chanceAbove: number;
}

/** The volatility that will be realized up to a date, in percent a year of trading days. */
export interface Term extends Spread {
  /** The root of the expected variance. */
  forecast: number;
}

export interface ComparedExpiry extends Term {
  expiry: ExpiryAnalysis;
  stretch: Stretch;
  atTheMoney: Verdict;
  /** NaN throughout where the strikes stop too soon. */
  modelFree: Verdict;
}

export interface Comparison {
  /** From the time of the quotes to each later close. `step` counts from 1. */
  cone: (Term & { step: number })[];
  /** The expiries that end after the origin and within the paths. */
  compared: ComparedExpiry[];
}

/** The model-free variance is the price of the variance that is forecast, so it is preferred where there is one. */
export function mainVerdict({
  modelFree,
  atTheMoney,
}: ComparedExpiry): Verdict & { impliedBy: 'model-free' | 'at-the-money' } {
  return modelFree.implied > 0
    ? { ...modelFree, impliedBy: 'model-free' }
    : { ...atTheMoney, impliedBy: 'at-the-money' };
}

export function compareExpiries(paths: ForecastPaths, chain: ChainAnalysis, levels: number[]): Comparison {
  const { daysPerYear } = paths.history;
  const clock = tradingClock(paths, chain.venue);
  const from = clock(chain.time);
  const volatilityOf = (variance: number) => Math.sqrt(variance * daysPerYear);
  const termsOf = (variances: VarianceDraws[]): Term[] =>
    smoothSpreads(
      variances.map(({ draws }) => draws),
      levels,
      volatilityOf,
    ).map((spread, i) => ({ ...spread, forecast: volatilityOf(variances[i].mean) }));
  const steps = paths.terms.map((_, i) => i + 1).filter((step) => step > from);
  if (steps.length === 0) return { cone: [], compared: [] };
  const cone = termsOf(steps.map((to) => varianceOver(paths, { from, to }))).map((term, i) => ({
    ...term,
    step: steps[i],
  }));

  const compared = chain.expiries.flatMap((expiry) => {
    const stretch = { from, to: clock(expiry.instant) };
    if (!(stretch.to > Math.max(0, from) && Number.isFinite(stretch.to))) return [];
    const realized = varianceOver(paths, stretch);
    const { forecast, mean, median, bands } = cone.find(({ step }) => step === stretch.to) ?? termsOf([realized])[0];
    const verdictOn = (variance: number): Verdict => {
      const implied = annualised(variance, stretch.to - from, daysPerYear);
      const above = Number.isNaN(implied) ? NaN : realized.draws.filter((draw) => volatilityOf(draw) > implied).length;
      return { implied, premium: implied - forecast, chanceAbove: (100 * above) / realized.draws.length };
    };
    const modelFree = verdictOn(lacksWings(expiry) ? NaN : expiry.modelFree);
    return [{ expiry, stretch, forecast, mean, median, bands, atTheMoney: verdictOn(expiry.atTheMoney), modelFree }];
  });
  return { cone, compared };
}
