/** Lines other series up with a history by what was known at each of its closes. */
import { InputError } from '../../core/errors.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import { fadingMeans } from '../../numeric/fading-mean.ts';
import { median } from '../../numeric/statistics.ts';
import type { MarketHistory } from '../history.ts';
import type { MarketSeries } from '../series.ts';
import { DAY, MINUTE } from '../zone.ts';
import { closeOf, closingInstants, NEW_YORK_CLOSE } from './closing-times.ts';
import type { OutsideSeries } from './outside.ts';

/** An index such as the VIX settles this long after the shares that it is made from, and counts as closing with them. */
const SETTLEMENT = 15 * MINUTE;
/** A daily value is stale after a long weekend. A weekly or monthly one keeps for half as long again as its spacing. */
const LEAST_SHELF_LIFE = 4.5 * DAY;
/** An implied volatility that has not moved for this many days has stopped being quoted. */
const MOST_REPEATS = 5;
/** An implied volatility below this is a decimal, not a percentage. */
const LARGEST_DECIMAL = 2.5;
/** Two files whose dates differ by less than this share are taken to come from one market. */
const SAME_MARKET = 0.01;
/** The half-lives, in days, of the averages that an implied variance is set against, so that its risk premium drops out. */
export const IMPLIED_HALF_LIVES = [5, 25, 500];
const PREDICTOR_HALF_LIVES = [5, 250];
const LARGEST_SIGNAL = 4;
const WARM_UP_DAYS = 10;

export interface NamedSeries {
  name: string;
  series: MarketSeries;
}

function valuesOf({ kind, columns }: MarketSeries): Float64Array {
  const values =
    kind === 'realized'
      ? columns.realizedVariance?.map(Math.log)
      : kind === 'returns'
        ? columns.returns
        : columns.close;
  return values ?? new Float64Array(0);
}

export function shareDates(one: Float64Array, other: Float64Array): boolean {
  const [first, last] = [Math.max(one[0], other[0]), Math.min(one[one.length - 1], other[other.length - 1])];
  const [ours, theirs] = [one, other].map((dates) => dates.filter((date) => date >= first && date <= last));
  return new Set([...ours, ...theirs]).size <= (1 + SAME_MARKET) * Math.min(ours.length, theirs.length);
}

/**
 * The instants at which the days of `asset` end and the rows of `other` become known. Where a close is unknown, the
 * order that cannot leak the future is assumed: the asset closes early, and the other series with New York.
 */
export function knowledgeTimes(
  dates: Float64Array,
  asset: Parameters<typeof closeOf>[0],
  other: Parameters<typeof closeOf>[0] & Pick<MarketSeries, 'time' | 'stamp' | 'barLength'>,
): { closes: Float64Array; known: Float64Array } {
  const [ours, theirs] = [closeOf(asset), closeOf(other)];
  if (other.frequency === 'daily' && !(ours && theirs) && shareDates(dates, other.time))
    return { closes: dates, known: other.time };
  const closes = ours ? closingInstants(dates, ours) : dates;
  if (other.frequency === 'intraday')
    return { closes, known: other.time.map((time) => time + (other.stamp === 'start' ? other.barLength : 0)) };
  return {
    closes,
    known: closingInstants(other.time, theirs ?? NEW_YORK_CLOSE).map((instant) => instant - SETTLEMENT),
  };
}

/** The latest of `values` known at each close, or NaN if it is too old. */
export function asKnownAt(
  values: Float64Array,
  { closes, known }: { closes: Float64Array; known: Float64Array },
): Float64Array {
  const spacing = median(known.subarray(1).map((instant, row) => instant - known[row])) || 0;
  const shelfLife = Math.max(LEAST_SHELF_LIFE, 1.5 * spacing);
  let next = 0;
  let latest = -1;
  return closes.map((close) => {
    for (; next < known.length && known[next] <= close; next++) if (Number.isFinite(values[next])) latest = next;
    return close - known[latest] <= shelfLife ? values[latest] : NaN;
  });
}

/** In percent, whether the file has 0.2 or 20, and without the days on which it was not quoted. */
function impliedLevel(values: Float64Array): Float64Array {
  const unit = (values.find(Number.isFinite) ?? NaN) < LARGEST_DECIMAL ? 100 : 1;
  let repeats = 0;
  return values.map((value, day) => {
    repeats = value === values[day - 1] ? repeats + 1 : 0;
    return value > 0 && repeats < MOST_REPEATS ? unit * value : NaN;
  });
}

function impliedSignals(level: Float64Array): Float64Array[] {
  const variance = level.map((value) => value * value);
  return IMPLIED_HALF_LIVES.map((halfLife) =>
    fadingMeans(variance, halfLife).map((usual, day) => Math.log(variance[day] / usual)),
  );
}

/** The gaps to a short and to a long average, in units of their own recent size. */
function predictorSignals(level: Float64Array): Float64Array[] {
  const first = level.findIndex(Number.isFinite);
  return PREDICTOR_HALF_LIVES.map((halfLife) => {
    const gaps = fadingMeans(level, halfLife).map((usual, day) => level[day] - usual);
    const squares = fadingMeans(
      gaps.map((gap) => gap * gap),
      250,
    );
    return gaps.map((gap, day) => {
      if (Number.isNaN(gap) || day < first + WARM_UP_DAYS || squares[day] === 0) return 0 * gap;
      return Math.max(-LARGEST_SIGNAL, Math.min(LARGEST_SIGNAL, gap / Math.sqrt(squares[day])));
    });
  });
}

function coverageNotes(name: string, level: Float64Array, dates: Float64Array): string[] {
  const first = level.findIndex(Number.isFinite);
  const last = level.findLastIndex(Number.isFinite);
  const holes = level.subarray(first, last).filter(Number.isNaN).length;
  const date = (day: number) => formatInstant(dates[day], 'date');
  return [
    first > 1 && `"${name}" starts late, so it is left out before ${date(first)}.`,
    holes > 0 && `"${name}" is missing or stale on ${formatCount(holes, 'day')}, and is left out for those.`,
    last < level.length - 1 &&
      `"${name}" has gone stale: it is left out after ${date(last)}, and so from the latest forecast. Append its newer rows.`,
  ].filter((note) => note !== false);
}

export function alignPredictor(
  history: MarketHistory,
  asset: MarketSeries,
  { name, series }: NamedSeries,
  role: 'implied' | 'predictor',
): { aligned: OutsideSeries; notes: string[] } {
  if (!series.dated)
    throw new InputError(
      `"${name}" has no dates, so it cannot be lined up with other data.`,
      'Give it a column of dates.',
    );
  const dates = history.days.time;
  const known = asKnownAt(valuesOf(series), knowledgeTimes(dates, asset, series));
  const level = role === 'implied' ? impliedLevel(known) : known;
  if (!level.some(Number.isFinite)) {
    const range = (time: Float64Array) =>
      `${formatInstant(time[0], 'date')} to ${formatInstant(time[time.length - 1], 'date')}`;
    throw new InputError(
      `"${name}" matches no date of the data: it runs from ${range(series.time)}, and they from ${range(dates)}.`,
      'Choose a file of the same period.',
    );
  }
  const signals = role === 'implied' ? impliedSignals(level) : predictorSignals(level);
  return { aligned: { name, role, level, signals }, notes: coverageNotes(name, level, dates) };
}
