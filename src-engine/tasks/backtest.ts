import type { z } from 'zod';
import { InputError } from '../core/errors.ts';
import { stageOf } from '../core/work.ts';
import type { Contestant, Window } from '../evaluation/backtest/plan.ts';
import type { PathCoverage } from '../evaluation/backtest/record.ts';
import { runBacktest } from '../evaluation/backtest/run.ts';
import { GJR, scoreBacktest, type Scores } from '../evaluation/backtest/score.ts';
import { scaleOf } from '../evaluation/scale.ts';
import { Timeline } from '../evaluation/timeline.ts';
import type { MarketHistory, Step } from '../market/history.ts';
import type { Model, VarianceTarget } from '../models/model.ts';
import { findModel, models } from '../models/registry.ts';
import { backtestExports } from '../reports/backtest/exports.ts';
import { backtestReport } from '../reports/backtest/report.ts';
import type { ScoredBacktest } from '../reports/backtest/scored-backtest.ts';
import { inOwnUnits, rewording } from '../reports/own-units.ts';
import { type BacktestInput, backtestInput } from './modelling/backtest-input.ts';
import { planBacktest } from './modelling/backtest-plan.ts';
import { IN_SAMPLE_CAUTION, parametersInput, withGivenModel } from './modelling/given-parameters.ts';
import { INFORMING_ROLES, KNOWN_EVENTS_CAUTION, outsideInputsOf } from './modelling/outside-inputs.ts';
import { prepareFor, settleStep } from './modelling/suitability.ts';
import { requireDataset } from './resources.ts';
import type { Task } from './task.ts';

export type { BacktestInput };

/** The baselines that the default model meets when no models are named. They run on any kind of data. */
export const USUAL_RIVALS = ['log-har', 'har', 'ewma'];

interface ModelSummary {
  model: string;
  refitEvery: number;
  windows: number;
  failures: { origin: string | number; origins: number; message: string }[];
  /** With `train`: Anzarut and Mena's Table 3, one coverage for each of `levels`. */
  fromOneOrigin: PathCoverage | null;
}

export interface BacktestSummary extends Scores {
  verdict: string;
  step: Step;
  target: VarianceTarget;
  window: Window;
  levels: number[];
  unit: string;
  zone: string;
  firstOrigin: string | number;
  lastOrigin: string | number;
  models: ModelSummary[];
  warnings: string[];
}

export function namedModels({ models: names, options = {} }: BacktestInput): Model[] {
  const named = names ? [...new Set(names)].map(findModel) : [models[0]];
  const stray = Object.keys(options).find((name) => !(names ?? [models[0].name, ...USUAL_RIVALS]).includes(name));
  if (stray === undefined) return named;
  throw new InputError(
    `There are options for "${stray}", which is not in this backtest.`,
    'Add that model, or remove its options.',
  );
}

/** Those that leave a fifth of the days or more to test on. */
function usualRivals(dayCount: number, { window, train = 0.8 }: BacktestInput): Model[] {
  return USUAL_RIVALS.map(findModel).filter(
    (model) => model !== models[0] && model.minimumDays <= (window ?? train * dayCount),
  );
}

/** The chosen models, their twins without predictors if asked for, and GJR-GARCH where it is the second yardstick. */
export function contestantsOf(
  chosen: Model[],
  { options, target, alsoAlone, window }: BacktestInput,
  history: MarketHistory,
): Contestant[] {
  const named = chosen.map((model) => ({ model, options: options?.[model.name] }));
  const twins = named.filter(({ model }) => alsoAlone && history.outside && model.takesOutside);
  const gjr = findModel(GJR);
  const hasYardstick =
    target === 'close-to-close' &&
    chosen.every(({ name }) => name !== GJR) &&
    gjr.minimumDays <= (window ?? (2 * history.days.time.length) / 3);
  return [
    ...named,
    ...twins.map((twin) => ({ ...twin, uninformed: true })),
    ...(hasYardstick ? [{ model: gjr, yardstick: true }] : []),
  ];
}

function cautions(input: BacktestInput, named: Model[], priceBasis: BacktestInput['priceBasis']): string[] {
  const repeated =
    input.models && named.length < input.models.length ? ['A model that was named twice is run once.'] : [];
  const displaced = named
    .filter((model) => model.priceBasis && !priceBasis)
    .map(
      ({ label }) =>
        `${label} reads closing prices here, not its usual open-close average, as all models must share one target.`,
    );
  return [...repeated, ...displaced];
}

export function summaryOf(
  { backtest, scores, timeline, history }: ScoredBacktest,
  verdict: string,
  warnings: string[],
): BacktestSummary {
  const { plan, origins, records } = backtest;
  return {
    verdict,
    step: plan.step,
    target: plan.target ?? 'measured',
    window: plan.window,
    levels: plan.levels,
    unit: scaleOf('variance', history).unit,
    zone: timeline.zone,
    firstOrigin: timeline.value(origins.first - 1),
    lastOrigin: timeline.value(origins.end - 2),
    models: records.map(({ name, refitEvery, fitCount, failures, fromOneOrigin }) => ({
      model: name,
      refitEvery,
      windows: fitCount,
      failures: failures.map(({ time, ...failure }) => ({ origin: timeline.value(timeline.rowAt(time)), ...failure })),
      fromOneOrigin: typeof fromOneOrigin === 'object' ? fromOneOrigin : null,
    })),
    ...scores,
    warnings,
  };
}

const inputWithParameters = backtestInput.extend({ parameters: parametersInput });

export const backtestTask: Task<z.infer<typeof inputWithParameters>, BacktestSummary> = {
  name: 'backtest',
  label: 'Backtest',
  view: 'compare',
  onDataset: true,
  roles: INFORMING_ROLES,
  reportRank: 2,
  command: {
    description: 'Score models out of sample and test their differences.',
    example: 'backtest spx.csv --models auto,log-har --window 1000 --out forecasts.csv',
    table: 'every forecast',
    modelOptions: 'each',
  },
  input: inputWithParameters,
  async run(input, resources, context) {
    const { name, series } = requireDataset(resources);
    const listed = namedModels(input);
    const named = input.parameters
      ? withGivenModel(input.models ? listed : [], input.parameters, input.options)
      : listed;
    const step = settleStep(named, input.step);
    const priceBasis = input.priceBasis ?? (named.every((model) => model.priceBasis) ? named[0].priceBasis : undefined);
    const { history, dataWarnings } = prepareFor(
      named,
      step,
      { name, series },
      { ...input, priceBasis },
      outsideInputsOf(resources, input),
    );
    const rivals = usualRivals(history.days.time.length, input).filter(({ name }) => name !== named[0].name);
    const chosen = input.models ? named : [...named, ...rivals];

    const contestants = contestantsOf(chosen, input, history);
    const plan = planBacktest(input, history, chosen, step);
    const backtest = await runBacktest(history, contestants, plan, stageOf(context, 'backtest', 0, 0.95));
    context.progress(0.95, 'Scoring');
    const scores = scoreBacktest(backtest, context.seed);
    if (scores.horizons[0].origins === 0) {
      throw new InputError('No forecast has an observed variance to be scored against.', 'Test on more days.');
    }

    const scored = { history, backtest, scores, timeline: new Timeline(history, step) };
    const report = inOwnUnits(backtestReport(scored), history);
    const isIntraday = series.frequency === 'intraday';
    const warnings = [
      ...dataWarnings,
      ...report.warnings.map(rewording(history)),
      ...(history.outside?.schedule.length ? [KNOWN_EVENTS_CAUTION] : []),
      ...(input.parameters ? [IN_SAMPLE_CAUTION] : []),
      ...cautions(input, named, isIntraday ? priceBasis : 'close'),
    ];
    return {
      title: `Backtest of ${chosen.length > 3 ? `${chosen.length} models` : chosen.map(({ label }) => label).join(', ')} on ${name}`,
      summary: summaryOf(scored, report.headline, warnings),
      report: { ...report, warnings },
      exports: backtestExports(scored),
    };
  },
};
