import { InputError } from '../../core/errors.ts';
import { stageOf, type WorkContext } from '../../core/work.ts';
import type { MarketHistory, Step } from '../../market/history.ts';
import type { FitRequest, Model } from '../model.ts';
import { isNoisy } from '../variance-series.ts';
import { shortHistory } from './short-history.ts';

export interface Member {
  model: Model;
  /** Its weight before any error has been seen. The priors of a list add up to 1. */
  prior: number;
}

/** Long memory matters most from day to day, several time scales within the day, and returns where they are all there is. */
const USUAL_PRIORS: Record<Step | 'squaredReturns', Record<string, number>> = {
  day: { rough: 0.75, 'carma-log': 0.15, 'log-har': 0.06, garch: 0.04 },
  squaredReturns: { rough: 0.35, 'carma-log': 0.1, 'log-har': 0.1, garch: 0.45 },
  '15m': { rough: 0.25, 'carma-log': 0.4, 'log-har': 0.2, garch: 0.15 },
};
const MEMBER_OPTIONS: Record<string, unknown> = { garch: { distribution: 'student', asymmetric: true } };
/** With fewer days, a model's own errors are too few to make its bands alone. */
const SHORT_DAYS = 100;

export function withUnitPriors(members: Member[]): Member[] {
  const total = members.reduce((sum, { prior }) => sum + prior, 0);
  return members.map(({ model, prior }) => ({ model, prior: prior / total }));
}

export function memberNamed(candidates: Model[], name: string): Model {
  const model = [...candidates, shortHistory].find((candidate) => candidate.name === name);
  if (model) return model;
  throw new InputError(
    `The auto model cannot combine a model named "${name}".`,
    `Choose from ${candidates.map((candidate) => candidate.name).join(', ')}.`,
  );
}

/** The models that the user has named, with equal priors, or else those that suit this kind of data. */
export function chooseMembers(candidates: Model[], names: string[], history: MarketHistory, step: Step): Member[] {
  const days = history.days.time.length;
  const kind = step === 'day' && isNoisy(history.days) ? 'squaredReturns' : step;
  const priors = names.length > 0 ? Object.fromEntries(names.map((name) => [name, 1])) : USUAL_PRIORS[kind];
  const wanted = Object.entries(priors).map(([name, prior]) => ({ model: memberNamed(candidates, name), prior }));
  const able = withUnitPriors(wanted.filter(({ model }) => model.steps.includes(step) && model.minimumDays <= days));
  const fallback = { model: shortHistory, prior: (step === 'day' ? 20 : 3) / days };
  return withUnitPriors(days < SHORT_DAYS ? [...able, fallback] : able);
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
