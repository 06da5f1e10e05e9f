import { z } from 'zod';
import type { InputError } from '../../core/errors.ts';
import { field } from '../../core/options.ts';
import { stageOf, type WorkContext } from '../../core/work.ts';
import {
  type FutureSteps,
  type MarketHistory,
  measuresAt,
  sliceHistory,
  type Step,
  STEPS,
  stepsPerDay,
} from '../../market/history.ts';
import { type Driver, type FitRequest, type Model, type Predictor, VARIANCE_TARGETS } from '../model.ts';
import { singleSteps } from '../prediction.ts';
import { fromSteps, horizonOf } from '../series-model.ts';
import { stretchPaths } from '../stretch.ts';
import { isTurbulent } from '../walk-forward.ts';
import { type Blend, learnBlend, weightingOf } from './blend.ts';
import { chooseMembers, FALLBACK, fitMember, type Member, memberNamed } from './members.ts';
import { mixturePredictor, weightsByStep } from './mixture.ts';
import { autoSections } from './sections.ts';
import { shortHistory } from './short-history.ts';
import { type Combination, summariseAuto } from './summary.ts';

const options = z.strictObject({
  members: field(z.array(z.string()).max(12).default([]), {
    label: 'Models to combine',
    help: 'Left empty, they are chosen from rough, multiscale, carma-log, log-har and garch to suit the data.',
    advanced: true,
  }),
});

type AutoOptions = z.infer<typeof options>;

export interface AutoFit {
  step: Step;
  /** The first row of the history that is used. */
  start: number;
  members: { name: string; fit: unknown }[];
  blend: Blend;
  /** Why a model that the user asked for is not among the members. */
  leftOut: string[];
}

/** Older rows add time and little else. */
const MOST_DAYS = { day: 1500, '15m': 500 };
/** A backtest keeps its weights until this share of the window is newer than they are, as they move slowly. */
const RELEARNING_SHARE = 0.25;

function usedPart(history: MarketHistory, { step, start }: Pick<AutoFit, 'step' | 'start'>): MarketHistory {
  return start === 0 ? history : sliceHistory(history, step, start, measuresAt(history, step).time.length);
}

function keptBlend(
  { step, purpose, previous }: FitRequest<AutoOptions, AutoFit>,
  members: Member[],
  history: MarketHistory,
): Blend | null {
  if (purpose === 'final' || !previous) return null;
  const { time } = measuresAt(history, step);
  const same = previous.members.map(({ name }) => name).join() === members.map(({ model }) => model.name).join();
  const recent = previous.blend.time >= time[Math.floor((1 - RELEARNING_SHARE) * time.length)];
  return same && recent && previous.blend.time <= time[time.length - 1] ? previous.blend : null;
}

async function fitMembers(
  chosen: Member[],
  history: MarketHistory,
  { step, purpose, previous }: FitRequest<AutoOptions, AutoFit>,
  context: WorkContext,
): Promise<{ members: (Member & { fit: unknown })[]; refusals: Map<string, InputError> }> {
  const members = [];
  const refusals = new Map<string, InputError>();
  for (const [i, { model, priors }] of chosen.entries()) {
    const earlier = previous?.members.find(({ name }) => name === model.name)?.fit;
    const stage = stageOf(context, 'members', (0.3 * i) / chosen.length, (0.3 * (i + 1)) / chosen.length);
    const outcome = await fitMember(model, history, { step, purpose, previous: earlier }, stage);
    if ('fit' in outcome) members.push({ model, priors, fit: outcome.fit });
    else refusals.set(model.name, outcome.refusal);
  }
  return { members, refusals };
}

async function fitAuto(
  candidates: Model[],
  whole: MarketHistory,
  request: FitRequest<AutoOptions, AutoFit>,
  context: WorkContext,
): Promise<AutoFit> {
  const { step } = request;
  const names = request.options.members;
  const start = Math.max(0, whole.days.time.length - MOST_DAYS[step]) * stepsPerDay(whole, step);
  const history = usedPart(whole, { step, start });
  const { members, refusals } = await fitMembers(
    chooseMembers(candidates, names, history, step),
    history,
    request,
    context,
  );
  if (members.length === 0) {
    const fit = await shortHistory.fit(history, { step, purpose: request.purpose, options: {} }, context);
    members.push({ ...FALLBACK, fit });
  }
  const blend =
    keptBlend(request, members, history) ??
    (await learnBlend(members, history, step, stageOf(context, 'blend', 0.3, 1)));
  const leftOut = names
    .filter((name) => !members.some(({ model }) => model.name === name))
    .map(
      (name) =>
        `The ${name} model is left out. ${refusals.get(name)?.problem ?? 'It needs more days, or another step.'}`,
    );
  return { step, start, members: members.map(({ model, fit }) => ({ name: model.name, fit })), blend, leftOut };
}

function autoPredictor(candidates: Model[], { members, blend, ...part }: AutoFit): Predictor {
  const { step } = part;
  const predict = mixturePredictor(
    members.map(({ name, fit }) => memberNamed(candidates, name).predictor(fit)),
    weightingOf(blend),
    step,
  );
  return (whole, request) => {
    const history = usedPart(whole, part);
    const { variance } = measuresAt(history, step);
    const regime = isTurbulent(variance, variance.length, stepsPerDay(history, step)) ? 'turbulent' : 'calm';
    const [measured, closeStretches] = VARIANCE_TARGETS.map((target) => ({
      horizons: blend.horizons,
      stretches: blend.targets[target].stretches[regime],
    }));
    const steps = predict(history, { ...request, targets: singleSteps(horizonOf(request.targets)) });
    stretchPaths(steps.draws, measured);
    return fromSteps({ ...steps, closeStretches }, request.targets);
  };
}

/** The members' drivers, each times its member's weight. */
function autoDrivers({ members, blend }: Combination, history: MarketHistory, future: FutureSteps): Driver[] {
  return members.flatMap(({ model, fit }, member) => {
    const weights = weightsByStep(weightingOf(blend), 'close-to-close', member, future.time.length);
    return (model.drivers?.(fit, history, future) ?? []).map(({ name, effects }) => ({
      name,
      effects: effects.map((effect, step) => effect * weights[step]),
    }));
  });
}

/** Combines other models. Those that measure another price than the close forecast another quantity, and cannot join. */
export function autoModel(others: Model[]): Model<AutoOptions, AutoFit> {
  const candidates = others.filter(({ priceBasis }) => priceBasis === undefined);
  const combinationOf = ({ members, ...rest }: AutoFit): Combination => ({
    ...rest,
    members: members.map(({ name, fit }) => ({ model: memberNamed(candidates, name), fit })),
  });
  return {
    name: 'auto',
    label: 'Automatic',
    description: 'Combines the models that suit your data, weighted and calibrated by their own past errors.',
    options,
    steps: STEPS,
    minimumDays: shortHistory.minimumDays,
    refitDays: 66,
    fit: (history, request, context) => fitAuto(candidates, history, request, context),
    predictor: (fit) => autoPredictor(candidates, fit),
    drivers: (fit, history, future) => autoDrivers(combinationOf(fit), usedPart(history, fit), future),
    summarise: (fit, history) => summariseAuto(combinationOf(fit), usedPart(history, fit)),
    sections: (fit, history) => autoSections(combinationOf(fit), usedPart(history, fit)),
  };
}
