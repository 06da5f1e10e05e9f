// How well books are forecast: `npx node bench/portfolio-accuracy.ts [MODEL] [PANEL...]`.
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
import { findModel } from '../src-engine/models/registry.ts';
import { dot } from '../src-engine/numeric/least-squares.ts';
import { mean, sum } from '../src-engine/numeric/statistics.ts';
import { createStream } from '../src-engine/random/stream.ts';
import { backtestInput } from '../src-engine/tasks/modelling/backtest-input.ts';
import { holdingsOf } from '../src-engine/tasks/portfolio/holdings.ts';
import { walkBook } from '../src-engine/tasks/portfolio/walk-book.ts';
import { panel } from './panels.ts';

const WEEK = 5;
const YEAR = 250;
const context = createContext('1');

function booksOf(count: number): [string, Float64Array][] {
  const random = createStream('books');
  const scaled = (weights: Float64Array) => weights.map((weight) => weight / sum(weights.map(Math.abs)));
  const drawn = (draw: () => number) => new Float64Array(count).map(draw);
  const neutral = (weights: Float64Array) => scaled(weights.map((weight) => weight - mean(weights)));
  return [
    ['equal', scaled(drawn(() => 1))],
    ...[1, 2].map((): [string, Float64Array] => ['long', scaled(drawn(() => random.exponential()))]),
    ...[1, 2, 3, 4, 5].map((): [string, Float64Array] => ['long-short', neutral(drawn(() => random.normal()))]),
  ];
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

function scoreBook(walked: BookTest, contender: Contender, weights: Float64Array): string {
  const test = { ...walked, weights, history: bookHistory(walked.panel, weights, walked.history) };
  const { horizons, risk } = scoreBacktest(backtestBook(test, [contender], context), context.seed);
  const ofHorizons = horizons.map(
    ({ horizon, models: [{ qlikeRatio, bands }] }) =>
      `${horizon}d QLIKE ${qlikeRatio.toFixed(3)}, cover ${bands.map(({ coverage }) => coverage.toFixed(1)).join('/')}`,
  );
  const breaches = risk.filter(({ level }) => level === 99).map(({ breachRate }) => breachRate.toFixed(2));
  return `${ofHorizons.join(' | ')} | 99% VaR breached (own, historical, RiskMetrics) ${breaches.join(' ')}`;
}

const [model = 'auto', ...panels] = process.argv.slice(2);
for (const name of panels.length > 0 ? panels : ['us_stocks_40_daily', 'etf_18_daily']) {
  const member = panel(name);
  const positions = member.map((dataset) => ({ symbol: dataset.name, type: 'asset' as const, weight: 1 }));
  const datasets = { member, positions: [{ name, list: { kind: 'positions' as const, currency: null, positions } }] };
  const input = { ...backtestInput.parse({ target: 'close-to-close' }), pool: true };
  const { test, contenders } = await walkBook(
    input,
    holdingsOf({}, { datasets, files: [], earlierRuns: [] }),
    [findModel(model)],
    context,
  );
  console.log(`${name}, ${test.walk.origins.end - test.walk.origins.first} origins`);
  console.log(compareMinimumVariance(test, contenders[0]));
  for (const [label, weights] of booksOf(member.length))
    console.log(label.padEnd(11), scoreBook(test, contenders[0], weights));
}
