import { z } from 'zod';
import { field } from '../../core/options.ts';

const chains = field(z.int().min(2).max(16).default(4), {
  label: 'Chains',
  help: 'Independent runs of the sampler, which are compared to see whether it has settled.',
  advanced: true,
});

function iterations(count: number): z.ZodDefault<z.ZodInt> {
  return field(z.int().min(50).max(20_000).default(count), {
    label: 'Draws per chain',
    help: 'More draws give steadier intervals and take longer.',
  });
}

const periodicity = field(z.boolean().default(true), {
  label: 'Intraday pattern',
  help: 'Takes the pattern of the time of day and the weekday out before fitting slots, and puts it back into forecasts.',
});

function hiddenOptions(defaults: { iterations: number; gridLevels: number; latestSteps: number }) {
  return z.strictObject({
    iterations: iterations(defaults.iterations),
    periodicity,
    chains,
    resolution: field(z.enum(['auto', 'day', '15m']).default('auto'), {
      label: 'Forecast days from',
      help: 'Slots can forecast the next day better, but forget within days; they are the default only for under 60 days of data.',
      choiceLabels: { auto: 'Whichever suits the data', day: 'Daily variance', '15m': '15-minute slots' },
      advanced: true,
    }),
    gridLevels: field(z.int().min(16).max(512).default(defaults.gridLevels), {
      label: 'Grid levels',
      help: 'How many values the hidden variance can take; results should not move when this is doubled.',
      advanced: true,
    }),
    latestSteps: field(z.int().min(100).max(10_000_000).default(defaults.latestSteps), {
      label: 'Latest steps',
      help: 'Only this many of the latest days or slots are fitted, which bounds the time on very long histories.',
      advanced: true,
    }),
  });
}

export const harrisOptions = hiddenOptions({ iterations: 600, gridLevels: 64, latestSteps: 100_000 });
export const harrisLongOptions = hiddenOptions({ iterations: 600, gridLevels: 24, latestSteps: 10_000 });
export type HiddenOptions = z.infer<typeof harrisOptions>;

export const harrisPaperOptions = z.strictObject({
  iterations: iterations(600),
  periodicity,
  chains,
  tolerance: field(z.number().min(0).max(1).default(1e-5), {
    label: 'Tolerance for no jump',
    help: 'Neighbouring variances that differ by less than this share of the mean variance count as one value.',
    advanced: true,
  }),
  jumpRate: field(z.enum(['corrected', 'printed']).default('corrected'), {
    label: 'Jump rate',
    help: 'The printed sampler takes the observed changes for all the jumps, so its rate cannot pass the sampling rate.',
    choiceLabels: { corrected: 'Allow for unseen jumps', printed: 'As printed' },
    advanced: true,
  }),
});
export type PaperOptions = z.infer<typeof harrisPaperOptions>;
