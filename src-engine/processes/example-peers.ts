/** Made-up daily bars of further symbols that move with the example's stock, so that it has a list and a book. */
import type { MarketSeries } from '../market/series.ts';
import { DAY } from '../market/zone.ts';
import type { RandomStream } from '../random/stream.ts';

export interface PeerRecipe {
  firstPrice: number;
  /** The multiple of the stock's returns that it follows. */
  beta: number;
  /** Of its own moves, in percent a year. */
  ownVolatility: number;
}

/** Its own log volatility is AR(1) by the day. */
const OWN_VOLATILITY = { persistence: 0.97, shock: 0.07 };

/** `stock` holds intraday bars of a market whose hours lie within one day of UTC. */
export function simulatePeer(
  stock: MarketSeries,
  { firstPrice, beta, ownVolatility }: PeerRecipe,
  random: RandomStream,
): MarketSeries {
  const { open: opens = new Float64Array(0), close: closes = new Float64Array(0) } = stock.columns;
  const dates = stock.time.map((instant) => DAY * Math.floor(instant / DAY));
  const time = Float64Array.from(new Set(dates));
  const [open, high, low, close] = [0, 1, 2, 3].map(() => new Float64Array(time.length));
  const barDeviation = ownVolatility / 100 / Math.sqrt((252 * dates.length) / time.length);
  let [own, logVolatility] = [0, 0];
  const priceAt = (stockPrice: number) =>
    Math.round(100 * firstPrice * (stockPrice / opens[0]) ** beta * Math.exp(own)) / 100;
  for (let bar = 0, day = -1; bar < dates.length; bar++) {
    if (dates[bar] !== time[day]) {
      day++;
      logVolatility = OWN_VOLATILITY.persistence * logVolatility + OWN_VOLATILITY.shock * random.normal();
      open[day] = high[day] = low[day] = priceAt(opens[bar]);
    }
    own += barDeviation * Math.exp(logVolatility) * random.normal();
    close[day] = priceAt(closes[bar]);
    [high[day], low[day]] = [Math.max(high[day], close[day]), Math.min(low[day], close[day])];
  }
  return { ...stock, frequency: 'daily', time, barLength: 0, columns: { open, high, low, close } };
}
