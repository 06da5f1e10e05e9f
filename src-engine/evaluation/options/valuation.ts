/** A European option or a straddle, valued on simulated returns. */
import { OPTION_TYPES, type OptionType } from '../../market/chain.ts';
import { type BlackMarket, blackPrice, blackSlopes, blackVega, forwardOf } from './black.ts';
import { modelDeviation, pricesAround } from './model-smile.ts';

export const POSITION_TYPES = [...OPTION_TYPES, 'straddle'] as const;

export interface Contract extends BlackMarket {
  type: (typeof POSITION_TYPES)[number];
  strike: number;
  tradingDays: number;
}

/** For one unit of the underlying. */
export interface Valuation {
  value: number;
  /** Of the simulation. NaN where too few paths pass the strike, and the value is Black's at the expected variance. */
  standardError: number;
  /** At which Black's formula gives the value, in percent a year of calendar days. */
  volatility: number;
  /** Black's value at the expected variance, which ignores skew and fat tails. */
  flatValue: number;
  delta: number;
  gamma: number;
  /** For one point of volatility, for one trading day, and for one point of the interest rate. */
  vega: number;
  theta: number;
  rho: number;
  /** That it is worth more at expiry than its cost with interest, in percent. */
  chanceOfProfit: number;
}

const legsOf = ({ type }: Contract): readonly OptionType[] => (type === 'straddle' ? OPTION_TYPES : [type]);

function sumOverLegs(contract: Contract, valueOf: (type: OptionType) => number): number {
  return legsOf(contract).reduce((total, type) => total + valueOf(type), 0);
}

/** The discounted value by Black's formula. A deviation of 0 gives the payoff. */
export function blackValue(contract: Contract, deviation: number): number {
  const { rate, years, strike } = contract;
  return (
    Math.exp(-rate * years) * sumOverLegs(contract, (type) => blackPrice(type, forwardOf(contract), strike, deviation))
  );
}

/**
 * `returns` are log returns to expiry in percent, and `expectedDeviation` the root of their expected variance as a
 * decimal. The Greeks are Black's at the volatility that gives the value, which is how the market quotes them.
 */
export function valueContract(contract: Contract, returns: Float64Array, expectedDeviation: number): Valuation {
  const { strike, rate, years, tradingDays } = contract;
  const forward = forwardOf(contract);
  const prices = pricesAround(forward, returns);
  const simulated = modelDeviation(prices, forward, strike);
  const deviation = simulated.deviation || expectedDeviation;
  const value = blackValue(contract, deviation);
  const slope = (name: keyof ReturnType<typeof blackSlopes>) =>
    sumOverLegs(contract, (type) => blackSlopes(type, contract, strike, deviation)[name]);
  const left = 1 - 1 / tradingDays;
  const discount = Math.exp(-rate * years);
  const profits = prices.filter((spot) => discount * blackValue({ ...contract, spot, years: 0 }, 0) > value);
  return {
    value,
    standardError: legsOf(contract).length * discount * simulated.standardError * blackVega(forward, strike, deviation),
    volatility: (100 * deviation) / Math.sqrt(years),
    flatValue: blackValue(contract, expectedDeviation),
    delta: slope('delta'),
    gamma: slope('gamma'),
    vega: (slope('vega') * Math.sqrt(years)) / 100,
    theta: blackValue({ ...contract, years: years * left }, deviation * Math.sqrt(left)) - value,
    rho: slope('rho') / 100,
    chanceOfProfit: (100 * profits.length) / prices.length,
  };
}
