import { formatCount, formatFixed } from '../../core/wording/numbers.ts';
import type { Block, Figure, Section, Table } from '../../core/report.ts';
import { type DayEstimates, signature } from '../../market/measuring/estimators.ts';
import { describeInterval } from '../../market/measuring/options.ts';
import { MINUTE } from '../../market/zone.ts';
import { type DataView, estimateColumn, meanOfKnown, VOLATILITY_LABEL, volatilityOf } from './view.ts';

const ESTIMATORS: { key: keyof DayEstimates; name: string; jumps: string; noise: string }[] = [
  { key: 'variance', name: 'Realized variance', jumps: 'Included', noise: 'Inflates it' },
  { key: 'subsampled', name: 'Subsampled', jumps: 'Included', noise: 'Inflates it' },
  { key: 'kernel', name: 'Realized kernel', jumps: 'Included', noise: 'Mostly removed' },
  { key: 'bipower', name: 'Bipower variation', jumps: 'Mostly removed', noise: 'Inflates it' },
  { key: 'median', name: 'Median RV', jumps: 'Removed', noise: 'Inflates it' },
];
const TEST_LEVEL = 0.001;
const LISTED_JUMPS = 100;

function estimatorTable(view: DataView, interval: number): Table {
  const means = Float64Array.from(ESTIMATORS, ({ key }) => meanOfKnown(estimateColumn(view, key)));
  const volatility = means.map((variance) => volatilityOf(variance, view.history));
  return {
    kind: 'table',
    id: 'estimators',
    title: 'Estimators side by side',
    caption: `Means over all days, from ${describeInterval(interval)} returns; the kernel uses the finest there are. Models forecast the subsampled figure.`,
    columns: [
      { key: 'estimator', label: 'Estimator', values: ESTIMATORS.map(({ name }) => name) },
      { key: 'variance', label: 'Variance (%² a day)', decimals: 3, values: means },
      { key: 'volatility', label: VOLATILITY_LABEL, decimals: 1, values: volatility },
      { key: 'jumps', label: 'Jumps', values: ESTIMATORS.map(({ jumps }) => jumps) },
      { key: 'noise', label: 'Bid-ask noise', values: ESTIMATORS.map(({ noise }) => noise) },
    ],
    markedRows: [1],
  };
}

function signatureFigures(view: DataView, prices: NonNullable<DataView['prices']>): Figure[] {
  const { minutes, variance, standardError } = signature(prices, view.series.barLength);
  if (minutes.length < 2) return [];
  const values = variance.map((value) => volatilityOf(value, view.history));
  const [lower, upper] = [-1.96, 1.96].map((reach) =>
    variance.map((value, i) => volatilityOf(Math.max(0, value + reach * standardError[i]), view.history)),
  );
  const kernel = volatilityOf(meanOfKnown(estimateColumn(view, 'kernel')), view.history);
  const inUse = values.map((value, i) => (Math.round(minutes[i] * MINUTE) === prices.interval ? value : NaN));
  const figure: Figure = {
    kind: 'figure',
    id: 'signature',
    title: 'Signature plot',
    caption:
      'Bid-ask bounce lifts the left end, and stale prices lower it. The shortest interval on the flat part is the one to sample at.',
    x: { scale: 'log', label: 'Sampling interval (minutes)', values: minutes },
    panels: [
      {
        label: VOLATILITY_LABEL,
        series: [
          { mark: 'band', name: '95% band', tone: 'accent', lower, upper },
          { mark: 'line', name: 'Realized variance', tone: 'accent', values },
          { mark: 'dashed', name: 'Realized kernel', tone: 'reference', values: values.map(() => kernel) },
          { mark: 'points', name: 'In use', tone: 'alert', values: inUse },
        ],
      },
    ],
  };
  return [figure];
}

export function measuresSection(view: DataView, latest: Table): Section {
  const { prices } = view;
  const comparison = prices ? [...signatureFigures(view, prices), estimatorTable(view, prices.interval)] : [];
  return { title: 'Measures', blocks: [...comparison, latest] };
}

export function jumpTestDays({ estimates }: DataView): number {
  return estimates.filter(({ jumpPValue }) => jumpPValue < TEST_LEVEL).length;
}

function largestJumps({ jumps, estimates, history }: DataView): Table {
  const largest = [...jumps].sort((a, b) => Math.abs(b.size) - Math.abs(a.size)).slice(0, LISTED_JUMPS);
  const pValues = new Map(estimates.map(({ date, jumpPValue }) => [date, jumpPValue]));
  return {
    kind: 'table',
    id: 'jumps',
    title: jumps.length > LISTED_JUMPS ? `The ${LISTED_JUMPS} largest jumps` : 'Jumps by size',
    zone: history.market.zone,
    columns: [
      {
        key: 'time',
        label: `Time (${history.market.zone})`,
        format: 'dateTime',
        values: Float64Array.from(largest, ({ time }) => time),
      },
      { key: 'return', label: 'Return (%)', decimals: 2, values: Float64Array.from(largest, ({ size }) => size) },
      {
        key: 'bns_p',
        label: "The day's jump test, p",
        format: 'probability',
        values: Float64Array.from(largest, ({ date }) => pValues.get(date) ?? NaN),
      },
    ],
  };
}

export function jumpSections(view: DataView): Section[] {
  const { prices, jumps, estimates } = view;
  if (!prices) return [];
  const tested = estimates.filter(({ jumpPValue }) => !Number.isNaN(jumpPValue)).length;
  const found = `Among the ${describeInterval(prices.step)} returns, ${formatCount(jumps.length, 'jump')} stood out.`;
  const test = `The Barndorff-Nielsen and Shephard test, which looks at whole days, finds a jump on ${formatFixed(jumpTestDays(view))} of ${formatCount(tested, 'day')} at the ${100 * TEST_LEVEL}% level.`;
  const blocks: Block[] = [{ kind: 'note', text: tested > 0 ? `${found} ${test}` : found }];
  return [{ title: 'Jumps', blocks: jumps.length > 0 ? [...blocks, largestJumps(view)] : blocks }];
}
