import { z } from 'zod';
import { field } from '../../core/options.ts';
import { STEPS } from '../../market/history.ts';
import { preparationOptions } from '../../market/prepare-history.ts';

export const roughnessOptions = z.strictObject({
  of: field(z.enum(['value', 'log-variance']).optional(), {
    label: 'Roughness of',
    help: 'By default log variance where the data measure it (intraday prices, daily ranges, realized variance), else the column as it stands.',
    choiceLabels: { value: 'The value as it stands', 'log-variance': 'Log variance' },
  }),
  alpha0: field(z.number().gt(-0.5).lt(0.5).default(0), {
    label: 'Test α₀',
    help: 'The α of the null hypothesis. At 0 the series is as rough as Brownian motion.',
    advanced: true,
  }),
  power: field(z.number().min(0.1).max(8).default(2), {
    label: 'Power p',
    help: 'Of the variations. 2 is the most precise for Gaussian shocks; lower powers resist spikes.',
    advanced: true,
  }),
  step: field(z.enum(STEPS).optional(), {
    label: 'Step',
    help: 'For log variance: of days or, by default only under 20 days, of 15-minute slots with their pattern taken out.',
    choiceLabels: { day: 'Day', '15m': '15 minutes' },
    advanced: true,
  }),
  period: field(z.int().min(2).optional(), {
    label: 'Seasonal period',
    help: 'Takes out a pattern that repeats after this many observations, such as the week of electricity prices.',
    unit: 'observations',
    advanced: true,
  }),
  lags: field(z.int().min(3).max(200).optional(), {
    label: 'Lags of the noise-robust fit',
    help: 'By default the cube root of the number of observations, from 6 to 30.',
    advanced: true,
  }),
  level: field(z.number().min(50).max(99.9).default(95), {
    label: 'Confidence',
    help: 'Of the intervals and the band.',
    unit: '%',
    advanced: true,
  }),
  ...preparationOptions.shape,
});

export type RoughnessOptions = z.infer<typeof roughnessOptions>;
