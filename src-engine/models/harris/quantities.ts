import { formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import type { Facts } from '../../core/report.ts';
import type { MarketHistory } from '../../market/history.ts';
import { openMinutes } from '../../market/hours.ts';
import { type Gig, gigMeanLog } from '../../numeric/gig.ts';
import type { ParameterEstimate } from '../model.ts';
import { normalEstimate, type Quantity } from '../parameter-uncertainty.ts';
import type { ParameterDraws } from '../posterior.ts';
import type { PriceModel } from './price-model.ts';

/** Trading days as "12 minutes", "3.5 trading hours" or "18 days". */
export function formatSpan(days: number, history: MarketHistory): string {
  const minutes = days * openMinutes(history.market.sessions);
  if (days >= 1 || !history.slots) return `${formatNumber(days, days < 99.5 ? 2 : 3)} days`;
  return minutes < 90 ? `${formatNumber(minutes, 2)} minutes` : `${formatNumber(minutes / 60, 2)} trading hours`;
}

export function chainsOf<Parameters>(quantities: Quantity<Parameters>[], chains: Parameters[][]): ParameterDraws[] {
  return quantities.map((quantity) => ({
    ...quantity,
    chains: chains.map((chain) => Float64Array.from(chain, quantity.of)),
  }));
}

/** What every GIG-Harris model reports. */
export function harrisQuantities(history: MarketHistory): Quantity<{ alpha: number; law: Gig }>[] {
  const span = (days: number): string => formatSpan(days, history);
  return [
    {
      name: 'alpha',
      label: 'Jumps of the variance a day',
      of: ({ alpha }) => alpha,
      meaning: (alpha) => `a level lasts ${span(1 / alpha)} on average, so shocks halve in ${span(Math.LN2 / alpha)}`,
    },
    {
      name: 'lambda',
      label: 'GIG index',
      of: ({ law }) => law.lambda,
      meaning: (lambda) => `skews the levels towards rare ${lambda < 0 ? 'turbulent' : 'calm'} spells`,
    },
    {
      name: 'kappa',
      label: 'GIG concentration',
      of: ({ law }) => law.kappa,
      meaning: () => 'the smaller it is, the further levels stray from the typical one',
    },
    {
      name: 'eta',
      label: 'GIG scale (%² a day)',
      of: ({ law }) => law.eta,
      meaning: () => 'the scale of the levels; it trades off against lambda and kappa',
    },
    {
      name: 'typicalVolatility',
      label: 'Volatility (% a year)',
      of: ({ law }) => Math.sqrt(Math.exp(gigMeanLog(law)) * history.daysPerYear),
      meaning: (volatility) => `a typical level is ${formatNumber(volatility, 3)}% a year, without jumps`,
    },
  ];
}

export function driftEstimates({ drift, forecastDrift }: PriceModel): Record<string, ParameterEstimate> {
  if (!drift) return {};
  const shrunk = forecastDrift?.varMu === drift.varMu ? '' : '; forecasts shrink it towards 0';
  const verdict = (value: number, variance: number): string =>
    value ** 2 < 3.84 * variance ? '; it cannot be told from 0' : '';
  const { meanMu, varMu, meanBeta, varBeta } = drift;
  return {
    mu: normalEstimate(meanMu, varMu, `drift of the price in % a day${verdict(meanMu, varMu)}${shrunk}`),
    beta: normalEstimate(
      meanBeta,
      varBeta,
      `further drift for each %² of variance${verdict(meanBeta, varBeta)}${shrunk}`,
    ),
  };
}

export function headlineFacts(
  { alpha, typicalVolatility }: Record<string, ParameterEstimate>,
  { jumps }: PriceModel,
  history: MarketHistory,
  rowName: string,
): Facts['items'] {
  const { estimate, lower, upper } = typicalVolatility;
  return [
    {
      label: 'Typical volatility',
      value: `${formatNumber(estimate, 3)}% a year`,
      detail: `95% interval ${formatNumber(lower, 3)} to ${formatNumber(upper, 3)}`,
    },
    {
      label: 'A level lasts',
      value: formatSpan(1 / alpha.estimate, history),
      detail: `95% interval ${formatSpan(1 / alpha.upper, history)} to ${formatSpan(1 / alpha.lower, history)}`,
    },
    {
      label: 'Price jumps',
      value: formatFixed(jumps.variances.length),
      detail: `in ${formatNumber(100 * jumps.share, 2)}% of ${rowName}s; forecasts put them back`,
    },
  ];
}
