import { z } from 'zod';

const MOST_DAYS = 20_000;
const isDate = (text: string): boolean => z.iso.date().safeParse(text).success;

/** An optional list of `YYYY-MM-DD`. */
export function dateList(most: number): z.ZodOptional<z.ZodArray<z.ZodString>> {
  return z.array(z.string().refine(isDate, 'write each date as YYYY-MM-DD')).max(most).optional();
}

const isDay = (text: string): boolean => isDate(text) || /^[1-9]\d{0,6}$/.test(text);

/** Days by date, or by row number from 1 in data without dates, and periods as `FIRST..LAST`. */
export const dayList = z
  .array(
    z
      .string()
      .refine(
        (text) => text.split('..').length <= 2 && text.split('..').every(isDay),
        'write a day as YYYY-MM-DD and a period as FIRST..LAST',
      ),
  )
  .max(MOST_DAYS)
  .optional();

export const INTERVAL = /^(auto|([1-9]\d{0,4}) ?(s|sec|m|min|h)?)$/;

export const correctionsShape = z.object({
  /** Days whose moves are left out. */
  exclude: dayList,
  /** Days that are used as written, whatever the checks find. */
  restore: dayList,
  /** The sampling interval that `auto` stands for. */
  interval: z.string().regex(INTERVAL).optional(),
  /** The user gave the trading hours, so they are never widened. */
  fixedHours: z.boolean().optional(),
});

export type Corrections = z.infer<typeof correctionsShape>;

/** The days of `later` are added to those of `earlier`, and overrule them. */
export function mergeCorrections(earlier: Corrections = {}, later: Corrections): Corrections {
  const merged = (own: 'exclude' | 'restore', opposite: 'exclude' | 'restore'): string[] => {
    const kept = (earlier[own] ?? []).filter((day) => !later[opposite]?.includes(day));
    return [...new Set([...kept, ...(later[own] ?? [])])].sort();
  };
  return {
    exclude: merged('exclude', 'restore'),
    restore: merged('restore', 'exclude'),
    interval: later.interval ?? earlier.interval,
    fixedHours: later.fixedHours ?? earlier.fixedHours,
  };
}
