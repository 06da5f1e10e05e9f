/** Today's book replayed through the past. */
import { type ReturnPanel, weighRow } from './panel.ts';

export interface PastWeek {
  first: number;
  last: number;
  /** In money. */
  profit: number;
  /** The share of the gross value that had prices then, in percent. The rest counts as unchanged. */
  known: number;
  /** The asset that lost most, and its profit. */
  worst: number;
  worstProfit: number;
}

const WEEK = 5;
const WEEK_COUNT = 10;

/** The worst stretches of five trading days that do not overlap, worst first. */
export function worstWeeks({ dates, returns }: ReturnPanel, values: Float64Array): PastWeek[] {
  const gains = new Float64Array(values.length);
  const gainsFrom = (start: number) => {
    gains.set(returns[start]);
    for (const row of returns.slice(start + 1, start + WEEK)) for (let i = 0; i < gains.length; i++) gains[i] += row[i];
    for (let i = 0; i < gains.length; i++) gains[i] = Math.expm1(gains[i] / 100);
    return gains;
  };
  const weeks = Array.from({ length: Math.max(0, dates.length - WEEK + 1) }, (_, start) => ({
    start,
    ...weighRow(gainsFrom(start), values),
  }));
  const chosen: typeof weeks = [];
  for (const week of weeks.sort((one, other) => one.total - other.total)) {
    if (chosen.length === WEEK_COUNT || week.total >= 0) break;
    if (chosen.every(({ start }) => Math.abs(start - week.start) >= WEEK)) chosen.push(week);
  }
  return chosen.map(({ start, total, known }) => {
    const profits = gainsFrom(start).map((gain, i) => gain * values[i] || 0);
    const worstProfit = Math.min(...profits);
    return {
      first: dates[start],
      last: dates[start + WEEK - 1],
      profit: total,
      known: 100 * known,
      worst: profits.indexOf(worstProfit),
      worstProfit,
    };
  });
}
