import { z } from 'zod';
import { field } from '../../core/options.ts';
import { bandLevels, eventKindsField, riskLevelsField, stepField } from '../../evaluation/fields.ts';
import { preparationOptions } from '../../market/prepare-history.ts';
import { VARIANCE_TARGETS } from '../../models/model.ts';

const SHARE_HINT = 'give a share between 0 and 1, such as 0.8';

export const backtestInput = z.strictObject({
  models: field(z.array(z.string()).min(1).optional(), {
    label: 'Models',
    help: 'The models to compare. Left out, the default model meets log-HAR, HAR and EWMA.',
  }),
  /** By model name. */
  options: z.record(z.string(), z.record(z.string(), z.unknown())).optional(),
  step: stepField,
  target: field(z.enum(VARIANCE_TARGETS).default('measured'), {
    label: 'Score against',
    help: 'The variance measured while the market is open, or the squared close-to-close returns, with GJR-GARCH as a second yardstick.',
    choiceLabels: { measured: 'Open hours', 'close-to-close': 'Close to close' },
  }),
  alsoAlone: field(z.boolean().default(false), {
    label: 'Also without predictors',
    help: 'Runs each model that uses predictors and events a second time without them, to show what they add.',
    advanced: true,
  }),
  eventKinds: eventKindsField,
  window: field(z.int().min(1).optional(), {
    label: 'Window',
    help: 'The days that each fit sees. Left out, 1,000, or two thirds of shorter data.',
    unit: 'days',
  }),
  horizons: field(z.array(z.int().min(1).max(2500)).min(1).max(12).optional(), {
    label: 'Horizons',
    help: 'For horizon h the target is the average variance over the next h steps. Left out, 1, 5 and 22 days, or one slot.',
    unit: 'steps',
  }),
  levels: field(bandLevels.optional(), {
    label: 'Bands',
    help: "The bands to check. Left out, 50 and 90, or the paper's six with a training share.",
    unit: '%',
    advanced: true,
  }),
  train: field(z.number().gt(0, SHARE_HINT).lt(1, SHARE_HINT).optional(), {
    label: 'Training share',
    help: 'Instead of a window, fits once on this share of the days and tests on the rest; Anzarut and Mena use 0.8.',
    advanced: true,
  }),
  expanding: field(z.boolean().default(false), {
    label: 'Expanding window',
    help: 'Keeps all earlier days in each fit, instead of rolling the window forward.',
    advanced: true,
  }),
  refit: field(z.int().min(1).optional(), {
    label: 'Refit every',
    help: 'Steps between fits. Left out, each model has its own pace.',
    unit: 'steps',
    advanced: true,
  }),
  testDays: field(z.int().min(1).optional(), {
    label: 'Test only the last',
    help: 'Forecasts only this many days at the end of the data.',
    unit: 'days',
    advanced: true,
  }),
  riskLevels: riskLevelsField,
  riskHorizon: field(z.int().min(1).max(250).default(1), {
    label: 'VaR horizon',
    help: 'The holding period of the value at risk that is tested.',
    unit: 'steps',
    advanced: true,
  }),
  draws: field(z.int().min(100).max(20_000).optional(), {
    label: 'Draws a forecast',
    help: 'The number of paths at each origin. More give sharper bands and take longer. Left out, 500, or more for bands beyond 99%.',
    advanced: true,
  }),
  ...preparationOptions.shape,
});

export type BacktestInput = z.infer<typeof backtestInput>;
