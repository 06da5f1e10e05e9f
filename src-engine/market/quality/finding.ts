import { z } from 'zod';

export const FINDING_TITLES = {
  reading: 'Reading the file',
  'missing-code': 'Missing-value code',
  unit: 'Unit of returns',
  levels: 'Levels near zero',
  'closed-days': 'Rows on closed days',
  adjustment: 'Adjusted close',
  split: 'Split or change of unit',
  'large-move': 'Large move',
  roll: 'Futures roll',
  'bad-close': 'Doubtful close',
  bars: 'Defective bars',
  unfinished: 'Unfinished last row',
  tick: 'Coarse tick',
  spacing: 'Spacing of the rows',
  hole: 'Hole in the data',
  hours: 'Trading hours',
  clock: 'Clock of the file',
  calendar: 'Calendar',
  cleaning: 'Cleaning',
  choice: 'Your choice',
};

export type FindingKind = keyof typeof FINDING_TITLES;

const days = z.array(z.string()).optional();

const offer = z.object({
  label: z.string(),
  input: z.object({
    exclude: days,
    restore: days,
    reset: days,
    interval: z.string().optional(),
    unit: z.enum(['decimal', 'percent']).optional(),
    changes: z.enum(['percent', 'points']).optional(),
  }),
});

export const findingShape = z.object({
  kind: z.enum(Object.keys(FINDING_TITLES) as [FindingKind]),
  /** Whether it stands beside every result. Otherwise the Data view alone shows it. */
  warns: z.boolean(),
  /** The days concerned, as `YYYY-MM-DD`; row numbers from 1 in data without dates. */
  dates: z.array(z.string()),
  /** What was found, what was done and what the user can do about it, in whole sentences. */
  found: z.string(),
  done: z.string().optional(),
  cure: z.string().optional(),
  /** The other way to treat it, as an input of the `correct` task. */
  otherwise: offer.optional(),
  /** Where the reader had to guess, the input that confirms its guess. */
  confirm: offer.optional(),
});

/** Something in the data that bears on the results. */
export type Finding = z.infer<typeof findingShape>;

export function describeFinding({ found, done, cure }: Finding): string {
  return [found, done, cure].filter(Boolean).join(' ');
}

export function warningsAmong(findings: Finding[]): string[] {
  return [...new Set(findings.filter(({ warns }) => warns).map(describeFinding))];
}

/** A finding that is one piece of text and concerns no day in particular. */
export function plainWarning(kind: FindingKind, found: string): Finding {
  return { kind, warns: true, dates: [], found };
}

const MOST_LISTED = 4;

/** "on 2024-01-02 and 2024-01-03", or "from 2020-01-02 to 2024-01-03" for many. */
export function whenOf(dates: string[]): string {
  const names = dates.map((date) => (date.includes('-') ? date : `row ${date}`));
  const last = names[names.length - 1];
  if (names.length > MOST_LISTED) return `from ${names[0]} to ${last}`;
  return names.length > 1 ? `on ${names.slice(0, -1).join(', ')} and ${last}` : `on ${last}`;
}
