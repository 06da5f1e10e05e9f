import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { field } from '../../core/options.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { forwardOf } from '../../evaluation/options/black.ts';
import { requireCloses } from '../../evaluation/options/matching.ts';
import { POSITION_TYPES, type Valuation, valueContract } from '../../evaluation/options/valuation.ts';
import { nextTradingDay } from '../../market/calendar.ts';
import type { MarketHistory } from '../../market/history.ts';
import { prepareHistory } from '../../market/prepare-history.ts';
import { DAY } from '../../market/zone.ts';
import { parseWrittenMoment } from '../../reading/chain/times.ts';
import { type Notes, quote } from '../../reading/notes.ts';
import { valuationReport } from '../../reports/options/valuation.ts';
import { simulateFor } from '../modelling/forecasting.ts';
import { INFORMING_ROLES } from '../modelling/outside-inputs.ts';
import { requireDataset } from '../resources.ts';
import type { Task } from '../task.ts';
import { unknownReportWarnings } from './beside-forecast.ts';
import { rateAsDecimal, rateField } from './chain-input.ts';
import { dailyForecast, forecastSettings } from './forecast-settings.ts';

const [USUAL_DAYS, MOST_DAYS] = [22, 1000];
const FEW_PATHS =
  "Too few paths pass the strike to value it by them, so Black's formula at the expected variance is used. That understates the worth of a move so large. Ask for more paths.";

const priceInput = forecastSettings.extend({
  type: field(z.enum(POSITION_TYPES).default('straddle'), {
    label: 'Type',
    help: 'A straddle is a call and a put of one strike.',
    choiceLabels: { call: 'Call', put: 'Put', straddle: 'Straddle' },
  }),
  strike: field(z.number().positive().optional(), { label: 'Strike', help: 'Left out, it is the forward.' }),
  expiry: field(z.string().trim().min(1).max(60).optional(), {
    label: 'Expiry',
    help: `A date such as 2026-01-16, or a number of trading days. Left out, ${USUAL_DAYS} days.`,
  }),
  rate: field(rateField.default(0), {
    label: 'Rate',
    help: 'The interest rate, continuously compounded: 5 and 0.05 both mean 5% a year.',
  }),
  dividendYield: field(rateField.default(0), {
    label: 'Dividend yield',
    help: 'Written as the rate is. For a currency, the foreign rate.',
  }),
  spot: field(z.number().positive().optional(), {
    label: 'Spot',
    help: "The underlying's price. Left out, it is the last close.",
    advanced: true,
  }),
});

type PriceInput = z.infer<typeof priceInput>;

export interface PriceSummary extends Valuation, Pick<PriceInput, 'type'> {
  model: string;
  origin: string;
  expiry: string;
  tradingDays: number;
  spot: number;
  forward: number;
  strike: number;
  assumptions: string[];
  warnings: string[];
}

function tradingDaysTo(expiry: string, { days, market }: MarketHistory): number {
  const origin = days.time[days.time.length - 1];
  let count = Number(expiry);
  if (!/^\d{1,4}$/.test(expiry)) {
    const last = parseWrittenMoment(expiry)?.date;
    if (last === undefined)
      throw new InputError(
        `The expiry ${quote(expiry)} is not understood.`,
        'Write a date as 2026-01-16, or give a number of trading days.',
      );
    count = 0;
    for (let date = nextTradingDay(origin, market); date <= last && count <= MOST_DAYS; count++)
      date = nextTradingDay(date, market);
  }
  if (count >= 1 && count <= MOST_DAYS) return count;
  throw new InputError(
    `The expiry must lie 1 to ${MOST_DAYS} trading days after ${formatInstant(origin, 'date')}, when the prices end.`,
    'Choose another.',
  );
}

export const priceOptionTask: Task<PriceInput, PriceSummary> = {
  name: 'price-option',
  label: 'Option value',
  view: 'options',
  onDataset: true,
  roles: INFORMING_ROLES,
  command: {
    description: 'Value a European call, put or straddle under the forecast, with its Greeks. It needs no chain.',
    example: 'price-option ibm.csv --type put --strike 150 --expiry 2026-01-16 --rate 4',
    earlierRun: "Forecast from this fit of the project's, instead of fitting afresh.",
    modelOptions: 'one',
  },
  input: priceInput,
  async run(input, resources, context) {
    const notes: Notes = { assumptions: new Set(), warnings: new Set() };
    const { name, series } = requireDataset(resources);
    const { history } = prepareHistory(series, input);
    requireCloses(history);
    const spot = input.spot ?? history.days.close.findLast(Number.isFinite);
    if (spot === undefined) throw new InputError('These data hold returns but no prices.', 'Give the spot price.');
    const tradingDays = tradingDaysTo(input.expiry ?? String(USUAL_DAYS), history);
    const { model, paths, warnings } = await simulateFor(dailyForecast(input, tradingDays), resources, context);
    if (!paths.returns)
      throw new InputError('These data have too few returns to simulate prices from.', 'Import a longer history.');

    const [origin, expiry] = [paths.timeline.times[paths.origin - 1], paths.future.time[tradingDays - 1]];
    const rate = rateAsDecimal(input.rate, 'interest rate', notes);
    const dividendYield = rateAsDecimal(input.dividendYield, 'dividend yield', notes);
    const market = { spot, rate, dividendYield, years: (expiry - origin) / DAY / 365 };
    const forward = forwardOf(market);
    const contract = { ...market, type: input.type, strike: input.strike ?? forward, tradingDays };
    const expectedDeviation = Math.sqrt(paths.terms[tradingDays - 1].mean * tradingDays) / 100;
    const valuation = valueContract(contract, paths.returns[tradingDays - 1], expectedDeviation);
    const allWarnings = [
      ...(Number.isNaN(valuation.standardError) ? [FEW_PATHS] : []),
      ...unknownReportWarnings(paths),
      ...warnings,
    ];
    const dates = { origin: formatInstant(origin, 'date'), expiry: formatInstant(expiry, 'date') };
    const { type, strike } = contract;
    return {
      title: `Value of a ${type} on ${name}, expiring ${dates.expiry}`,
      summary: {
        model: model.name,
        ...dates,
        tradingDays,
        type,
        spot,
        forward,
        strike,
        ...valuation,
        assumptions: [...notes.assumptions],
        warnings: allWarnings,
      },
      report: valuationReport(contract, valuation, expiry, allWarnings),
    };
  },
};
