/** Learns how far the law of past outcomes differed from the one that the members' draws give. */
import type { Step } from '../../market/history.ts';
import { mean, quantile, sorted } from '../../numeric/statistics.ts';
import type { VarianceTarget } from '../model.ts';
import type { Stretch } from '../stretch.ts';

export type Regime = 'calm' | 'turbulent';
export const REGIMES: Regime[] = ['calm', 'turbulent'];

/** One for each of the three horizons. */
export type RegimeStretches = Record<Regime, Stretch[]>;

const NONE = [0, 1, 2].map(() => ({ lower: 1, upper: 1 }));
const pairs = (...values: [number, number][]) => values.map(([lower, upper]) => ({ lower, upper }));

/**
 * Where the stretches start. A few years of one market hold some thirty separate months, far too few to show the shape
 * of a month's outcomes, so these come from the pooled errors of many stocks and indices.
 */
const DAILY_PRIORS: Record<VarianceTarget, RegimeStretches> = {
  measured: { calm: pairs([1, 1], [1, 1], [0.9, 1.1]), turbulent: pairs([1, 1], [1.15, 1.12], [1.05, 1.2]) },
  'close-to-close': {
    calm: pairs([1, 1.08], [1.03, 1.04], [1.11, 1.08]),
    turbulent: pairs([1, 1.08], [1.02, 1.02], [1.19, 1.12]),
  },
};
/** The prior standard deviation of the log of a stretch. */
const PRIOR_DEVIATION = 0.15;
/** The variance of the log of a spread that is measured on one independent outcome. */
const SPREAD_VARIANCE = 2.2;
const LEAST_OUTCOMES = 20;
/** Outcomes below this share of their forecast count as that, since the log of a squared return has no floor. */
const LEAST_RATIO = 0.01;

/** A member of a list has no trials to correct its stretches, and its next day's return needs less of a tail. */
const POOLED_CLOSES: RegimeStretches = {
  calm: [...pairs([1, 1.03]), ...DAILY_PRIORS['close-to-close'].calm.slice(1)],
  turbulent: [...pairs([1, 1.03]), ...DAILY_PRIORS['close-to-close'].turbulent.slice(1)],
};

export function priorStretches(target: VarianceTarget, step: Step, isPooled = false): RegimeStretches {
  if (step !== 'day') return { calm: NONE, turbulent: NONE };
  return isPooled && target === 'close-to-close' ? POOLED_CLOSES : DAILY_PRIORS[target];
}

/** At each horizon, a history of n days has its stretches multiplied by 1 + this × (1/n - 1/MATURE_DAYS). */
const YOUTH_DAYS = [3, 12, 24];
const MATURE_DAYS = 750;

/** A short past shows too little of how far volatility can move, and its level is uncertain. */
export function widenedForYouth(stretches: RegimeStretches, days: number): RegimeStretches {
  const youth = Math.max(0, 1 / Math.max(30, days) - 1 / MATURE_DAYS);
  const widened = (regime: Regime) =>
    stretches[regime].map(({ lower, upper }, i) => {
      const factor = 1 + YOUTH_DAYS[i] * youth;
      return { lower: factor * lower, upper: factor * upper };
    });
  return { calm: widened('calm'), turbulent: widened('turbulent') };
}

/** The mean distance of the logs from their median, below it and above it. */
function spreadsOf(ratios: Float64Array): Stretch {
  const logs = sorted(ratios).map((ratio) => Math.log(Math.max(LEAST_RATIO, ratio)));
  const [middle, half] = [quantile(logs, 0.5), logs.length >> 1];
  return { lower: middle - mean(logs.subarray(0, half)), upper: mean(logs.subarray(-half)) - middle };
}

/**
 * If past outcomes spread further above their median than the draws do, the upper side is widened, and likewise the
 * lower. Each stretch is prior^(1 - w) × (observed spread / drawn spread)^w, where w grows with the independent outcomes.
 * Both samples are ratios to the forecast.
 */
export function learnStretch(outcomes: Float64Array, draws: Float64Array, overlap: number, prior: Stretch): Stretch {
  if (outcomes.length < LEAST_OUTCOMES) return prior;
  const [observed, drawn] = [outcomes, draws].map(spreadsOf);
  const trust = PRIOR_DEVIATION ** 2 / (PRIOR_DEVIATION ** 2 + (SPREAD_VARIANCE * overlap) / outcomes.length);
  const side = (name: keyof Stretch) =>
    prior[name] ** (1 - trust) * Math.max(0.5, Math.min(2, observed[name] / drawn[name] || 1)) ** trust;
  return { lower: side('lower'), upper: side('upper') };
}
