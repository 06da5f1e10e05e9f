/** Gives local time minus UTC at an instant, in milliseconds. */
export type OffsetLookup = (instant: number) => number;

// No zone has changed its clocks twice within a week, so the two ends of a week tell whether it holds a change.
const WEEK = 7 * 86_400_000;

interface WeekOffsets {
  before: number;
  after: number;
  change: number;
}

const lookups = new Map<string, OffsetLookup>([['UTC', () => 0]]);

function uncachedLookup(zone: string): OffsetLookup {
  const format = new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset' });
  return (instant) => {
    const match = /GMT([+−-])(\d+):?(\d+)?:?(\d+)?/.exec(format.format(instant));
    if (!match) return 0;
    const [, sign, hours, minutes = 0, seconds = 0] = match;
    return (sign === '+' ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  };
}

function offsetsOfWeek(start: number, lookUp: OffsetLookup): WeekOffsets {
  const before = lookUp(start);
  const after = lookUp(start + WEEK);
  let early = start;
  let change = start + WEEK;
  while (before !== after && change - early > 1000) {
    const middle = early + 1000 * Math.floor((change - early) / 2000);
    if (lookUp(middle) === before) early = middle;
    else change = middle;
  }
  return { before, after, change };
}

function cachedLookup(zone: string): OffsetLookup {
  const lookUp = uncachedLookup(zone);
  const weeks = new Map<number, WeekOffsets>();
  return (instant) => {
    if (!Number.isFinite(instant)) return NaN;
    const index = Math.floor(instant / WEEK) | 0;
    let week = weeks.get(index);
    if (!week) weeks.set(index, (week = offsetsOfWeek(index * WEEK, lookUp)));
    return instant < week.change ? week.before : week.after;
  };
}

/** The offsets of an IANA zone. Intl is asked about each week once. Throws a RangeError for an unknown zone. */
export function zoneOffsets(zone: string): OffsetLookup {
  let lookup = lookups.get(zone);
  if (!lookup) lookups.set(zone, (lookup = cachedLookup(zone)));
  return lookup;
}
