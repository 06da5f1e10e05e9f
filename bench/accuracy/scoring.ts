import { formatFixed } from '../../src-engine/core/wording/numbers.ts';
import { createContext } from '../../src-engine/core/work.ts';
import type { BacktestPlan } from '../../src-engine/evaluation/backtest/plan.ts';
import { type Backtest, type ModelRecord, runBacktest } from '../../src-engine/evaluation/backtest/run.ts';
import { benchmarkForecasts, commonActual, qlikeLosses } from '../../src-engine/evaluation/backtest/score.ts';
import { type MarketHistory, stepsPerDay } from '../../src-engine/market/history.ts';
import { findModel } from '../../src-engine/models/registry.ts';
import { finite, mean, median } from '../../src-engine/numeric/statistics.ts';

// Backtests, and the tables that pool their scores.

export const LEVELS = [50, 90, 95];
export const HORIZONS = [1, 5, 22];
export const DRAWS = 200;
/** Slower than the models' own pace, to save time. log-HAR and GJR-GARCH, the yardsticks, keep theirs. */
const REFIT_DAYS = 250;
const SLOW_REFIT_DAYS = 500;
const YARDSTICKS = ['log-har', 'gjr'];

/** The first model gets `drawCount` draws and the others none. All are scored on the same origins. */
export async function backtestOf(
  history: MarketHistory,
  names: string[],
  changes: Partial<BacktestPlan> = {},
): Promise<Backtest> {
  const days = Math.min(1000, Math.floor((2 * history.days.time.length) / 3));
  const risk = { horizon: 1, levels: [95, 99] };
  const plan: BacktestPlan = {
    step: 'day',
    window: { kind: 'rolling', days },
    horizons: HORIZONS,
    levels: LEVELS,
    drawCount: DRAWS,
    risk,
    ...changes,
  };
  const runs = [];
  for (const [i, name] of names.entries()) {
    const model = findModel(name);
    const refitDays = model.refitDays >= 250 ? SLOW_REFIT_DAYS : REFIT_DAYS;
    const refitEvery = YARDSTICKS.includes(name) ? undefined : refitDays * stepsPerDay(history, plan.step);
    runs.push(
      await runBacktest(
        history,
        [{ model }],
        { ...plan, refitEvery, drawCount: i === 0 ? plan.drawCount : 0 },
        createContext('1'),
      ),
    );
  }
  return { ...runs[0], records: runs.flatMap(({ records }) => records) };
}

/** One model's QLIKE over another's, at each horizon. */
export function lossRatios(backtest: Backtest, model: string, rival: string): number[] {
  return backtest.plan.horizons.map((_, index) => {
    const lossOf = (name: string) =>
      mean(finite(qlikeLosses(commonActual(backtest, index), benchmarkForecasts(backtest, name, index))));
    return lossOf(model) / lossOf(rival);
  });
}

export function medians(rows: number[][]): number[] {
  return rows[0].map((_, column) => median(finite(Float64Array.from(rows, (row) => row[column]))));
}

export const asRatios = (ratios: number[]): string[] => ratios.map((ratio) => formatFixed(ratio, 3));

export function markdownTable(header: string[], rows: string[][]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** The mean over all the origins of all the backtests, leaving out NaN. It is given the first model's record. */
export function pooled(
  backtests: Backtest[],
  valueAt: (backtest: Backtest, record: ModelRecord, origin: number) => number,
): number {
  return mean(
    finite(
      Float64Array.from(
        backtests.flatMap((one) => Array.from(one.loss, (_, origin) => valueAt(one, one.records[0], origin))),
      ),
    ),
  );
}

export function coverageTable(backtests: Backtest[]): string {
  const rows = HORIZONS.map((horizon, index) => {
    const coverage = (band: number, turbulent?: number) =>
      pooled(backtests, (backtest, { horizons }, origin) => {
        const [actual, { lower, upper }] = [backtest.actual[index][origin], horizons[index].bands[band]];
        const counts =
          Number.isFinite(actual + lower[origin]) &&
          (turbulent ?? backtest.turbulent[origin]) === backtest.turbulent[origin];
        return counts ? 100 * Number(actual >= lower[origin] && actual <= upper[origin]) : NaN;
      });
    return [
      String(horizon),
      ...[...LEVELS.map((_, band) => coverage(band)), coverage(1, 0), coverage(1, 1)].map((share) =>
        formatFixed(share, 1),
      ),
    ];
  });
  return markdownTable(['Days ahead', ...LEVELS.map((level) => `${level}% band`), '90%, calm', '90%, turbulent'], rows);
}

export function riskTable(backtests: Backtest[]): string {
  const rows = [95, 99].map((level, index) => {
    const breached = pooled(
      backtests,
      ({ loss }, { risk }, origin) => 100 * Math.max(0, Math.sign(loss[origin] - risk[index].valueAtRisk[origin])),
    );
    const shortfall = pooled(backtests, ({ loss }, { risk }, origin) =>
      loss[origin] > risk[index].valueAtRisk[origin] ? loss[origin] / risk[index].expectedShortfall[origin] : NaN,
    );
    return [`${level}%`, `${formatFixed(breached, 2)}%`, formatFixed(shortfall, 2)];
  });
  return markdownTable(['One-day VaR', 'Breached', 'Loss over ES, when breached'], rows);
}
