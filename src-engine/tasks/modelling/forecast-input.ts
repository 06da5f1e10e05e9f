import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { field } from '../../core/options.ts';
import { bandLevels, riskLevelsField, USUAL_LEVELS } from '../../evaluation/fields.ts';
import { SCALES } from '../../evaluation/scale.ts';
import { fitInput } from './fitting.ts';
import { parametersInput } from './given-parameters.ts';

const USUAL_DRAWS = 10_000;

/** Upper limit on steps × paths, which bounds the memory at about 40 MB for each quantity. */
const MOST_VALUES = 5_000_000;

const thresholds = z.array(z.number().positive()).max(12).optional();
const { model, options, step, ...preparation } = fitInput.shape;

export const forecastInput = z.strictObject({
  model,
  options,
  parameters: parametersInput,
  step,
  horizon: field(z.int().min(1).max(2500).default(22), {
    label: 'Horizon',
    help: 'How many steps to forecast.',
    unit: 'steps',
  }),
  levels: field(bandLevels.default(USUAL_LEVELS), {
    label: 'Bands',
    help: 'The probability that each band holds.',
    unit: '%',
  }),
  scale: field(z.enum(SCALES).default('volatility'), {
    label: 'Scale',
    help: 'Annualised volatility in percent, or variance in percent squared a day. Bands are the shortest on the scale shown.',
    choiceLabels: { volatility: 'Annualised volatility', variance: 'Daily variance' },
    advanced: true,
  }),
  position: field(
    z
      .number()
      .refine((value) => value !== 0, 'it must not be 0')
      .default(100_000),
    {
      label: 'Position',
      help: 'The value of the position whose risk is shown, in money; for a level in points, what one point gains. Negative for a short one.',
    },
  ),
  reportDates: field(z.array(z.string()).max(40).optional(), {
    label: 'Report dates',
    help: 'Dates of earnings reports, such as 2026-01-29. Add /BMO for one before the open, or /AMC for one after the close.',
    advanced: true,
  }),
  riskLevels: riskLevelsField,
  volatilityAbove: field(thresholds, {
    label: 'Chance of volatility above',
    help: 'Gives the chance that volatility passes each of these levels, on the scale shown.',
    advanced: true,
  }),
  pricePasses: field(z.array(z.number()).max(12).optional(), {
    label: 'Chance that the price passes',
    help: 'Gives the chance that the price rises above, or falls below, each of these levels.',
    advanced: true,
  }),
  draws: field(z.int().min(200).max(200_000).optional(), {
    label: 'Simulated paths',
    help: 'The number of simulated paths. More give smoother bands and tails. Left out, 10,000, or fewer at very long horizons.',
    advanced: true,
  }),
  allPaths: field(z.boolean().default(false), {
    label: 'Keep all paths',
    help: 'Stores every simulated path for export, which takes megabytes. Otherwise a small sample is kept.',
    advanced: true,
  }),
  list: field(z.string().trim().min(1).max(200).optional(), {
    label: 'Watchlist',
    help: "The list whose fit and common volatility to use. Left out, the last one to have forecast the symbol's present data.",
    advanced: true,
  }),
  pool: field(z.boolean().default(true), {
    label: 'Follow the watchlist',
    help: "Gives the same forecast as the symbol's row in a watchlist. Off, the symbol is fitted alone.",
    advanced: true,
  }),
  ...preparation,
});

export type ForecastInput = z.infer<typeof forecastInput>;

export function drawCountOf({ draws, horizon }: ForecastInput): number {
  const most = Math.floor(MOST_VALUES / horizon);
  if (draws === undefined || draws <= most) return draws ?? Math.min(USUAL_DRAWS, most);
  throw new InputError(
    `${draws} paths of ${horizon} steps would take too much memory.`,
    `Ask for at most ${most} paths.`,
  );
}
