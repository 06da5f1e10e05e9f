/** Quarterly reports for a made-up stock. */
import { EARNINGS, type EventList } from '../market/events.ts';
import type { MarketSeries } from '../market/series.ts';
import { DAY } from '../market/zone.ts';
import type { RandomStream } from '../random/stream.ts';

export interface ReportRecipe {
  /** The others follow every 13 weeks, and so keep its weekday. All come after the close. */
  firstDate: string;
  count: number;
  /** The standard deviation of the price's jump, in percent. */
  move: number;
}

export function scheduleReports({ firstDate, count }: ReportRecipe): EventList {
  const dates = Array.from({ length: count }, (_, quarter) => Date.parse(firstDate) + 91 * DAY * quarter);
  return {
    kind: 'events',
    zone: null,
    events: dates.map((date) => ({ date, symbol: '', kind: EARNINGS, time: 'after-close' })),
  };
}

/** The same bars with a jump in the night after each report. Prices stay on their ticks. */
export function addReportMoves(
  series: MarketSeries,
  recipe: ReportRecipe,
  tick: number,
  random: RandomStream,
): MarketSeries {
  const { events } = scheduleReports(recipe);
  let [next, factor] = [0, 1];
  const factors = series.time.map((time) => {
    for (; events[next]?.date + DAY <= time; next++) factor *= Math.exp((recipe.move * random.normal()) / 100);
    return factor;
  });
  const columns = { ...series.columns };
  for (const name of ['open', 'high', 'low', 'close'] as const) {
    columns[name] &&= columns[name].map((price, row) => Math.round((price * factors[row]) / tick) / (1 / tick));
  }
  return { ...series, columns };
}
