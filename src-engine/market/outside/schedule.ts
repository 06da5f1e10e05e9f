/** Puts lists of events on a market's clock, and works out the days on which it reacted to them. */
import { InputError } from '../../core/errors.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { FadingMean } from '../../numeric/fading-mean.ts';
import { median } from '../../numeric/statistics.ts';
import { EARNINGS, type EventList, type MarketEvent, plainSymbol, UNNAMED_KIND } from '../events.ts';
import type { DailyMeasures, MarketHistory } from '../history.ts';
import { DAY, MINUTE, zoneClock } from '../zone.ts';
import { type Close, closeOf, NEW_YORK_CLOSE } from './closing-times.ts';
import { firstAtLeast, type Outside, type ScheduledEvent } from './outside.ts';
import type { NamedSeries } from './predictors.ts';

export interface NamedEvents {
  name: string;
  list: EventList;
}

/** Reports come a quarter apart. Two entries within a few days are one report, as two vendors date it. */
const QUARTER_DAYS = [80, 100];
const SAME_REPORT = 6 * DAY;
/** An event this long before the next row fell into a hole in the data. */
export const LONGEST_WAIT = 5 * DAY;
/** What is left of one report's evidence on the time of day at the next, and the most that one report can give. */
const EVIDENCE_DECAY = 0.8;
const MOST_EVIDENCE = 2;
/** A day with this many times the usual variance has reacted, whatever earlier reports did. */
const PLAIN_REACTION = 8;

/** The symbol of a data set among those of a list: its own, its name, or a word of its name. */
export function matchSymbol(symbols: Set<string>, { name, series }: NamedSeries): string | undefined {
  const own = series.reading?.symbol;
  const words = own ? [own, own.split(/[.\s]/)[0]] : [name, ...name.split(/[\s_]+/), ...name.split(/[^\p{L}\p{N}]+/u)];
  return words.map(plainSymbol).find((word) => symbols.has(word));
}

function eventsFor({ name, list }: NamedEvents, asset: NamedSeries, notes: string[]): MarketEvent[] {
  const written = [...new Set(list.events.map(({ symbol }) => symbol))].filter((symbol) => symbol !== '');
  const symbols = new Set(written.map(plainSymbol));
  let match = matchSymbol(symbols, asset);
  if (match === undefined && symbols.size === 1 && !asset.series.reading?.symbol) {
    match = plainSymbol(written[0]);
    notes.push(`"${name}" holds events of ${written[0]} alone, and they are taken to be those of "${asset.name}".`);
  }
  const spellings = new Set(['', ...written.filter((symbol) => plainSymbol(symbol) === match)]);
  const events = list.events.filter(({ symbol }) => spellings.has(symbol));
  if (events.length > 0) return events;
  throw new InputError(
    `"${name}" has no event for the symbol ${asset.series.reading?.symbol ?? `in "${asset.name}"`}. Its symbols include ${written.slice(0, 5).join(', ')}.`,
    'Give the data set the name of its symbol, or choose another list of events.',
  );
}

/** Bare dates a quarter apart are a company's reports. */
function withReportsNamed(events: MarketEvent[]): MarketEvent[] {
  if (events.some(({ kind }) => kind !== UNNAMED_KIND)) return events;
  const spacing = median(Float64Array.from(events.slice(1), ({ date }, i) => (date - events[i].date) / DAY));
  return spacing >= QUARTER_DAYS[0] && spacing <= QUARTER_DAYS[1]
    ? events.map((event) => ({ ...event, kind: EARNINGS }))
    : events;
}

function scheduled(
  { date, symbol, kind, time }: MarketEvent,
  zone: string | null,
  close: Close | null,
): ScheduledEvent {
  const own = symbol !== '' || kind === EARNINGS;
  if (typeof time !== 'number')
    return { date, kind, own, instant: null, late: time === null && own ? null : time === 'after-close' };
  const ours = close ?? { ...NEW_YORK_CLOSE, ...(zone && zone !== 'UTC' && { zone }) };
  const instant = zoneClock(zone ?? ours.zone).toInstant(date + time * MINUTE);
  const local = zoneClock(ours.zone).toLocal(instant);
  const minutes = (local % DAY) / MINUTE;
  // A report at the bell comes after the close, while an expiry at the bell belongs to its day.
  return {
    date: local - (local % DAY),
    kind,
    own,
    instant,
    late: own ? minutes >= ours.minutes : minutes > ours.minutes,
  };
}

/** In order of date. Of two entries for one event the first stands, but takes the other's time of day if it has none. */
function distinct(schedule: ScheduledEvent[]): ScheduledEvent[] {
  const byKind = new Map<string, ScheduledEvent[]>();
  for (const event of schedule) {
    const kept = byKind.get(event.kind) ?? byKind.set(event.kind, []).get(event.kind) ?? [];
    const place = kept.findLastIndex(
      ({ date }) => Math.abs(date - event.date) < (event.kind === EARNINGS ? SAME_REPORT : DAY),
    );
    if (place < 0) kept.push(event);
    else if (kept[place].late === null && kept[place].date === event.date) kept[place] = event;
  }
  return [...byKind.values()].flat().sort((one, other) => one.date - other.date);
}

/** The events of the lists that concern this data set, of the wanted kinds or of all. */
export function scheduleOf(
  history: MarketHistory,
  asset: NamedSeries,
  lists: NamedEvents[],
  kinds: string[] | undefined,
): { schedule: ScheduledEvent[]; notes: string[] } {
  const { time } = history.days;
  const notes: string[] = [];
  const close = closeOf(asset.series);
  const all = lists.flatMap((named) => {
    const events = withReportsNamed(eventsFor(named, asset, notes));
    if (events.some(({ date }) => date >= time[0] && date <= time[time.length - 1] + 2 * 366 * DAY)) {
      return events.map((event) => scheduled(event, named.list.zone, close));
    }
    const [first, last] = [events[0], events[events.length - 1]].map(({ date }) => formatInstant(date, 'date'));
    throw new InputError(
      `"${named.name}" matches no date of the data: its events run from ${first} to ${last}.`,
      'Choose a list of the same period.',
    );
  });
  const present = [...new Set(all.map(({ kind }) => kind))];
  const wanted = kinds?.map((kind) => kind.trim().toLowerCase());
  const isKind = (kind: string, word: string) => kind === word || (!present.includes(word) && kind.startsWith(word));
  const stray = wanted?.find((word) => !present.some((kind) => isKind(kind, word)));
  if (stray !== undefined) {
    throw new InputError(
      `No event is of the kind "${stray}".`,
      present.length > 0 ? `Choose from ${present.slice(0, 30).join(', ')}.` : 'Add a list of events.',
    );
  }
  return { schedule: distinct(all.filter(({ kind }) => wanted?.some((word) => isKind(kind, word)) ?? true)), notes };
}

/** Each day's variance, most of all the night's, over its recent level. */
function surprisesOf({ variance, gapReturns }: DailyMeasures): Float64Array {
  const level = new FadingMean(25);
  return variance.map((open, day) => {
    const night = gapReturns[day] ** 2 || 0;
    const usual = level.value;
    level.add(Math.min(open + night, PLAIN_REACTION * usual || Infinity));
    return (night + open / 2) / usual;
  });
}

const logistic = (evidence: number): number => 1 / (1 + Math.exp(-evidence));

/**
 * Where a report has no time of day, the reaction comes on its date or the day after. The log ratio of those two days'
 * surprises is evidence on the company's habit, and fades over the next reports. Each day is judged when it ends.
 */
export function findReactions(
  days: DailyMeasures,
  schedule: ScheduledEvent[],
): Pick<Outside, 'reaction' | 'lateChance'> {
  const { time } = days;
  const reaction = new Float64Array(time.length);
  const lateChance = new Float64Array(time.length).fill(0.5);
  const surprises = schedule.some(({ own }) => own) ? surprisesOf(days) : reaction;
  let habit = 0;
  schedule.forEach(({ date, own, late }, index) => {
    const day = firstAtLeast(time.length, (row) => time[row], date + (late ? DAY : 0));
    if (!own || !(time[day] - date <= LONGEST_WAIT)) return;
    if (late !== null || time[day] > date) {
      reaction[day] = index + 1;
      if (late !== null)
        lateChance.fill(logistic((habit = EVIDENCE_DECAY * habit + (late ? 1 : -1) * MOST_EVIDENCE)), day);
      return;
    }
    const evidence = (later: number) =>
      Math.max(-MOST_EVIDENCE, Math.min(MOST_EVIDENCE, Math.log((later + 0.3) / (surprises[day] + 0.3)) || 0));
    // On the evening of the date, only its own surprise is known: a large one says that the report is out.
    const sofar = habit + Math.min(0.5, evidence(1.5)) - (surprises[day] > PLAIN_REACTION ? MOST_EVIDENCE : 0);
    lateChance[day] = logistic(sofar);
    if (sofar < 0) reaction[day] = index + 1;
    if (day + 1 === time.length) return;
    const seen = evidence(surprises[day + 1]);
    habit = EVIDENCE_DECAY * habit + seen;
    if (sofar >= 0 ? habit + seen > 0 : seen === MOST_EVIDENCE) reaction[day + 1] = index + 1;
    lateChance.fill(logistic(habit), day + 1);
  });
  return { reaction, lateChance };
}
