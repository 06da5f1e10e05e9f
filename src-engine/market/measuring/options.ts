import { z } from 'zod';
import { field } from '../../core/options.ts';
import { dayList, INTERVAL } from '../quality/corrections.ts';
import { HOUR, MINUTE } from '../zone.ts';

export const preparationOptions = z.strictObject({
  interval: field(z.string().regex(INTERVAL, 'write it as 30s, 5m or 1h, or as auto').default('auto'), {
    label: 'Sampling interval',
    help: 'The length of the returns behind daily variance, such as 30s, 5m or 1h; auto is five minutes, or one bar if that is longer.',
  }),
  priceBasis: field(z.enum(['close', 'average']).optional(), {
    label: 'Price of a bar',
    help: 'The price taken from each bar: the close, unless the model asks for the average of open and close, as Anzarut and Mena do.',
    choiceLabels: { close: 'Close', average: 'Average of open and close' },
    advanced: true,
  }),
  clean: field(z.boolean().default(true), {
    label: 'Replace bad prices',
    help: 'Replaces a price that stands far from its neighbours on both sides.',
    advanced: true,
  }),
  jumps: field(z.enum(['local', 'paper', 'none']).optional(), {
    label: 'Jump detection',
    help: "How jumps are found. By default a return is tested against the variance around it; with the average price, by Anzarut and Mena's rule.",
    choiceLabels: { local: 'Against local volatility', paper: 'Top 0.1% of slots, twice', none: 'None' },
    advanced: true,
  }),
  exclude: field(dayList, {
    label: 'Exclude days',
    help: 'Days whose moves are left out, such as 2024-03-01, or 2020-03-02..2020-03-31 for a period.',
    advanced: true,
  }),
  restore: field(dayList, {
    label: 'Restore days',
    help: 'Days that are used as written, even if they look like a split or another defect.',
    advanced: true,
  }),
});

export type PreparationOptions = z.infer<typeof preparationOptions>;

/** The milliseconds between sampled prices: never less than a bar, and by default whole bars. */
export function samplingInterval(text: string, barLength: number): number {
  const [, , count, unit = 'm'] = INTERVAL.exec(text) ?? [];
  if (count) return Math.max(barLength, Number(count) * ({ s: 1000, h: HOUR }[unit[0]] ?? MINUTE));
  return barLength > MINUTE ? Math.ceil((5 * MINUTE) / barLength) * barLength : 5 * MINUTE;
}

/** "5-minute", "30-second", "1-hour". */
export function describeInterval(interval: number): string {
  if (interval % HOUR === 0) return `${interval / HOUR}-hour`;
  return interval % MINUTE === 0 ? `${interval / MINUTE}-minute` : `${interval / 1000}-second`;
}
