import { formatCount, formatFixed } from '../../src-engine/core/wording/numbers.ts';
import type { Backtest } from '../../src-engine/evaluation/backtest/run.ts';
import { commonActual } from '../../src-engine/evaluation/backtest/score.ts';
import { attachOutside, type OutsideInputs } from '../../src-engine/market/outside/attach.ts';
import type { NamedSeries } from '../../src-engine/market/outside/predictors.ts';
import { prepareHistory } from '../../src-engine/market/prepare-history.ts';
import { finite, mean } from '../../src-engine/numeric/statistics.ts';
import { createStream } from '../../src-engine/random/stream.ts';
import { namedEvents, namedSeries, panel } from '../panels.ts';
import {
  asRatios,
  backtestOf,
  coverageTable,
  HORIZONS,
  lossRatios,
  markdownTable,
  medians,
  pooled,
  riskTable,
} from './scoring.ts';

// The tables of forecasts from close to close, and of what predictors add.

const START = Date.UTC(2012, 0, 1);
const VIX = 'predictors/vix_1990_2026.csv.gz';
const OVER = HORIZONS.map((horizon) => formatCount(horizon, 'day'));

function levelOf(backtest: Backtest): number {
  const actual = commonActual(backtest, HORIZONS.length - 1);
  const forecasts = backtest.records[0].horizons[HORIZONS.length - 1].mean.filter((_, origin) => actual[origin] >= 0);
  return Math.sqrt(mean(forecasts) / mean(finite(actual)));
}

export async function panelTables(name: string, informed = false): Promise<string> {
  const inputs = informed
    ? { implied: [namedSeries(VIX)], events: [namedEvents('predictors/earnings_dates_sp500.csv.gz')] }
    : {};
  const backtests: Backtest[] = [];
  const reactions = new Map<Backtest, Float64Array | undefined>();
  for (const member of panel(name)) {
    const { history } = attachOutside(prepareHistory(member.series).history, member, inputs);
    const testDays = history.days.time.filter((date) => date >= START).length;
    const backtest = await backtestOf(history, ['auto', 'gjr'], { target: 'close-to-close', testDays });
    backtests.push(backtest);
    reactions.set(backtest, history.outside?.reaction.subarray(backtest.origins.first));
  }
  const ratios = backtests.map((backtest) => [...lossRatios(backtest, 'auto', 'gjr'), levelOf(backtest)]);
  const beaten = HORIZONS.map((_, i) => `${ratios.filter((row) => row[i] < 1).length} of ${ratios.length}`);
  const onReports = pooled(backtests, (backtest, { horizons: [{ bands }] }, origin) =>
    reactions.get(backtest)?.[origin] ? 100 * Number(backtest.actual[0][origin] <= bands[1].upper[origin]) : NaN,
  );
  return [
    markdownTable(
      ['`auto` over GJR-GARCH', ...OVER, 'Level'],
      [
        ['Median', ...asRatios(medians(ratios))],
        ['Ahead on', ...beaten, ''],
      ],
    ),
    coverageTable(backtests),
    riskTable(backtests),
    ...(informed
      ? [`On the days of reactions to reports, the 90% band of the day's move held ${formatFixed(onReports, 1)}%.`]
      : []),
  ].join('\n\n');
}

export async function predictorTable(): Promise<string> {
  const asset = namedSeries('series/oxfordman_spx_2000_2019.csv.gz');
  const { history } = prepareHistory(asset.series);
  const noise = [1, 2, 3, 4, 5].map((seed): NamedSeries => {
    const returns = createStream(seed).fillNormal(new Float64Array(asset.series.time.length));
    return { name: `noise ${seed}`, series: { ...asset.series, kind: 'returns', columns: { returns } } };
  });
  const [implied, events] = [[namedSeries(VIX)], [namedEvents('predictors/macro_events.csv.gz')]];
  const cases: [string, string, OutsideInputs][] = [
    ['The VIX', 'auto', { implied }],
    ['The VIX and the macro calendar', 'auto', { implied, events }],
    ['The same, given to log-HAR', 'log-har-x', { implied, events }],
    ['Five series of pure noise', 'auto', { predictor: noise }],
  ];
  const alone = await backtestOf(history, ['auto'], { drawCount: 0 });
  const rows = [];
  for (const [label, model, inputs] of cases) {
    const { records } = await backtestOf(attachOutside(history, asset, inputs).history, [model], { drawCount: 0 });
    rows.push([
      label,
      ...asRatios(
        lossRatios({ ...alone, records: [{ ...records[0], name: 'informed' }, ...alone.records] }, 'informed', 'auto'),
      ),
    ]);
  }
  return markdownTable(['Over `auto` without predictors', ...OVER], rows);
}
