import { z } from 'zod';
import { field } from '../../core/options.ts';
import { bandLevels, USUAL_LEVELS } from '../fields.ts';

export const harrisPathOptions = z.strictObject({
  marginal: field(z.enum(['auto', 'gig', 'log-normal', 'normal', 'discrete']).default('auto'), {
    label: 'Marginal law Q',
    help: 'By default discrete if a few values recur, GIG if all are positive, and normal otherwise.',
    choiceLabels: {
      auto: 'From the values',
      gig: 'GIG',
      'log-normal': 'Log-normal',
      normal: 'Normal',
      discrete: 'Discrete',
    },
  }),
  spacing: field(z.number().min(1e-9).max(1e6).optional(), {
    label: 'Time between rows',
    help: 'Left out, dated rows keep their own times, which may be irregular, and undated rows are a day apart.',
    unit: 'days',
  }),
  horizon: field(z.number().min(1e-9).max(1e9).optional(), {
    label: 'Horizon',
    help: 'How far ahead the bands reach; by default six usual waits for a jump.',
    unit: 'days',
  }),
  levels: field(bandLevels.default(USUAL_LEVELS), { label: 'Bands', help: 'The levels of the HPD bands.', unit: '%' }),
  tolerance: field(z.number().min(0).default(0), {
    label: 'Tolerance for no jump',
    help: 'Neighbouring values that differ by no more than this count as one.',
    advanced: true,
  }),
  iterations: field(z.int().min(50).max(20_000).default(500), {
    label: 'Draws per chain',
    help: 'More draws give steadier intervals and take longer.',
    advanced: true,
  }),
  path: field(z.int().min(1).default(1), {
    label: 'Path',
    help: 'Which path of a simulation, counted from 1.',
    advanced: true,
  }),
});

export type HarrisPathOptions = z.infer<typeof harrisPathOptions>;
