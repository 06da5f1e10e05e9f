/** The Basel Committee's test of one-day 99% value at risk, by the number of breaches in 250 days. */
import type { Backtest } from '../backtest/run.ts';

export const ZONES = ['green', 'yellow', 'red'] as const;
export type Zone = (typeof ZONES)[number];

export interface TrafficLight {
  model: string;
  /** In the last 250 days. */
  breaches: number;
  zone: Zone;
  mostBreaches: number;
  /** The share of all stretches of 250 days that fell in each zone, in percent. */
  shares: Record<Zone, number>;
}

const DAYS = 250;

function zoneOf(breaches: number): Zone {
  return breaches < 5 ? 'green' : breaches < 10 ? 'yellow' : 'red';
}

/** Empty unless that value at risk was tested on 250 days or more. */
export function trafficLights({
  plan: { risk },
  records,
  loss,
}: Pick<Backtest, 'plan' | 'records' | 'loss'>): TrafficLight[] {
  const level = risk?.horizon === 1 ? risk.levels.indexOf(99) : -1;
  if (level < 0) return [];
  return records.flatMap(({ name, risk: { [level]: columns } }) => {
    const excesses = loss.map((value, i) => value - columns.valueAtRisk[i]).filter((excess) => !Number.isNaN(excess));
    const counts = Array.from(
      excesses.subarray(DAYS - 1),
      (_, start) => excesses.subarray(start, start + DAYS).filter((excess) => excess > 0).length,
    );
    if (counts.length === 0) return [];
    const shareOf = (zone: Zone) => (100 * counts.filter((count) => zoneOf(count) === zone).length) / counts.length;
    const breaches = counts[counts.length - 1];
    const shares = { green: shareOf('green'), yellow: shareOf('yellow'), red: shareOf('red') };
    return { model: name, breaches, zone: zoneOf(breaches), mostBreaches: Math.max(...counts), shares };
  });
}
