// How well books are forecast: `npx node bench/portfolio-accuracy.ts [CASE...]`, with the cases named in CASES.
// Each asset is walked forward once, and then serves every book.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { createContext } from '../src-engine/core/work.ts';
import { scoreBacktest } from '../src-engine/evaluation/backtest/score.ts';
import {
  backtestBook,
  type BookTest,
  type Contender,
  variancesAt,
} from '../src-engine/evaluation/portfolio/backtest.ts';
import { CorrelationFilter } from '../src-engine/evaluation/portfolio/correlation.ts';
import { meanCovariance } from '../src-engine/evaluation/portfolio/covariance.ts';
import { bookHistory } from '../src-engine/evaluation/portfolio/panel.ts';
import type { NamedSeries } from '../src-engine/market/outside/predictors.ts';
import type { NamedEvents } from '../src-engine/market/outside/schedule.ts';
import { findModel } from '../src-engine/models/registry.ts';
import { dot } from '../src-engine/numeric/least-squares.ts';
import { mean, median, sum } from '../src-engine/numeric/statistics.ts';
import { createStream } from '../src-engine/random/stream.ts';
import { backtestInput } from '../src-engine/tasks/modelling/backtest-input.ts';
import { holdingsOf } from '../src-engine/tasks/portfolio/holdings.ts';
import { walkBook } from '../src-engine/tasks/portfolio/walk-book.ts';
import { namedEvents, panel } from './panels.ts';

const WEEK = 5;
const YEAR = 250;
const context = createContext('1');

const BOOK_COUNTS = { long: 6, longShort: 16 };

/** Each gives the data sets of a run by their roles. */
const CASES: Record<string, () => { member: NamedSeries[]; events?: NamedEvents[] }> = {
  stocks: () => ({ member: panel('us_stocks_40_daily') }),
  earnings: () => ({ ...CASES.stocks(), events: [namedEvents('predictors/earnings_dates_sp500.csv.gz')] }),
  funds: () => ({ member: panel('etf_18_daily') }),
  world: () => ({ member: panel('world_indices_16_daily') }),
  hedged: () => ({ member: [...CASES.stocks().member, ...panel('etf_18_daily').filter(({ name }) => name === 'SPY')] }),
};

/** Equal and exponentially drawn long weights, and normally drawn ones that add up to 0. A hedge shorts the last asset. */
function booksOf(count: number, isHedged: boolean): Record<string, Float64Array[]> {
  const random = createStream('books');
  const scaled = (weights: Float64Array) => weights.map((weight) => weight / sum(weights.map(Math.abs)));
  const drawn = (draw: () => number) => new Float64Array(count - Number(isHedged)).map(draw);
  const neutral = (weights: Float64Array) => scaled(weights.map((weight) => weight - mean(weights)));
  const long = Array.from({ length: BOOK_COUNTS.long }, (_, i) => scaled(drawn(() => (i ? random.exponential() : 1))));
  if (isHedged) return { hedged: long.map((weights) => Float64Array.of(...weights, -1)) };
  return {
    long,
    'long-short': Array.from({ length: BOOK_COUNTS.longShort }, () => neutral(drawn(() => random.normal()))),
  };
}

/** Ledoit and Wolf (2004): the sample covariance, shrunk towards a multiple of the identity. */
function ledoitWolf(returns: Float64Array[]): Matrix {
  const centred = new Matrix(returns).center('column');
  const sample = centred.transpose().mmul(centred).div(returns.length);
  const target = Matrix.eye(sample.rows).mul(sample.trace() / sample.rows);
  const fourth = mean(Float64Array.from(Matrix.pow(centred, 2).sum('row'), (square) => square ** 2));
  const share = Math.min(1, (fourth - sample.norm() ** 2) / returns.length / Matrix.sub(sample, target).norm() ** 2);
  return sample.mul(1 - share).add(target.mul(share));
}

function minimumVariance(covariance: Matrix, week: Float64Array[]): { predicted: number; realized: number } {
  const solved = new CholeskyDecomposition(covariance.add(covariance.transpose()).div(2)).solve(
    Matrix.ones(covariance.rows, 1),
  );
  const weights = Float64Array.from(solved.getColumn(0), (weight) => weight / solved.sum());
  return { predicted: 1 / solved.sum(), realized: mean(Float64Array.from(week, (day) => dot(weights, day) ** 2)) };
}

function compareMinimumVariance({ panel, walk }: BookTest, { assets }: Contender): string {
  const { origins, refitEvery, reach } = walk;
  const returns = panel.returns.map((day) => day.map((value) => value || 0));
  const weeks: ReturnType<typeof minimumVariance>[][] = [];
  for (let first = origins.first; first < origins.end; first += refitEvery) {
    const filter = new CorrelationFilter(panel, first);
    for (let origin = first; origin < Math.min(origins.end - WEEK, first + refitEvery); origin += WEEK) {
      const covariance = meanCovariance(
        filter.stateAt(origin),
        variancesAt(assets, origin - origins.first, reach).slice(0, WEEK),
      );
      // A market that is closed all week would take the whole portfolio.
      if (!assets.every((_, i) => covariance[i * (assets.length + 1)] > 0)) continue;
      const matrices = [
        Matrix.from1DArray(assets.length, assets.length, covariance),
        ledoitWolf(returns.slice(origin - YEAR, origin)),
      ];
      weeks.push(matrices.map((matrix) => minimumVariance(matrix, returns.slice(origin, origin + WEEK))));
    }
  }
  const volatility = (method: number, key: 'predicted' | 'realized') =>
    Math.sqrt(252 * mean(Float64Array.from(weeks, (week) => week[method][key]))).toFixed(2);
  return `minimum variance: realized ${volatility(0, 'realized')}%, predicted ${volatility(0, 'predicted')}%; Ledoit-Wolf ${volatility(1, 'realized')}%`;
}

function scoreBook(walked: BookTest, contender: Contender, weights: Float64Array): Record<string, number> {
  const test = { ...walked, weights, history: bookHistory(walked.panel, weights, walked.history) };
  const { horizons, risk } = scoreBacktest(backtestBook(test, [contender], context), context.seed);
  const [day, week] = horizons.map(({ models: [own] }) => own);
  const [own, historical, riskMetrics] = risk.filter(({ level }) => level === 99).map(({ breachRate }) => breachRate);
  return {
    'QLIKE over RiskMetrics, 1 day': day.qlikeRatio,
    'QLIKE over RiskMetrics, 5 days': week.qlikeRatio,
    '90% band covers, 1 day': day.bands[1].coverage,
    '90% band covers, 5 days': week.bands[1].coverage,
    '99% VaR breached': own,
    "Historical simulation's breached": historical,
    "RiskMetrics' breached": riskMetrics,
  };
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES)) {
  const given = CASES[name]();
  const positions = given.member.map((dataset) => ({ symbol: dataset.name, type: 'asset' as const, weight: 1 }));
  const datasets = { ...given, positions: [{ name, list: { kind: 'positions' as const, currency: null, positions } }] };
  const input = { ...backtestInput.parse({ target: 'close-to-close', horizons: [1, WEEK] }), pool: true };
  const holdings = holdingsOf({}, { datasets, files: [], earlierRuns: [] });
  const { test, contenders } = await walkBook(input, holdings, [findModel('auto')], context);
  console.log(`${name}, ${test.walk.origins.end - test.walk.origins.first} origins`);
  console.log(compareMinimumVariance(test, contenders[0]));
  for (const [kind, books] of Object.entries(booksOf(positions.length, name === 'hedged'))) {
    const scores = books.map((weights) => scoreBook(test, contenders[0], weights));
    for (const label of Object.keys(scores[0])) {
      const values = Float64Array.from(scores, (score) => score[label]).sort();
      const each = Array.from(values, (value) => value.toFixed(3)).join(' ');
      console.log(`  ${kind}: ${label}: median ${median(values).toFixed(3)} of ${each}`);
    }
  }
}
