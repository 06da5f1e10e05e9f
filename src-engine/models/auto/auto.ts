import { z } from 'zod';
import { field } from '../../core/options.ts';
import { stageOf, type WorkContext } from '../../core/work.ts';
import { type MarketHistory, measuresAt, type Step, STEPS } from '../../market/history.ts';
import type { FitRequest, Model, Predictor } from '../model.ts';
import { type Blend, learnBlend } from './blend.ts';
import { shareOut, widen, widthAt } from './calibration.ts';
import { describeAuto } from './describe.ts';
import { chooseMembers, fitMember, type Member, memberNamed, withUnitPriors } from './members.ts';
import { shortHistory } from './short-history.ts';
import { weightsAt } from './weights.ts';

const options = z.strictObject({
  members: field(z.array(z.string()).max(12).default([]), {
    label: 'Models to combine',
    help: 'Left empty, they are rough, carma-log, log-har and garch, as far as the data allow.',
    advanced: true,
  }),
});

type AutoOptions = z.infer<typeof options>;

export interface AutoFit {
  step: Step;
  members: { name: string; fit: unknown }[];
  blend: Blend;
  /** Why a model that the user asked for is not among the members. */
  leftOut: string[];
}

/** A backtest keeps its weights until this share of the window is newer than they are, as they move slowly. */
const RELEARNING_SHARE = 0.25;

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

async function fitAuto(
  candidates: Model[],
  history: MarketHistory,
  request: FitRequest<AutoOptions, AutoFit>,
  context: WorkContext,
): Promise<AutoFit> {
  const {
    step,
    purpose,
    options: { members: names },
  } = request;
  const chosen = chooseMembers(candidates, names, history, step);
  const members: (Member & { fit: unknown })[] = [];
  const refusals = new Map<string, string>();
  const fallback = { model: shortHistory, prior: 1 };
  for (const [i, member] of [...chosen, fallback].entries()) {
    if (member === fallback && members.length > 0) break;
    const { model } = member;
    const previous = request.previous?.members.find(({ name }) => name === model.name)?.fit;
    const stage = stageOf(context, 'members', (0.3 * i) / (chosen.length + 1), (0.3 * (i + 1)) / (chosen.length + 1));
    const outcome = await fitMember(model, history, { step, purpose, previous }, stage);
    if ('fit' in outcome) members.push({ ...member, fit: outcome.fit });
    else if (member === fallback) throw outcome.refusal;
    else refusals.set(model.name, outcome.refusal.problem);
  }
  const fitted = withUnitPriors(members);
  const blend =
    keptBlend(request, fitted, history) ?? (await learnBlend(fitted, history, step, stageOf(context, 'blend', 0.3, 1)));
  const leftOut = names
    .filter((name) => !members.some(({ model }) => model.name === name))
    .map((name) => `The ${name} model is left out. ${refusals.get(name) ?? 'It needs more days, or another step.'}`);
  return { step, members: members.map(({ model, fit }) => ({ name: model.name, fit })), blend, leftOut };
}

/** A mixture: each member draws its share of the futures, and the pooled draws are stretched to the width learned. */
function autoPredictor(candidates: Model[], { members, blend }: AutoFit): Predictor {
  const predictors = members.map(({ name, fit }) => memberNamed(candidates, name).predictor(fit));
  const weights = weightsAt(blend.point);
  return (history, request) => {
    const { targets, drawCount, random } = request;
    const mean = new Float64Array(targets.length);
    const draws = targets.map(() => new Float64Array(drawCount));
    let filled = 0;
    shareOut(weights, drawCount, random).forEach((share, member) => {
      const prediction = predictors[member](history, { ...request, drawCount: share });
      prediction.mean.forEach((value, target) => (mean[target] += weights[member] * value));
      prediction.draws.forEach((values, target) => draws[target].set(values, filled));
      filled += share;
    });
    targets.forEach(({ last }, target) => widen(draws[target], widthAt(blend.horizons, blend.widths, last)));
    return { mean, draws };
  };
}

/** Combines other models. Those that measure another price than the close forecast another quantity, and cannot join. */
export function autoModel(others: Model[]): Model<AutoOptions, AutoFit> {
  const candidates = others.filter(({ priceBasis }) => priceBasis === undefined);
  return {
    name: 'auto',
    label: 'Automatic',
    description:
      'Combines the models that suit your data, weighted and calibrated by their own past errors. Start here.',
    options,
    steps: STEPS,
    minimumDays: shortHistory.minimumDays,
    refitDays: 66,
    fit: (history, request, context) => fitAuto(candidates, history, request, context),
    predictor: (fit) => autoPredictor(candidates, fit),
    describe: ({ members, ...rest }, history) =>
      describeAuto(
        { ...rest, members: members.map(({ name, fit }) => ({ model: memberNamed(candidates, name), fit })) },
        history,
      ),
  };
}
