/** Results are never edited, so a fit of format 1 takes today's shape as it is read. */

// Format 1 knew its covariates by their places in these two lists.
const CALENDAR_NAMES = [
  'monday',
  'tuesday',
  'wednesday',
  'thursday',
  'friday',
  'saturday',
  'sunday',
  'afterHoliday',
  'usHoliday',
  'usHalfDay',
  'beforeUsHoliday',
  'yearEnd',
  'monthStart',
  'monthEnd',
];
const MARKET_NAMES = ['leverage', 'returnSize', 'overnight', 'downside', 'jumps', 'quarticity', 'lateDay'];

interface Format1Plan {
  calendar: boolean;
  market: { term: number }[];
}

function isPlan(key: string, value: unknown): value is Format1Plan {
  const { calendar, market } = (value ?? {}) as Partial<Format1Plan>;
  return key === 'plan' && typeof calendar === 'boolean' && Array.isArray(market);
}

/** A reviver for the JSON of a stored state. */
export function fromFormat1(key: string, value: unknown): unknown {
  if (!isPlan(key, value)) return value;
  const market = value.market.map(({ term, ...scaling }) => ({ name: MARKET_NAMES[term], ...scaling }));
  return { ...value, calendar: value.calendar ? CALENDAR_NAMES : [], market };
}
