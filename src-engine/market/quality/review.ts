import { InputError } from '../../core/errors.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { tradingDay } from '../hours.ts';
import { searchTime } from '../search-time.ts';
import type { MarketSeries } from '../series.ts';
import { DAY, zoneClock } from '../zone.ts';
import type { Corrections } from './corrections.ts';
import type { Finding } from './finding.ts';

/** A defect that was mended is worth a warning if it touches this share of the rows, ten of the last year's or one of the last month's. */
const NOTABLE_SHARE = 0.1;
const [MONTH, YEAR] = [22, 250];

/** The trading day of a row, at 00:00 UTC. */
export function tradingDateOf({ time, frequency, market, stamp, barLength }: MarketSeries, row: number): number {
  if (frequency === 'daily') return time[row];
  const start = time[row] - (stamp === 'end' ? barLength : 0);
  return tradingDay(zoneClock(market.zone).toLocal(start), market.sessions);
}

interface DayRange {
  first: number;
  last: number;
  verdict: 'exclude' | 'restore';
}

/** Collects the findings about one series, and tells the checks where the user has overruled them. */
export class Review {
  readonly findings: Finding[] = [];
  readonly corrections: Corrections;
  private readonly series: MarketSeries;
  /** The shortest first, since a single day overrules a period around it. */
  private readonly ranges: DayRange[];

  constructor(series: MarketSeries, corrections: Corrections) {
    this.series = series;
    this.corrections = corrections;
    this.ranges = (['exclude', 'restore'] as const)
      .flatMap((verdict) => (corrections[verdict] ?? []).map((text) => ({ ...this.rangeOf(text), verdict })))
      .sort((a, b) => a.last - a.first - (b.last - b.first));
  }

  /** A day, or two with `..` between them. */
  rangeOf(text: string): { first: number; last: number } {
    const { dated, time } = this.series;
    const dateOf = (day: string): number =>
      dated ? Date.parse(day.includes('-') ? day : '') : (time[Number(day) - 1] ?? NaN);
    const [first, last = first] = text.split('..').map(dateOf);
    if (first <= last) return { first, last };
    const form = dated ? 'Write a day as 2024-03-01' : 'These data have no dates, so give a row number';
    throw new InputError(`"${text}" names no day of these data.`, `${form}, and a period as FIRST..LAST.`);
  }

  private verdictOn(date: number): DayRange['verdict'] | undefined {
    if (this.ranges.length === 0) return undefined;
    return this.ranges.find(({ first, last }) => date >= first && date <= last)?.verdict;
  }

  isExcluded(date: number): boolean {
    return this.verdictOn(date) === 'exclude';
  }

  isRestored(date: number): boolean {
    return this.verdictOn(date) === 'restore';
  }

  /** `YYYY-MM-DD`, or the row's number in data without dates. */
  nameOf(date: number): string {
    return this.series.dated ? formatInstant(date, 'date') : String(searchTime(this.series.time, date) + 1);
  }

  namesOf(dates: number[]): string[] {
    return dates.map((date) => this.nameOf(date));
  }

  /** Ascending dates as an input of `exclude` or `restore`, with successive rows joined into periods. */
  periodsOf(dates: number[]): string[] {
    const { time, frequency } = this.series;
    const follows = (index: number): boolean =>
      frequency === 'daily'
        ? time[searchTime(time, dates[index]) - 1] === dates[index - 1]
        : dates[index] - dates[index - 1] <= 3 * DAY;
    const periods: string[] = [];
    for (let first = 0, last = 0; first < dates.length; first = ++last) {
      while (last + 1 < dates.length && follows(last + 1)) last++;
      periods.push(this.namesOf(last > first ? [dates[first], dates[last]] : [dates[first]]).join('..'));
    }
    return periods;
  }

  /** The offer to use these days as they are written. */
  restoring(dates: number[], label = 'Use as written'): Finding['otherwise'] {
    return { label, input: { restore: this.periodsOf(dates) } };
  }

  excluding(dates: number[], label = 'Exclude'): Finding['otherwise'] {
    return { label, input: { exclude: this.periodsOf(dates) } };
  }

  /** Whether a defect on these ascending days of a daily series is widespread or recent enough for a warning. */
  isNotable(dates: number[]): boolean {
    const { time } = this.series;
    const amongLast = (rows: number): number => dates.filter((date) => date >= (time.at(-rows) ?? time[0])).length;
    return dates.length > NOTABLE_SHARE * time.length || amongLast(YEAR) >= 10 || amongLast(MONTH) >= 1;
  }

  add(finding: Finding): void {
    this.findings.push(finding);
  }
}
