// Fits the multiscale regressions to many markets together and writes their coefficients, which are the model's priors.
// Only rows before 2012 are used, so that forecasts from 2012 on are out of sample for the priors too.
import { writeFileSync } from 'node:fs';
import { format } from 'prettier';
import { type MarketHistory, sliceHistory } from '../src-engine/market/history.ts';
import { attachOutside } from '../src-engine/market/outside/attach.ts';
import type { NamedSeries } from '../src-engine/market/outside/predictors.ts';
import { prepareHistory } from '../src-engine/market/prepare-history.ts';
import type { OutsideName } from '../src-engine/models/covariates/outside-series.ts';
import { VARIANCE_TARGETS, type VarianceTarget } from '../src-engine/models/model.ts';
import { withCommonVolatility } from '../src-engine/models/multiscale/common-volatility.ts';
import {
  inRegressionOrder,
  priorsKey,
  regressionDesign,
  rowsOfSpan,
  SPANS,
} from '../src-engine/models/multiscale/regression.ts';
import { followOwnState } from '../src-engine/models/multiscale/signals.ts';
import { followSeries, seriesRecipe, type VarianceSeries } from '../src-engine/models/variance-series.ts';
import { gammaRegression } from '../src-engine/numeric/gamma-regression.ts';
import { finite, mean } from '../src-engine/numeric/statistics.ts';
import { historyOfFile, SERIES } from './accuracy/series.ts';
import { namedSeries, panel } from './panels.ts';

const END = Date.UTC(2012, 0, 1);
/** A year of rows settles the long-run level. */
const SKIPPED_ROWS = 230;
/** A few crashes would otherwise settle the slopes. The constant is then corrected, so that the level is right. */
const CAPS = [24, 24, 12, 8, 8];
const PRIOR_DEVIATION = 0.15;

const panels = [panel('us_stocks_40_daily'), panel('etf_18_daily'), panel('world_indices_16_daily')];
const vix = namedSeries('predictors/vix_1990_2026.csv.gz');

function closesOnly({ name, series }: NamedSeries): NamedSeries {
  return { name, series: { ...series, kind: 'closes', columns: { close: series.columns.close } } };
}

function earlySeries(whole: MarketHistory): VarianceSeries {
  const history = sliceHistory(whole, 'day', 0, whole.days.time.filter((date) => date < END).length);
  return followSeries(seriesRecipe(history, 'day'))(history);
}

/** Each member's series with the VIX and its panel's common volatility. */
function seriesOf(members: NamedSeries[]): VarianceSeries[] {
  const histories = members.map(
    (member) => attachOutside(prepareHistory(member.series).history, member, { implied: [vix] }).history,
  );
  const pooled = withCommonVolatility(members.map(({ series }, i) => ({ series, history: histories[i] })));
  return pooled.map(earlySeries);
}

const joined = (parts: Float64Array[]) => Float64Array.from(parts.flatMap((part) => [...part.subarray(SKIPPED_ROWS)]));

function fitTogether(all: VarianceSeries[], target: VarianceTarget, roles: OutsideName['role'][]): number[][] {
  const designs = all.map((series) => {
    const outside = inRegressionOrder(series.history.outside?.series ?? []).filter(({ role }) => roles.includes(role));
    return regressionDesign(series, followOwnState()(series), target, outside);
  });
  return SPANS.map((span, index) => {
    const parts = designs.map((design) => rowsOfSpan(design, span));
    const response = joined(parts.map((part) => part.response));
    const columns = parts[0].columns.map((_, i) => joined(parts.map((part) => part.columns[i])));
    const priors = columns.map(() => ({ mean: 0, deviation: PRIOR_DEVIATION / Math.sqrt(span.last - span.first + 1) }));
    const { coefficients } = gammaRegression({ columns, response, priors, cap: CAPS[index] });
    const ratios = response.map(
      (value, row) => value * Math.exp(-columns.reduce((total, column, i) => total + coefficients[i] * column[row], 0)),
    );
    coefficients[0] += Math.log(mean(finite(ratios).map((ratio) => Math.min(100, ratio))));
    return Array.from(coefficients, (value) => Number(value.toFixed(3)));
  });
}

const tables: Record<string, number[][]> = {};
for (const noisy of [false, true]) {
  const all = panels
    .flatMap((members) => seriesOf(noisy ? members.map(closesOnly) : members))
    .filter(({ values }) => values.length > 2 * SKIPPED_ROWS);
  for (const target of noisy ? (['close-to-close'] as const) : VARIANCE_TARGETS) {
    for (const roles of [[], ['implied'], ['common'], ['implied', 'common']] as OutsideName['role'][][]) {
      tables[priorsKey(target, { ...all[0], noisy }, roles)] = fitTogether(all, target, roles);
    }
  }
}
// A realized variance is a sharper measure than the range, so its last days count for more.
const realized = SERIES.filter(({ developed, file }) => developed && file.startsWith('oxfordman')).map(historyOfFile);
tables.realized = fitTogether(realized.map(earlySeries), 'measured', []);

const path = new URL('../src-engine/models/multiscale/priors.json', import.meta.url);
writeFileSync(path, await format(JSON.stringify(tables), { parser: 'json', printWidth: 120 }));
