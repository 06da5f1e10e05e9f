/** What every task on an option chain is asked, and how it gets the chain analysed. */
import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { field } from '../../core/options.ts';
import { analyseChain, type ChainAnalysis, EXERCISE_STYLES } from '../../evaluation/options/chain-analysis.ts';
import { doubtsOf } from '../../evaluation/options/doubts.ts';
import { chooseSnapshot, type DatedChain } from '../../evaluation/options/snapshot.ts';
import { dateAtVenue } from '../../market/option-hours.ts';
import type { MarketSeries } from '../../market/series.ts';
import { DAY, zoneClock } from '../../market/zone.ts';
import type { Notes } from '../../reading/notes.ts';
import type { DatasetsByRole } from '../roles.ts';

/** A rate that is written below this is more likely a decimal than a percentage. */
const LARGEST_DECIMAL_RATE = 0.25;

export const rateField = z.number().min(-20).max(200);

export const chainInput = z.strictObject({
  asOf: field(z.string().trim().min(1).max(60).optional(), {
    label: 'As of',
    help: 'The date of the quotes, such as 2024-01-05, where the file does not tell or holds several. A time may follow.',
    advanced: true,
  }),
  spot: field(z.number().positive().optional(), {
    label: 'Spot',
    help: "The underlying's price. Left out, it comes from the file or from put-call parity.",
    advanced: true,
  }),
  rate: field(rateField.optional(), {
    label: 'Interest rate',
    help: 'Continuously compounded: 5 and 0.05 both mean 5% a year. Left out, it comes from put-call parity.',
    advanced: true,
  }),
  exercise: field(z.enum(EXERCISE_STYLES).optional(), {
    label: 'Exercise',
    help: 'Left out, it is told from the underlying and from how the quotes keep to put-call parity.',
    choiceLabels: { european: 'European', american: 'American' },
    advanced: true,
  }),
  smileDays: field(z.array(z.number().positive()).min(1).max(12).optional(), {
    label: 'Smiles at',
    help: 'Draws the smiles of the expiries nearest to these numbers of calendar days. Left out: 7, 30, 91 and 182.',
    unit: 'days',
  }),
});

export type ChainInput = z.infer<typeof chainInput>;

/** People write rates both in percent and as decimals. Where it could be either, the reading is stated. */
export function rateAsDecimal(written: number, name: string, notes: Notes): number {
  if (written === 0 || Math.abs(written) >= LARGEST_DECIMAL_RATE) return written / 100;
  notes.assumptions.add(
    `The ${name} ${written} is taken as a decimal, that is ${Number((100 * written).toPrecision(10))}% a year.`,
  );
  return written;
}

/** The date of each row: a daily one stands at its date, and an intraday one is dated on the market's clock. */
function dateOfRow({ time, frequency, market }: MarketSeries, row: number): number {
  return frequency === 'daily' ? time[row] : Math.floor(zoneClock(market.zone).toLocal(time[row]) / DAY) * DAY;
}

/** The last price of the chain's date, for a chain that has no spot and no parity to find one by. */
function spotFromPrices({ spot, forwards, quotes, time, venue }: DatedChain, prices: MarketSeries): number | undefined {
  if (spot !== null || forwards.length > 0 || quotes.some(({ type }) => type !== quotes[0].type)) return undefined;
  const date = dateAtVenue(time, venue);
  const row = prices.time.findLastIndex((instant, row) => instant <= time && dateOfRow(prices, row) <= date);
  return row >= 0 && dateOfRow(prices, row) === date ? prices.columns.close?.[row] || undefined : undefined;
}

/** The underlying's `prices` supply the date or the spot where the chain lacks them. */
export function analyseChains(
  { chain: chains = [] }: DatasetsByRole,
  input: ChainInput,
  notes: Notes,
  prices?: MarketSeries,
): ChainAnalysis {
  if (chains.length === 0)
    throw new InputError('No option chain was given.', 'Add a chain from a file, or choose one of the project.');
  const dated = prices?.dated ? prices : undefined;
  const chain = chooseSnapshot(
    chains.map(({ list }) => list),
    input.asOf,
    notes,
    dated && dateOfRow(dated, dated.time.length - 1),
  );
  const rate = input.rate === undefined ? undefined : rateAsDecimal(input.rate, 'interest rate', notes);
  const spot = input.spot ?? (dated && spotFromPrices(chain, dated));
  const analysis = analyseChain(chain, { spot, rate, exercise: input.exercise });
  for (const doubt of doubtsOf(analysis)) notes.warnings.add(doubt);
  return analysis;
}
