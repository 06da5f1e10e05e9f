import { describe, expect, test } from 'vitest';
import type { MarketHistory } from '../../../src-engine/market/history.ts';
import { missingDays, missingSlots } from '../../../src-engine/market/measuring/rows.ts';
import { estimatePeriodicity, periodicFactor, periodicFactors } from '../../../src-engine/market/periodicity.ts';
import { mean } from '../../../src-engine/numeric/statistics.ts';
import { drawGamma } from '../../../src-engine/random/gamma.ts';
import { createStream } from '../../../src-engine/random/stream.ts';

const WIDTH = 26;
const smile = (_weekday: number, slot: number) => 1 + 3 * ((slot - 12.5) / 12.5) ** 2;

/** Slots that are a day's level, times `pattern`, times chi-square noise on 6 returns. */
function historyWith(dayCount: number, pattern: (weekday: number, slot: number) => number, week = 5): MarketHistory {
  const random = createStream('periodicity');
  const [days, slots] = [missingDays(dayCount), missingSlots(dayCount * WIDTH)];
  for (let day = 0, row = 0, state = 0; day < dayCount; day++) {
    days.weekday[day] = day % week;
    state = 0.9 * state + 0.3 * random.normal();
    for (let slot = 0; slot < WIDTH; slot++, row++) {
      slots.weekday[row] = day % week;
      slots.slot[row] = slot;
      slots.continuous[row] = (Math.exp(state) * pattern(day % week, slot) * drawGamma(random, 3)) / 3;
    }
    days.continuous[day] = mean(slots.continuous.subarray(row - WIDTH, row));
  }
  const market = { zone: 'UTC', sessions: [{ open: 570, close: 960 }], calendar: 'weekdays' as const };
  const proxy = { kind: 'realized' as const, description: '' };
  return { market, dated: true, daysPerYear: 252, proxy, days, slots, slotsPerDay: WIDTH };
}

/** The root mean square error of the log factors. */
function errorOf(history: MarketHistory, method: 'shrunk' | 'paper', pattern = smile): number {
  const rows = history.slots ?? missingSlots(0);
  const truth = rows.slot.map((slot, row) => pattern(rows.weekday[row], slot));
  const level = mean(truth);
  const factors = periodicFactors(estimatePeriodicity(history, method), rows);
  expect(mean(factors)).toBeCloseTo(1, 10);
  return Math.sqrt(mean(factors.map((factor, row) => Math.log((factor * level) / truth[row]) ** 2)));
}

describe('periodicity', () => {
  // One slot's coefficient of variation is 0.58, so a mean over n days is off by 0.58 / sqrt(n).
  test('pools the weekdays where they do not differ, which the sample means cannot', () => {
    const history = historyWith(160, smile);
    expect(errorOf(history, 'shrunk')).toBeLessThan(1.2 * (0.58 / Math.sqrt(160)));
    expect(errorOf(history, 'paper')).toBeGreaterThan(0.58 / Math.sqrt(2 * 32));
    expect(errorOf(history, 'paper')).toBeLessThan(2 * (0.58 / Math.sqrt(32)));
  });

  test('keeps a quiet weekend and an announcement on one weekday', () => {
    const pattern = (weekday: number, slot: number) => (weekday > 4 ? 0.4 : weekday === 2 && slot === 18 ? 4 : 1);
    const history = historyWith(700, pattern, 7);
    const periodicity = estimatePeriodicity(history);
    expect(errorOf(history, 'shrunk', pattern)).toBeLessThan(0.07);
    expect(periodicFactor(periodicity, 2, 18) / periodicFactor(periodicity, 2, 10)).toBeGreaterThan(3.2);
    const byDay = estimatePeriodicity({ ...history, slots: null, slotsPerDay: 0 });
    expect(periodicFactor(byDay, 6, 0) / periodicFactor(byDay, 0, 0)).toBeCloseTo(0.4, 1);
  });

  test('is not bent by missing afternoons', () => {
    const history = historyWith(400, smile);
    const values = history.slots?.continuous ?? new Float64Array();
    for (let day = 0; day < 400; day += 3) values.fill(NaN, day * WIDTH + 14, (day + 1) * WIDTH);
    expect(errorOf(history, 'shrunk')).toBeLessThan(1.2 * (0.58 / Math.sqrt(267)));
  });

  test.each(['shrunk', 'paper'] as const)('%s is daily alone on a month, and flat on next to nothing', (method) => {
    const { weekly, factors } = estimatePeriodicity(historyWith(20, smile), method);
    expect(weekly).toBe(false);
    expect(factors.slice(0, WIDTH)).toEqual(factors.slice(3 * WIDTH, 4 * WIDTH));
    for (const days of [0, 2])
      expect(new Set(estimatePeriodicity(historyWith(days, smile), method).factors)).toEqual(new Set([1]));
  });
});
