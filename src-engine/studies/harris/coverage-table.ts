import { InputError } from '../../core/errors.ts';
import type { Table } from '../../core/report.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import { stageOf, type WorkContext } from '../../core/work.ts';
import { runBacktest } from '../../evaluation/backtest/run.ts';
import { prepareHistory } from '../../market/prepare-history.ts';
import type { MarketSeries } from '../../market/series.ts';
import { harris, harrisPaper } from '../../models/harris/models.ts';
import type { Model } from '../../models/model.ts';
import { hpdInterval } from '../../numeric/hpd.ts';
import { blockSums } from '../../numeric/running-sums.ts';
import { finite, mean, sorted } from '../../numeric/statistics.ts';
import { meanEstimate } from '../monte-carlo.ts';
import type { Cell, Study } from '../study.ts';
import { PAPER, PAPER_LEVELS, PRINTED_COVERAGE } from './paper.ts';

const LEAST_DAYS = 10;
const BATCHES = 10;

const PRINTED_TABLE: Table = {
  kind: 'table',
  id: 'printed-coverage',
  title: "The paper's own result, on IBM in 2012-2014",
  caption:
    'Percent inside each band. It comes from other data, so the rows above are not compared with it. Bands from one origin test only the long-run distribution, and miss where the last fifth of a sample is calmer or wilder than the rest.',
  columns: PAPER_LEVELS.map((level) => ({
    key: String(level),
    label: `${level}%`,
    format: 'integer',
    values: Float64Array.of(PRINTED_COVERAGE[level]),
  })),
};

/** 100 where the outcome lies inside and 0 where it does not; missing outcomes are dropped. */
function hitsOf(actual: Float64Array, lower: (row: number) => number, upper: (row: number) => number): Float64Array {
  return finite(
    actual.map((value, i) =>
      Number.isNaN(value + lower(i)) ? NaN : 100 * Number(value >= lower(i) && value <= upper(i)),
    ),
  );
}

/** Hits come in runs, so the error is taken from the means of long batches. */
function standardErrorOf(hits: Float64Array): number {
  const length = Math.floor(hits.length / BATCHES);
  return meanEstimate(blockSums(hits.subarray(0, length * BATCHES), length)).standardError / length;
}

async function coverageCells(model: Model, series: MarketSeries, context: WorkContext): Promise<Cell[][]> {
  const { history } = prepareHistory(series, { priceBasis: model.priceBasis });
  if (!history.slots || history.days.time.length < LEAST_DAYS) {
    throw new InputError(
      `Table 3 needs at least ${LEAST_DAYS} days of prices that are 15 minutes apart or closer.`,
      'Choose a longer intraday data set.',
    );
  }
  const plan = { step: '15m' as const, horizons: [1], levels: PAPER_LEVELS, drawCount: 1000 };
  const backtest = await runBacktest(history, [{ model }], { ...plan, window: { kind: 'train', share: 0.8 } }, context);
  const [{ fromOneOrigin, horizons }] = backtest.records;
  if (typeof fromOneOrigin !== 'object') throw new Error(fromOneOrigin);
  const [actual] = backtest.actual;
  const ascending = sorted(finite(actual));
  return PAPER_LEVELS.map((level, i) => {
    const place = { row: model.label, column: `${level}%` };
    const { lower, upper } = horizons[0].bands[i];
    const hits = hitsOf(
      actual,
      (row) => lower[row],
      (row) => upper[row],
    );
    // How much the share inside any band that stands still wanders over the held-out path.
    const still = hpdInterval(ascending, level / 100);
    const standardError = standardErrorOf(
      hitsOf(
        actual,
        () => still.lower,
        () => still.upper,
      ),
    );
    return [
      { ...place, value: fromOneOrigin.coverage[i], standardError, printed: NaN },
      { ...place, value: mean(hits), standardError: standardErrorOf(hits), printed: NaN },
    ];
  });
}

export const coverageStudy: Study = {
  name: 'harris-table-3',
  label: 'Table 3: Coverage on a data set',
  paper: PAPER,
  description:
    'Both Harris models are fitted to the first 80% of an intraday data set, and the share of the remaining 15-minute ' +
    'slots inside their HPD bands is counted. The errors are those of the held-out sample, from ten batches.',
  defaultReplications: 0,
  printedReplications: 0,
  needsDataset: true,
  async run({ dataset }, context) {
    if (!dataset) throw new Error('Table 3 was run without a data set.');
    const pairs = [
      ...(await coverageCells(harrisPaper, dataset.series, stageOf(context, 'paper', 0, 0.4))),
      ...(await coverageCells(harris, dataset.series, stageOf(context, 'hidden', 0.4, 1))),
    ];
    const comparisons = ['From one origin, as in the paper', 'One slot ahead'].map((title, panel) => ({
      title: `${title}: percent inside each band`,
      rowLabel: 'Model',
      decimals: 0,
      cells: pairs.map((pair) => pair[panel]),
    }));
    const misses = comparisons[1].cells
      .slice(-PAPER_LEVELS.length)
      .map(({ value }, i) => Math.abs(value - PAPER_LEVELS[i]));
    const finding = `On ${dataset.name}, ${harris.label} covers within ${formatFixed(Math.max(...misses), 1)} points of every level one slot ahead.`;
    return { comparisons, blocks: [PRINTED_TABLE], finding };
  },
};
