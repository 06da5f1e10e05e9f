import { InputError } from '../../core/errors.ts';
import { parseOptions } from '../../core/options.ts';
import { createContext, defineParallelStep, stageOf, type WorkContext } from '../../core/work.ts';
import { type MarketHistory, sliceHistory, type StepMeasures, stepsPerDay } from '../../market/history.ts';
import { withoutOutside } from '../../market/outside/attach.ts';
import type { Model } from '../../models/model.ts';
import { findModel, models } from '../../models/registry.ts';
import { type Leg, walkLeg } from './leg.ts';
import { type Outcomes, outcomesOf } from './outcomes.ts';
import { type BacktestPlan, type Contestant, cutOrigins, type OriginRange, originsOf, windowStart } from './plan.ts';
import { type ForecastRecord, joinRecords } from './record.ts';

export interface ModelRecord extends ForecastRecord {
  name: string;
  label: string;
  refitEvery: number;
}

export interface Backtest extends Outcomes {
  plan: BacktestPlan;
  origins: OriginRange;
  records: ModelRecord[];
}

const YARDSTICK_DRAWS = 200;
/** Close to close, every single day ahead is forecast, which for a daily refit of log-HAR would be 22 regressions a day. */
const LEAST_CLOSE_REFIT_DAYS = 22;

const legChunk = defineParallelStep('backtest', (input: { model: string; seed: string; leg: Leg }, context) =>
  walkLeg(findModel(input.model), input.leg, createContext(input.seed, context.progress)),
);

/** A view would take its whole buffer along to a worker. */
function copyRows<Rows extends StepMeasures>(rows: Rows): Rows {
  return Object.fromEntries(Object.entries(rows).map(([name, column]) => [name, column.slice()])) as Rows;
}

function legsOf(
  whole: MarketHistory,
  { model, options, uninformed, yardstick }: Contestant,
  wanted: BacktestPlan,
  origins: OriginRange,
): Leg[] {
  const history = model.takesOutside && !uninformed ? whole : withoutOutside(whole);
  const plan = yardstick ? { ...wanted, drawCount: Math.min(wanted.drawCount, YARDSTICK_DRAWS) } : wanted;
  const refitDays =
    plan.target === 'close-to-close' ? Math.max(LEAST_CLOSE_REFIT_DAYS, model.refitDays) : model.refitDays;
  const perDay = stepsPerDay(history, plan.step);
  const count = origins.end - origins.first;
  const refitEvery = plan.window.kind === 'train' ? count : Math.min(count, plan.refitEvery ?? refitDays * perDay);
  const reach = Math.max(...plan.horizons, plan.risk?.horizon ?? 0);
  const parsed = parseOptions(model.options, options ?? {}, `the ${model.name} model`);
  return cutOrigins(origins, refitEvery).map(({ first, end }) => {
    const start = windowStart(plan.window, first, perDay);
    const rows = sliceHistory(history, plan.step, start, end - 1 + reach);
    return {
      options: parsed,
      plan,
      refitEvery,
      history: { ...rows, days: copyRows(rows.days), slots: rows.slots && copyRows(rows.slots) },
      origins: { first: first - start, end: end - start },
    };
  });
}

/** Workers know registered models only. A lone leg stays here too, so that its fit can use the pool. */
async function walkAll(jobs: { model: Model; leg: Leg }[], context: WorkContext): Promise<ForecastRecord[]> {
  const stage = (index: number) => stageOf(context, 'walk', index / jobs.length, (index + 1) / jobs.length);
  if (jobs.length > 1 && jobs.every(({ model }) => models.includes(model))) {
    const { seed } = stage(0);
    return context.map(
      legChunk,
      jobs.map(({ model, leg }) => ({ model: model.name, seed, leg })),
    );
  }
  const records = [];
  for (const [index, { model, leg }] of jobs.entries()) records.push(await walkLeg(model, leg, stage(index)));
  return records;
}

/** Walks each model forward through the history. Every forecast is made from the rows before its origin alone. */
export async function runBacktest(
  history: MarketHistory,
  contestants: Contestant[],
  plan: BacktestPlan,
  context: WorkContext,
): Promise<Backtest> {
  const origins = originsOf(history, plan);
  if (origins.first < 1 || origins.end <= origins.first) {
    throw new InputError('The window leaves no steps to forecast.', 'Choose a shorter window or horizon.');
  }
  const legs = contestants.map((contestant) => legsOf(history, contestant, plan, origins));
  const parts = await walkAll(
    contestants.flatMap(({ model }, i) => legs[i].map((leg) => ({ model, leg }))),
    context,
  );
  const records = contestants.map(({ model: { name, label }, uninformed }, i) => ({
    name: uninformed ? `${name}-alone` : name,
    label: uninformed ? `${label}, prices alone` : label,
    refitEvery: legs[i][0].refitEvery,
    ...joinRecords(plan, parts.splice(0, legs[i].length)),
  }));
  if (records.every((record) => record.horizons.every((columns) => columns.mean.every(Number.isNaN)))) {
    const [{ name, failures }] = records;
    throw new InputError(
      `No model gave a forecast. The first failure of ${name} was: ${failures[0].message}`,
      'Choose another model or a longer window.',
    );
  }
  return { plan, origins, records, ...outcomesOf(history, plan, origins) };
}
