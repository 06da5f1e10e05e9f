import type { Table, TableColumn } from '../../core/report.ts';
import { relativeJump } from '../../market/measuring/estimators.ts';
import { rewording } from '../own-units.ts';
import { closesAsWritten, type DataView, dayNumbers, estimateColumn } from './view.ts';

const HEADINGS = {
  rv: { label: 'Variance (%²)' },
  bv: { label: 'Bipower (%²)' },
  rv_subsampled: { label: 'Subsampled (%²)' },
  medrv: { label: 'Median RV (%²)' },
  rk: { label: 'Kernel (%²)' },
  rq: { label: 'Quarticity (%⁴)' },
  rs_down: { label: 'Downside (%²)' },
  rs_up: { label: 'Upside (%²)' },
  rj: { label: 'Relative jump' },
  bns_z: { label: 'Jump test z' },
  bns_p: { label: 'Jump test p', format: 'probability' },
  n: { label: 'Returns', format: 'integer' },
  return: { label: 'Return (%)' },
  overnight: { label: 'Overnight (%)' },
  close: { label: 'Close' },
  model_variance: { label: 'Variance as modelled (%²)' },
} satisfies Record<string, Omit<TableColumn, 'key' | 'values'>>;

type Key = keyof typeof HEADINGS;
type Columns = Partial<Record<Key, Float64Array>> & Record<'rv' | 'bv' | 'rs_down', Float64Array>;

function intradayColumns(view: DataView): Columns {
  const { variance } = view.history.days;
  return {
    rv: estimateColumn(view, 'variance'),
    bv: estimateColumn(view, 'bipower'),
    rv_subsampled: estimateColumn(view, 'subsampled'),
    medrv: estimateColumn(view, 'median'),
    rk: estimateColumn(view, 'kernel'),
    rq: estimateColumn(view, 'quarticity'),
    rs_down: estimateColumn(view, 'downside'),
    bns_z: estimateColumn(view, 'jumpStatistic'),
    bns_p: estimateColumn(view, 'jumpPValue'),
    n: estimateColumn(view, 'returnCount'),
    return: estimateColumn(view, 'openToClose'),
    overnight: estimateColumn(view, 'overnight'),
    close: closesAsWritten(estimateColumn(view, 'date'), estimateColumn(view, 'close'), view.series, view.repaired),
    model_variance: Float64Array.from(view.estimates, (_, row) => variance[row] ?? NaN),
  };
}

function dailyColumns({ history: { days }, writtenCloses: close }: DataView): Columns {
  const overnight = days.gapReturns.some((gap) => gap !== 0) ? days.gapReturns : undefined;
  const { variance: rv, bipower: bv, quarticity: rq } = days;
  return { rv, bv, rq, rs_down: days.downside, return: days.returns, overnight, close };
}

function firstColumn(view: DataView): TableColumn {
  const { history } = view;
  if (!history.dated) return { key: 'day', label: 'Day', format: 'integer', values: dayNumbers(history) };
  const values = view.prices ? estimateColumn(view, 'date') : history.days.time;
  return { key: 'date', label: 'Date', format: 'date', values };
}

/** A row a day. `rv` and `bv` always lead; a daily file gets only those other columns that it can fill. */
export function dailyTable(view: DataView): Table {
  const columns = view.prices ? intradayColumns(view) : dailyColumns(view);
  columns.rs_up = columns.rv.map((variance, row) => variance - columns.rs_down[row]);
  columns.rj = columns.rv.map((variance, row) => relativeJump(variance, columns.bv[row]));
  const filled = (Object.keys(HEADINGS) as Key[]).flatMap((key) => {
    const values = columns[key];
    const isShown = values && (view.prices || key === 'bv' || values.some(Number.isFinite));
    const label = rewording(view.history)(HEADINGS[key].label);
    return isShown ? { key, ...HEADINGS[key], label, values } : [];
  });
  return { kind: 'table', id: 'measures', title: 'Daily measures', columns: [firstColumn(view), ...filled] };
}

const LATEST_DAYS = 25;
const SHOWN_KEYS = ['date', 'day', 'rv', 'bv', 'rk', 'rs_down', 'bns_p', 'return', 'overnight'];

/** The last rows of the daily table, newest first, in as many columns as fit a window. */
export function latestDays({ columns }: Table): Table {
  return {
    kind: 'table',
    id: 'latest-days',
    title: 'Latest days',
    caption: 'The export has every day and every measure.',
    columns: columns
      .filter(({ key, values }) => SHOWN_KEYS.includes(key) && values.some(Number.isFinite))
      .map((column) => ({ ...column, decimals: 3, values: column.values.slice(-LATEST_DAYS).reverse() })),
  };
}
