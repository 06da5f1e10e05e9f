import { InputError } from '../../core/errors.ts';
import { stageOf, type WorkContext } from '../../core/work.ts';
import type { MarketHistory, Step } from '../../market/history.ts';
import { isPooled } from '../../market/outside/outside.ts';
import { sum } from '../../numeric/statistics.ts';
import type { FitRequest, Model, VarianceTarget } from '../model.ts';
import { isNoisy } from '../variance-series.ts';
import { shortHistory } from './short-history.ts';

export interface Member {
  model: Model;
  /** Its weight at each of the three horizons before any error has been seen, up to a constant. */
  priors: Record<VarianceTarget, number[]>;
}

const alike = (prior: number): Member['priors'] => ({
  measured: [prior, prior, prior],
  'close-to-close': [prior, prior, prior],
});

/**
 * The filter of `rough` reads the last days best, and the long-run level of `multiscale` tells more the further ahead
 * one looks, or the less sharp the measure is, or where there is an implied volatility to weigh. Within the day several
 * time scales matter most, and where returns are all there is, a model of returns.
 */
const USUAL_PRIORS: Record<
  Step | 'realized' | 'list' | 'informedList' | 'squaredReturns',
  Record<string, Member['priors']>
> = {
  day: {
    rough: { measured: [0.86, 0.66, 0.48], 'close-to-close': [0.6, 0.5, 0.4] },
    multiscale: { measured: [0.1, 0.29, 0.44], 'close-to-close': [0.37, 0.47, 0.57] },
    'log-har': { measured: [0.04, 0.05, 0.08], 'close-to-close': [0.03, 0.03, 0.03] },
  },
  realized: {
    rough: { measured: [0.9, 0.8, 0.62], 'close-to-close': [0.6, 0.5, 0.4] },
    multiscale: { measured: [0.08, 0.17, 0.33], 'close-to-close': [0.37, 0.47, 0.57] },
    'log-har': { measured: [0.02, 0.03, 0.05], 'close-to-close': [0.03, 0.03, 0.03] },
  },
  // In a list the weights stay as they start, so `log-har` would cost a tenth of the time for a share that changes nothing.
  list: {
    rough: { measured: [0.88, 0.68, 0.52], 'close-to-close': [0.62, 0.52, 0.42] },
    multiscale: { measured: [0.12, 0.32, 0.48], 'close-to-close': [0.38, 0.48, 0.58] },
  },
  informedList: {
    rough: { measured: [0.88, 0.68, 0.52], 'close-to-close': [0.58, 0.2, 0.3] },
    multiscale: { measured: [0.12, 0.32, 0.48], 'close-to-close': [0.42, 0.8, 0.7] },
  },
  squaredReturns: { rough: alike(0.3), multiscale: alike(0.4), 'log-har': alike(0.08), garch: alike(0.22) },
  '15m': { rough: alike(0.25), 'carma-log': alike(0.4), 'log-har': alike(0.2), garch: alike(0.15) },
};

/** Every model that is a member for some kind of data. */
export const USUAL_MEMBERS = [...new Set(Object.values(USUAL_PRIORS).flatMap(Object.keys))];
const MEMBER_OPTIONS: Record<string, unknown> = { garch: { distribution: 'student', asymmetric: true } };
/** With fewer days, a model's own errors are too few to make its bands alone. */
const SHORT_DAYS = 100;

/** The members' priors at one horizon, adding up to 1. */
export function priorWeights(members: Member[], target: VarianceTarget, horizonIndex: number): Float64Array {
  const priors = Float64Array.from(members, (member) => member.priors[target][horizonIndex]);
  const total = sum(priors);
  return priors.map((prior) => prior / total);
}

export const FALLBACK: Member = { model: shortHistory, priors: alike(1) };

export function memberNamed(candidates: Model[], name: string): Model {
  const model = [...candidates, shortHistory].find((candidate) => candidate.name === name);
  if (model) return model;
  throw new InputError(
    `The auto model cannot combine a model named "${name}".`,
    `Choose from ${candidates.map((candidate) => candidate.name).join(', ')}.`,
  );
}

function kindOfDays({ days, proxy, outside }: MarketHistory): keyof typeof USUAL_PRIORS {
  const roles = outside?.series.map(({ role }) => role) ?? [];
  if (isNoisy(days)) return 'squaredReturns';
  if (isPooled(outside)) return roles.includes('implied') ? 'informedList' : 'list';
  return proxy.kind === 'realized' && roles.every((role) => role === 'predictor') ? 'realized' : 'day';
}

/** The models that the user has named, with equal priors, or else those that suit this kind of data. */
export function chooseMembers(candidates: Model[], names: string[], history: MarketHistory, step: Step): Member[] {
  const days = history.days.time.length;
  const kind = step === 'day' ? kindOfDays(history) : step;
  const table =
    names.length > 0 ? Object.fromEntries(names.map((name) => [name, alike(1 / names.length)])) : USUAL_PRIORS[kind];
  const wanted = Object.entries(table).map(([name, priors]) => ({ model: memberNamed(candidates, name), priors }));
  const able = wanted.filter(({ model }) => model.steps.includes(step) && model.minimumDays <= days);
  const fallback = { model: shortHistory, priors: alike((step === 'day' ? 20 : 3) / days) };
  return days < SHORT_DAYS ? [...able, fallback] : able;
}

export function memberOptions(model: Model): unknown {
  return model.options.parse(MEMBER_OPTIONS[model.name] ?? {});
}

/** A member that these data do not suit gives its reason instead of a fit. */
export async function fitMember(
  model: Model,
  history: MarketHistory,
  request: Omit<FitRequest<unknown, unknown>, 'options'>,
  context: WorkContext,
): Promise<{ fit: unknown } | { refusal: InputError }> {
  const options = memberOptions(model);
  try {
    return { fit: await model.fit(history, { ...request, options }, stageOf(context, model.name, 0, 1)) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error };
    throw error;
  }
}
