import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { parseOptions } from '../../core/options.ts';
import type { Table } from '../../core/report.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import { createContext, defineParallelStep, stageOf, type WorkContext } from '../../core/work.ts';
import { runBacktest } from '../../evaluation/backtest/run.ts';
import { GJR } from '../../evaluation/backtest/score.ts';
import { Timeline } from '../../evaluation/timeline.ts';
import { scoreSymbol, spreadOf, type SymbolScores } from '../../evaluation/watchlist/skill.ts';
import type { Model, VarianceTarget } from '../../models/model.ts';
import { findModel } from '../../models/registry.ts';
import { forecastsExport } from '../../reports/backtest/exports.ts';
import { type ListBacktest, listBacktestReport, symbolScoreTable } from '../../reports/watchlist/backtest.ts';
import { contestantsOf, namedModels } from '../backtest.ts';
import { backtestInput } from '../modelling/backtest-input.ts';
import { planBacktest } from '../modelling/backtest-plan.ts';
import { INFORMING_ROLES, KNOWN_EVENTS_CAUTION } from '../modelling/outside-inputs.ts';
import { settleStep } from '../modelling/suitability.ts';
import type { Task } from '../task.ts';
import { isFailure, mapInBatches, orFailure } from './batches.ts';
import { membersOf } from './members.ts';
import { gatherPool, listField, type MemberRequest, NO_POOL, poolField, preparePooled } from './pooling.ts';

const backtestEachInput = z.strictObject({
  list: listField,
  pool: poolField,
  ...backtestInput.omit({ step: true }).shape,
});
type BacktestEachInput = z.infer<typeof backtestEachInput>;

interface SymbolBacktest extends SymbolScores {
  symbol: string;
  firstOrigin: string | number;
  lastOrigin: string | number;
  warnings: string[];
}

export interface BacktestEachSummary extends ListBacktest {
  verdict: string;
  target: VarianceTarget;
  pooled: boolean;
  symbols: SymbolBacktest[];
}

interface BacktestRequest extends MemberRequest {
  input: BacktestEachInput;
  seed: string;
  wantsForecasts: boolean;
}

/** Across many symbols, the noise of fewer draws and the lag of rarer fits average out. */
const USUAL_DRAWS = 200;
const USUAL_REFIT_DAYS = 250;
const BENCHMARKS: Record<VarianceTarget, string> = { measured: 'log-har', 'close-to-close': GJR };
const POOL_SHARE = 0.02;

async function testSymbol(
  request: BacktestRequest,
  context: WorkContext,
): Promise<SymbolBacktest & { forecasts?: Table }> {
  const { input, member, wantsForecasts } = request;
  const { history, dataWarnings } = preparePooled(request);
  const named = namedModels(input);
  const benchmark = findModel(BENCHMARKS[input.target]);
  const wanted = planBacktest(input, history, [...named, benchmark], 'day');
  const plan = {
    ...wanted,
    refitEvery: input.refit ?? USUAL_REFIT_DAYS,
    drawCount: input.draws ?? (Math.max(...wanted.levels) > 95 ? wanted.drawCount : USUAL_DRAWS),
  };
  const contestants = contestantsOf(named, input, history).filter(({ yardstick }) => !yardstick);
  const backtest = await runBacktest(history, contestants, plan, stageOf(context, 'backtest', 0, 0.95));
  if (!named.includes(benchmark)) {
    const { records } = await runBacktest(
      history,
      [{ model: benchmark }],
      { ...plan, drawCount: 0 },
      stageOf(context, 'benchmark', 0.95, 1),
    );
    backtest.records.push(...records);
  }
  const timeline = new Timeline(history, 'day');
  const failed = backtest.records.flatMap(({ label, failures }) =>
    failures.length > 0 ? `${label} failed in ${formatCount(failures.length, 'window')}. ${failures[0].message}` : [],
  );
  return {
    symbol: member.dataset.name,
    firstOrigin: timeline.value(backtest.origins.first - 1),
    lastOrigin: timeline.value(backtest.origins.end - 2),
    ...scoreSymbol(backtest, benchmark.name),
    warnings: [...dataWarnings, ...failed],
    forecasts: wantsForecasts ? forecastsExport({ backtest, timeline }) : undefined,
  };
}

const backtestStep = defineParallelStep('backtest-symbol', (request: BacktestRequest, { progress }) =>
  orFailure(request.member.dataset.name, () => testSymbol(request, createContext(request.seed, progress))),
);

/** The tables of the symbols one under the other, with the symbol in a last column. */
function stackForecasts(parts: { symbol: string; table: Table }[]): Table {
  const [{ table: first }] = parts;
  const rowsOf = ({ columns }: Table) => columns[0].values.length;
  const columns = first.columns.map((column, i) => {
    if (Array.isArray(column.values))
      return { ...column, values: parts.flatMap(({ table }) => table.columns[i].values as string[]) };
    const values = new Float64Array(parts.reduce((total, { table }) => total + rowsOf(table), 0));
    parts.reduce(
      (start, { table }) => (values.set(table.columns[i].values as Float64Array, start), start + rowsOf(table)),
      0,
    );
    return { ...column, values };
  });
  const symbols = parts.flatMap(({ symbol, table }) => new Array<string>(rowsOf(table)).fill(symbol));
  return { ...first, columns: [...columns, { key: 'symbol', label: 'symbol', values: symbols }] };
}

export function checkModels(named: Model[], { options }: Pick<BacktestEachInput, 'options'>): void {
  settleStep(named, 'day');
  for (const { name, options: shape } of named) parseOptions(shape, options?.[name] ?? {}, `the ${name} model`);
}

export const backtestEachTask: Task<BacktestEachInput, BacktestEachSummary> = {
  name: 'backtest-each',
  label: 'Backtest of a list',
  view: 'watchlist',
  takesMembers: true,
  takesList: 'reads',
  roles: INFORMING_ROLES,
  reportRank: 2,
  command: {
    description: 'Test every symbol of the sources, and give the spread of skill and coverage across them.',
    example: 'backtest stocks.csv --each --target close-to-close',
    modelOptions: 'each',
    variant: { of: 'backtest', flag: 'each' },
  },
  input: backtestEachInput,
  async run(input, resources, context) {
    const named = namedModels(input);
    checkModels(named, input);
    const members = membersOf(resources, input.eventKinds);
    // All models share one history, which the default model lets keep its predictors.
    const settings = { ...input, model: undefined, options: undefined };
    const isPooled = input.pool && named.some(({ takesOutside }) => takesOutside);
    const pool = isPooled ? await gatherPool(members, settings, stageOf(context, 'pool', 0, POOL_SHARE)) : NO_POOL;
    const shared = { input, settings, pool, seed: context.seed, wantsForecasts: resources.wantsExport ?? false };
    const symbols: SymbolBacktest[] = [];
    const tables: { symbol: string; table: Table }[] = [];
    const failures = (resources.unread ?? []).map(({ symbol, message }) => ({ symbol, message }));
    await mapInBatches(
      stageOf(context, 'symbols', POOL_SHARE, 1),
      backtestStep,
      members,
      (batch) => batch.map((member) => ({ ...shared, member })),
      (outcomes) =>
        outcomes.forEach((outcome) => {
          if (isFailure(outcome)) return void failures.push({ symbol: outcome.symbol, message: outcome.message });
          const { forecasts, ...scores } = outcome;
          symbols.push(scores);
          if (forecasts) tables.push({ symbol: outcome.symbol, table: forecasts });
        }),
    );
    if (symbols.length === 0)
      throw new InputError(`No symbol could be tested. The first is ${failures[0].symbol}:`, failures[0].message);

    const result = { benchmark: BENCHMARKS[input.target], summary: spreadOf(symbols), symbols, failures };
    const report = listBacktestReport(result, (name) =>
      name.endsWith('-alone')
        ? `${findModel(name.slice(0, -'-alone'.length)).label}, prices alone`
        : findModel(name).label,
    );
    if (members.some(({ inputs }) => inputs.events?.length)) {
      report.warnings.push(KNOWN_EVENTS_CAUTION);
    }
    return {
      title: `Backtest of ${formatCount(symbols.length, 'symbol')}`,
      summary: { verdict: report.headline, target: input.target, pooled: pool.markets.length > 0, ...result },
      report,
      exports: [...(tables.length > 0 ? [stackForecasts(tables)] : []), symbolScoreTable(result)],
    };
  },
};
