import { formatInstant } from '../../core/wording/instants.ts';
import type { ChainAnalysis, ExpiryAnalysis } from '../../evaluation/options/chain-analysis.ts';
import { lacksWings, thirtyDayDoubt } from '../../evaluation/options/doubts.ts';
import { discountOf } from '../../evaluation/options/forwards.ts';
import { annualised } from '../../evaluation/options/thirty-day.ts';
import { zoneOfVenue } from '../../market/option-hours.ts';
import type { Notes } from '../../reading/notes.ts';
import { chainHeadline, expiriesTable, termSection } from '../../reports/options/chain.ts';
import { expiriesToShow, smileSections, surfaceExport } from '../../reports/options/smiles.ts';
import type { Task } from '../task.ts';
import { analyseChains, type ChainInput, chainInput } from './chain-input.ts';

/** Volatilities are in percent a year of 365 calendar days. */
export interface ExpirySummary {
  expiry: string;
  /** Calendar days to settlement, with their fraction. */
  days: number;
  forward: number;
  atTheMoney: number;
  modelFree: number;
  /** The strikes stop too soon, so `modelFree` is too low. */
  truncated: boolean;
  discount: number;
  /** In percent a year, continuously compounded. */
  rate: number;
  settles: 'open' | 'close';
  quotes: number;
}

export interface ChainSummary extends Pick<ChainAnalysis, 'underlying' | 'spot' | 'exercise' | 'quotes' | 'leftOut'> {
  asOf: string;
  /** `YYYY-MM-DD HH:MM` in `zone`. */
  quotedAt: string;
  zone: string;
  thirtyDay: number;
  thirtyDayAtTheMoney: number;
}

export interface ImpliedSummary extends ChainSummary {
  expiries: ExpirySummary[];
  assumptions: string[];
  warnings: string[];
}

export function summariseExpiry(expiry: ExpiryAnalysis): ExpirySummary {
  const { date, days, forward, atTheMoney, modelFree, rate, atOpen, quotes } = expiry;
  return {
    expiry: formatInstant(date, 'date'),
    days,
    forward,
    atTheMoney: annualised(atTheMoney, days),
    modelFree: annualised(modelFree, days),
    truncated: lacksWings(expiry),
    discount: discountOf(expiry),
    rate: 100 * rate,
    settles: atOpen ? 'open' : 'close',
    quotes,
  };
}

export function summariseChain({
  underlying,
  date,
  time,
  venue,
  spot,
  thirtyDay,
  exercise,
  quotes,
  leftOut,
}: ChainAnalysis): ChainSummary {
  const zone = zoneOfVenue(venue);
  return {
    asOf: formatInstant(date, 'date'),
    spot,
    thirtyDay: thirtyDay.modelFree,
    thirtyDayAtTheMoney: thirtyDay.atTheMoney,
    underlying,
    quotedAt: formatInstant(time, 'dateTime', zone),
    zone,
    exercise,
    quotes,
    leftOut,
  };
}

export const impliedTask: Task<ChainInput, ImpliedSummary> = {
  name: 'implied',
  label: 'Implied volatility',
  view: 'options',
  roles: ['chain'],
  reportRank: 4,
  input: chainInput,
  run(input, { datasets }) {
    const notes: Notes = { assumptions: new Set(), warnings: new Set() };
    const analysis = analyseChains(datasets, input, notes);
    const { expiries } = analysis;
    const chain = summariseChain(analysis);
    const warnings = [...notes.warnings, thirtyDayDoubt(analysis)].filter((warning) => warning !== undefined);
    const shown = expiriesToShow(expiries, input.smileDays).map((expiry) => ({ expiry }));
    return {
      title: `Implied volatility of ${chain.underlying || datasets.chain?.[0].name}, ${chain.asOf}`,
      summary: { ...chain, expiries: expiries.map(summariseExpiry), assumptions: [...notes.assumptions], warnings },
      report: {
        headline: chainHeadline(analysis),
        warnings,
        sections: [termSection(analysis), ...smileSections(shown)],
      },
      exports: [expiriesTable(expiries), surfaceExport(expiries)],
    };
  },
};
