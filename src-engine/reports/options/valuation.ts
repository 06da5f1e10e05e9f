import type { Facts, Figure, Report } from '../../core/report.ts';
import { dateInWords } from '../../core/wording/instants.ts';
import { formatCount, formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import { blackValue, type Contract, type Valuation } from '../../evaluation/options/valuation.ts';
import { evenlySpaced } from '../../numeric/statistics.ts';
import { inMoney, inPercent } from './chain.ts';

function valueFigure(contract: Contract, { volatility }: Valuation): Figure {
  const { spot, strike, years } = contract;
  const deviation = (volatility / 100) * Math.sqrt(years);
  const reach = Math.exp(2.5 * deviation);
  const spots = evenlySpaced(Math.min(spot, strike) / reach, Math.max(spot, strike) * reach, 201);
  const valuesAt = (left: number) =>
    spots.map((price) => blackValue({ ...contract, spot: price, years: years * left }, deviation * Math.sqrt(left)));
  return {
    kind: 'figure',
    id: 'option-value',
    title: 'Value against the price of the underlying',
    caption: 'At unchanged volatility.',
    x: { scale: 'linear', label: 'Price of the underlying', values: spots },
    marker: { index: spots.findIndex((price) => price >= spot), label: 'Spot' },
    panels: [
      {
        label: 'Value',
        series: [
          { mark: 'line', name: 'Today', tone: 'accent', values: valuesAt(1) },
          { mark: 'dashed', name: 'Halfway', tone: 'accent', values: valuesAt(0.5) },
          { mark: 'line', name: 'At expiry', tone: 'neutral', values: valuesAt(0) },
        ],
      },
    ],
  };
}

export function valuationReport(contract: Contract, valuation: Valuation, expiry: number, warnings: string[]): Report {
  const { type, strike, spot, tradingDays, rate, dividendYield } = contract;
  const { value, standardError, volatility, flatValue, chanceOfProfit } = valuation;
  const worth: Facts['items'] = [
    {
      label: 'Value',
      value: inMoney(value),
      detail: standardError > 0 ? `± ${formatNumber(standardError, 2)} from the simulation` : 'by Black’s formula',
    },
    { label: 'As an implied volatility', value: inPercent(volatility), detail: 'over calendar days' },
    { label: 'Without skew or fat tails', value: inMoney(flatValue), detail: 'Black’s, at the expected variance' },
    { label: 'Chance of a profit', value: inPercent(chanceOfProfit, 0), detail: 'if bought at this value and held' },
  ];
  const greek = (label: string, size: number, detail: string) => ({ label, value: formatNumber(size, 3), detail });
  const greeks = [
    greek('Delta', valuation.delta, 'for 1 in the price'),
    greek('Gamma', valuation.gamma, 'delta, for 1 in the price'),
    greek('Vega', valuation.vega, 'for a point of volatility'),
    greek('Theta', valuation.theta, 'for a trading day'),
    greek('Rho', valuation.rho, 'for a point of the rate'),
  ];
  const note =
    `For one unit of the underlying at ${inMoney(spot)}, with a rate of ${formatFixed(100 * rate, 2)}% and a dividend yield of ${formatFixed(100 * dividendYield, 2)}%. ` +
    'The value is the mean payoff on the forecast’s paths, centred on the forward. It holds no risk premium, so the market usually charges more.';
  return {
    headline: `Under the forecast, a European ${type} struck at ${inMoney(strike)} that expires on ${dateInWords(expiry)}, in ${formatCount(tradingDays, 'trading day')}, is worth ${inMoney(value)}.`,
    warnings,
    sections: [
      {
        title: 'Value',
        blocks: [
          { kind: 'facts', items: worth },
          { kind: 'facts', items: greeks },
          valueFigure(contract, valuation),
          { kind: 'note', text: note },
        ],
      },
    ],
  };
}
