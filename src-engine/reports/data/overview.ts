import { formatInstant } from '../../core/wording/instants.ts';
import { formatCount, formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import type { Facts, Figure, FigureSeries, Panel, Section } from '../../core/report.ts';
import type { MarketHistory, StepMeasures } from '../../market/history.ts';
import { formatHours } from '../../market/hours.ts';
import { type DataView, dayAxis, meanOfKnown, unitOf, volatilityOf } from './view.ts';

const MONTH = 22;
const NOTABLE_SHARE = 0.02;

function shown(variance: number, history: MarketHistory): string {
  if (Number.isNaN(variance)) return 'unknown';
  const volatility = volatilityOf(variance, history);
  return (history.inPoints ? formatNumber(volatility, 3) : formatFixed(volatility, 1)) + unitOf(history).suffix;
}

function recentVariance({ days }: MarketHistory): number {
  return meanOfKnown(days.variance.subarray(-MONTH));
}

export function headlineOf({ history, series }: DataView): string {
  const { time, variance } = history.days;
  if (Number.isNaN(meanOfKnown(variance))) return 'The data hold no whole trading day yet.';
  const quantity = overnightShare(history) >= NOTABLE_SHARE ? 'Open-to-close volatility' : 'Volatility';
  const subject = series.simulated ? `${quantity} of these simulated data` : quantity;
  const overall = `${subject} averaged ${shown(meanOfKnown(variance), history)} a year over ${formatCount(time.length, history.period ?? 'trading day')}`;
  if (time.length < 2 * MONTH) return `${overall}.`;
  const end = history.dated ? `, up to ${formatInstant(time[time.length - 1], 'date')}` : '';
  return `${overall}, and ${shown(recentVariance(history), history)} over the last ${MONTH}${end}.`;
}

/** The share of all variance, that of closed hours included, which fell between sessions. */
export function overnightShare({ days }: MarketHistory): number {
  const closed = meanOfKnown(days.gapReturns.map((gap) => gap * gap));
  return closed / (closed + meanOfKnown(days.variance));
}

export function jumpShare({ days }: MarketHistory): number {
  return 1 - meanOfKnown(days.continuous) / meanOfKnown(days.variance);
}

function facts({ history, jumps, prices }: DataView): Facts {
  const { days, dated, daysPerYear, period = 'day' } = history;
  const span = [0, days.time.length - 1].map((row) => formatInstant(days.time[row], 'date')).join(' to ');
  const hasNights = overnightShare(history) >= NOTABLE_SHARE;
  const items: Facts['items'] = [
    {
      label: period === 'day' ? 'Trading days' : `${period[0].toUpperCase()}${period.slice(1)}s`,
      value: formatFixed(days.time.length),
      detail: dated ? span : 'without dates',
    },
    {
      label: 'Mean volatility',
      value: shown(meanOfKnown(days.variance), history),
      detail: `${hasNights ? 'open hours, ' : ''}annualised over ${formatCount(daysPerYear, period)}`,
    },
  ];
  if (days.time.length > MONTH) {
    items.push({
      label: `Last ${MONTH} ${period}s`,
      value: shown(recentVariance(history), history),
      detail: hasNights ? 'open hours, annualised' : 'annualised',
    });
  }
  if (prices) {
    const detail = `${formatFixed(100 * jumpShare(history) || 0, 1)}% of variance`;
    items.push({ label: 'Jumps', value: formatFixed(jumps.length), detail });
  }
  if (hasNights) {
    const value = `${formatFixed(100 * overnightShare(history))}%`;
    items.push({ label: 'Overnight', value, detail: 'of all variance; kept apart' });
  }
  return { kind: 'facts', items };
}

function trailingMean(values: Float64Array, length: number): Float64Array {
  return values.map((_, row) => (row + 1 < length ? NaN : meanOfKnown(values.subarray(row + 1 - length, row + 1))));
}

/** Price, returns and volatility, with jumps marked. A panel that the data cannot fill is left out. */
function panelsOf(history: MarketHistory, rows: StepMeasures, average: { name: string; length: number }): Panel[] {
  const volatility = (variances: Float64Array): Float64Array => variances.map((value) => volatilityOf(value, history));
  const jumpMarks = (values: Float64Array): FigureSeries[] => {
    const marked = values.map((value, row) => (rows.jumpReturns[row] === 0 ? NaN : value));
    return marked.some(Number.isFinite) ? [{ mark: 'points', name: 'Jump', tone: 'alert', values: marked }] : [];
  };
  const unit = unitOf(history);
  const panels: Panel[] = [
    { label: unit.level, series: [{ mark: 'line', name: 'Close', tone: 'accent', values: rows.close }] },
    {
      label: unit.move,
      series: [{ mark: 'bars', name: 'Return', tone: 'neutral', values: rows.returns }, ...jumpMarks(rows.jumpReturns)],
    },
    {
      label: unit.volatility,
      series: [
        { mark: 'line', name: 'Measured', tone: 'neutral', values: volatility(rows.variance) },
        {
          mark: 'line',
          name: average.name,
          tone: 'accent',
          values: volatility(trailingMean(rows.variance, average.length)),
        },
      ],
    },
  ];
  return panels.filter((_, index) => [rows.close, rows.returns, rows.variance][index].some(Number.isFinite));
}

export function overviewSection(view: DataView): Section {
  const { history, prices } = view;
  const { sessions, zone } = history.market;
  const hours = prices ? ` Returns and volatility cover the trading hours, ${formatHours(sessions)} in ${zone}.` : '';
  const proxy = { kind: 'note', text: `How variance is measured: ${history.proxy.description}${hours}` } as const;
  if (history.days.time.length === 0) return { title: 'Overview', blocks: [proxy] };
  const figure: Figure = {
    kind: 'figure',
    id: 'daily',
    title: history.period ? `One point a ${history.period}` : 'Day by day',
    caption:
      view.jumps.length > 0 ? "A jump's mark stands at its own size, whatever the rest of its day did." : undefined,
    x: dayAxis(view),
    panels: panelsOf(history, history.days, { name: `${MONTH}-${history.period ?? 'day'} average`, length: MONTH }),
  };
  return { title: 'Overview', blocks: [facts(view), figure, proxy] };
}

export function slotSections({ history }: DataView): Section[] {
  const { slots, slotsPerDay, market } = history;
  if (!slots || slots.time.length === 0) return [];
  const figure: Figure = {
    kind: 'figure',
    id: 'slots',
    title: 'Every 15 minutes',
    caption: `Times are slot ends in ${market.zone}. A gap is a slot in which the price did not move: it is missing, not calm.`,
    x: { scale: 'time', format: 'dateTime', zone: market.zone, values: slots.time },
    panels: panelsOf(history, slots, { name: "One day's average", length: slotsPerDay }),
  };
  return [{ title: 'Intraday', blocks: [figure] }];
}
