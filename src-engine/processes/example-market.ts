import { earlyClose, nextTradingDay } from '../market/calendar.ts';
import { openMinutes, parseHours } from '../market/hours.ts';
import type { Market, MarketSeries } from '../market/series.ts';
import { DAY, MINUTE, weekdayOf, zoneClock } from '../market/zone.ts';
import { mean } from '../numeric/statistics.ts';
import { drawGamma } from '../random/gamma.ts';
import type { RandomStream } from '../random/stream.ts';

/** A stock on the NYSE calendar. No model of the product is its true one, so none has an unfair start. */
export interface MarketRecipe {
  firstDate: string;
  days: number;
  barMinutes: number;
  zone: string;
  /** One session. */
  hours: string;
  firstPrice: number;
  tick: number;
  /** Without jumps and nights, in percent a year. */
  volatility: number;
  /** Ornstein-Uhlenbeck parts of log variance, slowest first. `leverage` is a part's correlation with the price. */
  factors: { halfLife: number; deviation: number; leverage: number }[];
  /** The extra variance at the open and close, against midday's, and how many minutes each takes to fall by 1/e. */
  pattern: { opening: number; openingMinutes: number; closing: number; closingMinutes: number };
  /** Variance factors from Monday to Friday. */
  weekdays: number[];
  /** `size` is in daily standard deviations; each jump adds `aftershock` to the fastest part of log variance. */
  jumps: { perDay: number; size: number; aftershock: number };
  /** The night's return is Student's t with `share` times the day's variance, and a mean of `drift` percent. */
  overnight: { share: number; degreesOfFreedom: number; drift: number };
  sharesPerDay: number;
}

const STEPS_PER_BAR = 10;

/** The log price in percent and its variance, moved on in small steps. */
class PriceProcess {
  private logPrice = 0;
  private readonly states: Float64Array;
  private readonly decays: number[];
  private readonly recipe: MarketRecipe;
  private readonly step: number;
  private readonly random: RandomStream;

  constructor(recipe: MarketRecipe, step: number, random: RandomStream) {
    this.states = Float64Array.from(recipe.factors, ({ deviation }) => deviation * random.normal());
    this.decays = recipe.factors.map(({ halfLife }) => 0.5 ** (step / halfLife));
    this.recipe = recipe;
    this.step = step;
    this.random = random;
  }

  price(): number {
    const { firstPrice, tick } = this.recipe;
    return Math.round((firstPrice * Math.exp(this.logPrice / 100)) / tick) / (1 / tick);
  }

  /** The variance now against its mean. */
  activity(): number {
    const { factors } = this.recipe;
    let exponent = 0;
    for (let i = 0; i < factors.length; i++) exponent += this.states[i] - factors[i].deviation ** 2 / 2;
    return Math.exp(exponent);
  }

  passNight(): void {
    const { share, degreesOfFreedom: degrees, drift } = this.recipe.overnight;
    const mixing = (degrees - 2) / (2 * drawGamma(this.random, degrees / 2));
    this.logPrice += drift + this.dailyDeviation() * Math.sqrt(share * mixing) * this.random.normal();
  }

  advance(periodicFactor: number): void {
    const { random, states, decays, step } = this;
    const { factors, jumps } = this.recipe;
    const shock = random.normal();
    const deviation = this.dailyDeviation();
    this.logPrice += deviation * Math.sqrt(periodicFactor * step) * shock;
    for (let i = 0; i < factors.length; i++) {
      const { leverage } = factors[i];
      const innovation = leverage * shock + Math.sqrt(1 - leverage ** 2) * random.normal();
      states[i] = decays[i] * states[i] + factors[i].deviation * Math.sqrt(1 - decays[i] ** 2) * innovation;
    }
    if (random.uniform() >= jumps.perDay * step) return;
    this.logPrice += Math.sign(random.normal()) * jumps.size * deviation * (0.6 + 0.4 * random.exponential());
    states[states.length - 1] += jumps.aftershock;
  }

  private dailyDeviation(): number {
    return this.recipe.volatility * Math.sqrt(this.activity() / 252);
  }
}

/** One factor a bar, averaging 1. */
function dailyPattern({ pattern, barMinutes }: MarketRecipe, minutes: number): Float64Array {
  const shape = Float64Array.from({ length: minutes / barMinutes }, (_, bar) => {
    const elapsed = (bar + 0.5) * barMinutes;
    const opening = pattern.opening * Math.exp(-elapsed / pattern.openingMinutes);
    return 1 + opening + pattern.closing * Math.exp((elapsed - minutes) / pattern.closingMinutes);
  });
  const level = mean(shape);
  return shape.map((factor) => factor / level);
}

export function simulateMarket(recipe: MarketRecipe, random: RandomStream): MarketSeries {
  const market: Market = { zone: recipe.zone, sessions: parseHours(recipe.hours), calendar: 'nyse' };
  const clock = zoneClock(market.zone);
  const barLength = recipe.barMinutes * MINUTE;
  const pattern = dailyPattern(recipe, openMinutes(market.sessions));
  const stock = new PriceProcess(recipe, 1 / (pattern.length * STEPS_PER_BAR), random);
  const room = recipe.days * pattern.length;
  const [time, open, high, low, close, volume] = Array.from({ length: 6 }, () => new Float64Array(room));
  let row = 0;
  for (let day = 0, date = Date.parse(recipe.firstDate) - DAY; day < recipe.days; day++) {
    date = nextTradingDay(date, market.calendar);
    const opening = clock.toInstant(date + market.sessions[0].open * MINUTE);
    const barCount = Math.min(pattern.length, (earlyClose(date, market.calendar) - opening) / barLength);
    for (let bar = 0; bar < barCount; bar++, row++) {
      const factor = pattern[bar] * recipe.weekdays[weekdayOf(date)];
      time[row] = opening + bar * barLength;
      open[row] = high[row] = low[row] = stock.price();
      for (let step = 0; step < STEPS_PER_BAR; step++) {
        stock.advance(factor);
        close[row] = stock.price();
        high[row] = Math.max(high[row], close[row]);
        low[row] = Math.min(low[row], close[row]);
      }
      const shares = (recipe.sharesPerDay / pattern.length) * factor * Math.sqrt(stock.activity());
      volume[row] = Math.round((shares * drawGamma(random, 8)) / 8);
    }
    stock.passNight();
  }
  const used = (column: Float64Array): Float64Array => column.slice(0, row);
  return {
    kind: 'bars',
    frequency: 'intraday',
    time: used(time),
    dated: true,
    barLength,
    stamp: 'start',
    market,
    columns: { open: used(open), high: used(high), low: used(low), close: used(close), volume: used(volume) },
    valueColumn: 'Close',
    unitFactor: 1,
    simulated: true,
  };
}
