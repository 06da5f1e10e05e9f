import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { futureSteps } from '../../../../src-engine/market/calendar.ts';
import { type PreparedHistory, prepareHistory } from '../../../../src-engine/market/prepare-history.ts';
import { DAY } from '../../../../src-engine/market/zone.ts';
import { finite, mean } from '../../../../src-engine/numeric/statistics.ts';
import {
  barLines,
  closeLines,
  type DayBar,
  dayBars,
  joinBars,
  movesOf,
  prepared,
  volatilityOf,
  withPrices,
} from '../../../support/daily-bars.ts';
import { read } from '../../../support/tables.ts';

const bars = dayBars();
const sound = prepared(barLines(bars));
const soundCloses = prepared(closeLines(bars));
const said = ({ warnings }: PreparedHistory) => warnings.join(' ');
const largestGap = (a: Float64Array, b: Float64Array) =>
  Math.max(...finite(a.map((value, row) => Math.abs(value - b[row]))));
const expectWithin = (value: number, right: number, share: number) =>
  expect(Math.abs(value / right - 1)).toBeLessThan(share);
const scaledBefore = (end: number, factor: number, all = bars) =>
  all.map((bar, row) => withPrices(bar, (price) => (row < end ? price * factor : price)));
const changed = (start: number, end: number, change: (bar: DayBar, row: number) => Partial<DayBar>) =>
  bars.map((bar, row) => (row >= start && row < end ? { ...bar, ...change(bar, row) } : bar));

test('sound files give no warning', () => {
  for (const seed of ['a', 'b', 'c']) {
    for (const made of [
      dayBars({ seed }),
      dayBars({ seed, overnight: 0, calendar: 'everyday' }),
      dayBars({ seed, calendar: 'tokyo' }),
    ]) {
      expect([...prepared(barLines(made, 2)).warnings, ...prepared(closeLines(made, 'Close', 2)).warnings]).toEqual([]);
    }
  }
});

describe('missing-value codes', () => {
  const returns = movesOf(soundCloses);
  const returnLines = (unit: number, cell: (row: number) => number | false) => [
    'Date,Return',
    ...Array.from(returns, (value, row) => `${bars[row + 1].date},${cell(row) || (value * unit).toFixed(6)}`),
  ];

  test.each([
    [-99.99, 1],
    [-999, 1],
    [-66, 0.01],
    [-99, 0.01],
    [9999, 1],
    [-12345, 1],
  ])('%d among returns', (code, unit) => {
    const result = prepared(returnLines(unit, (row) => row % 97 === 90 && code));
    expectWithin(volatilityOf(result), volatilityOf(soundCloses), 0.02);
    expect(said(result)).toContain(`${code} from ${bars[91].date}`);
  });

  test('codes on most rows do not sway the unit', () => {
    expectWithin(
      volatilityOf(prepared(returnLines(0.01, (row) => row < 400 && -99.99))),
      volatilityOf(soundCloses, 400),
      1e-3,
    );
  });

  test.each([-999, 99999, -99.99])('%d among prices', (code) => {
    const result = prepared(
      closeLines(
        changed(0, 600, (bar, row) => (row % 50 === 7 ? { close: code } : bar)),
        'Fund',
      ),
    );
    expectWithin(volatilityOf(result), volatilityOf(soundCloses), 0.04);
    expect(said(result)).toContain(`${code}`);
  });

  test('a crash of 22% and a price of 99.99 are none', () => {
    expect(prepared(returnLines(1, (row) => row === 300 && -22)).warnings).toEqual([]);
    const near = scaledBefore(600, 99.99 / bars[300].close);
    expect(prepared(closeLines(near, 'Close', 2)).history.days.time).toHaveLength(599);
  });

  test('a data set of format 1 gets the same check', () => {
    const { series } = read(returnLines(1, () => false));
    const stored = { ...series, findings: undefined, columns: { returns: series.columns.returns?.with(500, -99.99) } };
    expectWithin(volatilityOf(prepareHistory(stored)), volatilityOf(soundCloses), 0.02);
  });
});

describe('closed days', () => {
  const padded = (made: DayBar[], keep: (weekday: number) => boolean) =>
    made.flatMap((bar, row) => {
      const days = (Date.parse(made[row + 1]?.date ?? bar.date) - Date.parse(bar.date)) / DAY;
      const dates = Array.from(
        { length: Math.max(0, days - 1) },
        (_, day) => new Date(Date.parse(bar.date) + (day + 1) * DAY),
      );
      return [
        bar,
        ...dates
          .filter((date) => keep(date.getUTCDay()))
          .map((date) => ({ ...bar, date: date.toISOString().slice(0, 10) })),
      ];
    });

  test('weekends and holidays that repeat a close or a whole bar are left out', () => {
    expect(prepared(closeLines(padded(bars, () => true))).history).toEqual(soundCloses.history);
    expect(prepared(barLines(padded(bars, () => true))).history).toEqual(sound.history);
  });

  test('so are zero returns on the holidays of an exchange that is not known', () => {
    const open = dayBars({ calendar: 'weekdays' }).filter((_, row) => row % 23 !== 11);
    const all = padded(open, (weekday) => weekday % 6 !== 0);
    const lines = all
      .slice(1)
      .map(({ date, close }, row) => `${date},${(100 * Math.log(close / all[row].close)).toFixed(5)}`);
    expect(prepared(['Date,Return', ...lines]).history.days.time).toHaveLength(open.length - 1);
  });

  test('padding after a delisting is left out with a warning', () => {
    const result = prepared(closeLines(changed(570, 600, () => ({ close: bars[569].close }))));
    expect(result.history.days.time.at(-1)).toBe(Date.parse(bars[569].date));
    expect(said(result)).toContain('newest');
  });
});

describe('adjustments', () => {
  test.each([2, 3, 1.5, 10, 100, 0.01, 0.5, 0.1, 1 / 35])(
    'a split of %d leaves returns and the last price as they were',
    (ratio) => {
      const result = prepared(barLines(scaledBefore(590, ratio), 7));
      expect(largestGap(movesOf(result), movesOf(sound))).toBeLessThan(ratio === 1 / 35 ? 3 : 1e-3);
      expect(result.history.days.close.at(-1)).toBe(Number(bars[599].close.toFixed(7)));
      expect(said(result)).toContain(bars[590].date);
    },
  );

  test('a split in mere closes, on the last row, and a single day in pence', () => {
    for (const made of [scaledBefore(599, 4), changed(400, 401, ({ close }) => ({ close: 100 * close }))]) {
      expect(largestGap(movesOf(prepared(closeLines(made))), movesOf(soundCloses))).toBeLessThan(1e-3);
    }
  });

  test('a restored split counts, and an excluded day does not', () => {
    const lines = barLines(scaledBefore(590, 2));
    expect(movesOf(prepared(lines, { restore: [bars[590].date] }))[590]).toBeCloseTo(
      movesOf(sound)[590] - 100 * Math.LN2,
      3,
    );
    const { days } = prepared(lines, {
      exclude: [`${bars[10].date}..${bars[12].date}`],
      restore: [bars[11].date],
    }).history;
    expect([...days.variance.subarray(9, 14)].map(Number.isNaN)).toEqual([false, true, false, true, false]);
    expect(said(prepared(lines, { exclude: ['2022-01-01'] }))).toContain('no such trading day');
  });

  test.each<[string, number, (bar: DayBar, row: number) => DayBar]>([
    ['a crash by half on heavy volume', 2, (bar, row) => (row === 590 ? { ...bar, volume: 2e7 } : bar)],
    [
      'a crash by half on a wild day',
      2,
      (bar, row) => (row === 590 ? { ...bar, high: bar.open * 1.1, low: bar.open * 0.88 } : bar),
    ],
    ['a bid at a premium of a half', 1 / 1.5, (bar) => bar],
    [
      'a bid at twice the price, which then stands still',
      0.5,
      (bar, row) => (row >= 590 ? withPrices(bar, (price) => bars[590].open + (price - bars[590].open) / 20) : bar),
    ],
  ])('%s stays, without a warning', (_, ratio, change) => {
    const result = prepared(barLines(scaledBefore(590, ratio).map(change)));
    expect(Math.abs(movesOf(result)[590])).toBeGreaterThan(35);
    expect(result.warnings).toEqual([]);
  });

  test.each([2, 6])('an adjusted close of %i decimals adjusts the bars for payouts and a split', (decimals) => {
    const written = scaledBefore(100, 1.01, scaledBefore(300, 1.25, scaledBefore(595, 1.12)));
    const lines = barLines(written).map(
      (line, row) => `${line},${row === 0 ? 'Adj Close' : bars[row - 1].close.toFixed(decimals)}`,
    );
    const result = prepared(lines);
    expect(largestGap(movesOf(result), movesOf(sound))).toBeLessThan(0.03);
    expect(result.findings.find(({ kind }) => kind === 'adjustment')?.dates).toEqual(
      [100, 300, 595].map((row) => bars[row].date),
    );
    expect([result.warnings, read(lines).series.columns.close?.[0]]).toEqual([[], Number(written[0].close.toFixed(4))]);
  });

  test('quarterly gaps in a market that otherwise has none are named', () => {
    const smooth = [63, 126, 189, 252, 315].reduce(
      (all, end) => scaledBefore(end, 0.96, all),
      dayBars({ overnight: 0 }),
    );
    expect(said(prepared(barLines(smooth)))).toMatch(/5 gaps .* roll/);
  });
});

describe('defective bars', () => {
  const flat = ({ close }: DayBar) => ({ open: close, high: close, low: close });
  const stale = (bar: DayBar, row: number) => ({ open: bars[row - 1]?.close ?? bar.open });
  const DEFECTS: [string, (bar: DayBar, row: number) => Partial<DayBar>, number][] = [
    // The noise of 300 squared returns leaves a standard error of 4% in volatility, and as much again in their scale.
    ['no range', flat, 0.15],
    [
      'a range made up from the open and close',
      ({ open, close }) => ({ high: Math.max(open, close), low: Math.min(open, close) }),
      0.15,
    ],
    ['an open that copies the close', ({ close }) => ({ open: close }), 0.04],
    ['a close on another basis', ({ close }) => ({ close: 0.9 * close }), 0.04],
    ['a stale open', stale, 0.04],
    [
      'a stale open within the range',
      (bar, row) => {
        const { open } = stale(bar, row);
        return { open, high: Math.max(open, bar.high), low: Math.min(open, bar.low) };
      },
      0.04,
    ],
  ];

  test.each(DEFECTS)('%s in either half leaves the level as it was', (_, defect, tolerance) => {
    for (const [start, end] of [
      [0, 300],
      [300, 600],
    ]) {
      const result = prepared(barLines(changed(start, end, defect)));
      const shift = 600 - result.history.days.time.length;
      expectWithin(
        volatilityOf(result, Math.max(0, start - shift), end - shift),
        volatilityOf(sound, start, end),
        tolerance,
      );
      const meanLog = ({ history }: PreparedHistory) =>
        mean(finite(history.days.variance.slice(start + 20, end - 1).map(Math.log)));
      expect(Math.abs(meanLog(result) - meanLog(sound))).toBeLessThan(2 * tolerance + 0.05);
      expect(largestGap(movesOf(result), movesOf(sound).subarray(shift))).toBeLessThan(1e-3);
      expect(result.findings.some(({ kind }) => kind === 'bars')).toBe(true);
    }
  });

  test('one close far outside its bar spoils no variance and gives no return', () => {
    const result = prepared(barLines(changed(595, 596, ({ close }) => ({ close: 1.2 * close }))));
    expect([...movesOf(result).subarray(594, 598)].map(Number.isNaN)).toEqual([false, true, true, false]);
    expectWithin(volatilityOf(result, 590), volatilityOf(sound, 590), 0.1);
    expect(said(result)).toContain(bars[595].date);
  });

  test.each<[string, Partial<DayBar>, number]>([
    ['its time of day', { date: `${bars[599].date} 11:20:05` }, 599],
    [
      'its volume and range',
      { ...withPrices(bars[599], (price) => bars[599].open + (price - bars[599].open) / 8), volume: 2e4 },
      599,
    ],
    ['nothing, if stamped after the close', { date: `${bars[599].date} 16:00:02` }, 600],
  ])('an unfinished last day shows by %s', (_, last, count) => {
    const result = prepared(barLines(changed(599, 600, () => last)));
    expect([result.history.days.time.length, result.warnings.length]).toEqual([count, 600 - count]);
  });

  test('a tick that is coarse for the price is named', () => {
    expect(said(prepared(closeLines(scaledBefore(600, 0.003), 'Close', 2)))).toMatch(/tick of 0.01 is coarse/);
    expect(prepared(closeLines(scaledBefore(600, 0.05), 'Close', 2)).warnings).toEqual([]);
  });
});

describe('spacing', () => {
  const long = dayBars({ days: 2520, overnight: 0 });
  const week = (date: string) => Math.floor((Date.parse(date) / DAY + 3) / 7);
  const month = (date: string) => date.slice(0, 7);
  const nextDate = ({ history }: PreparedHistory) =>
    new Date(futureSteps(history, 'day', 1).time[0]).toISOString().slice(0, 10);

  test.each([
    ['week', week, -1, '2032-01-23', 0.1],
    ['month', month, 0, '2032-02-01', 0.2],
    ['month', month, -1, '2032-01-31', 0.2],
  ] as const)('rows of a %s are steps of their own', (period, keyOf, stamp, next, tolerance) => {
    const joined = joinBars(long, keyOf, stamp);
    const returns = joined
      .slice(1)
      .map(({ date, close }, row) => `${date},${Math.log(close / joined[row].close).toFixed(6)}`);
    for (const lines of [barLines(joined), closeLines(joined), ['Date,Return', ...returns]]) {
      const result = prepared(lines);
      expect([result.history.period, nextDate(result)]).toEqual([period, next]);
      expectWithin(volatilityOf(result), 20, tolerance);
    }
  });

  test("one day's bar out of each week is measured by its closes", () => {
    expectWithin(volatilityOf(prepared(barLines(long.filter((_, row) => row % 5 === 0)))), 20, 0.1);
  });

  test.each([0, -1] as const)('weeks before or after days count per day, stamped at %i', (stamp) => {
    const cut = long.findIndex(({ date }) => date >= '2028-01-03');
    const [early, late] = [long.slice(0, cut), long.slice(cut)];
    for (const mixed of [
      [...joinBars(early, week, stamp), ...late],
      [...early, ...joinBars(late, week, stamp)],
    ]) {
      for (const result of [prepared(barLines(mixed)), prepared(closeLines(mixed))]) {
        for (const part of [volatilityOf(result, 0, 200), volatilityOf(result, -200)]) expectWithin(part, 20, 0.16);
        expect([result.history.period, said(result)]).toEqual([undefined, expect.stringContaining('weekly')]);
      }
    }
  });

  test('the move across a hole is unknown, and rows that are often missing inflate nothing', () => {
    const holed = prepared(closeLines(bars.filter((_, row) => row < 560 || row > 590)));
    expect([...movesOf(holed).subarray(558, 561)].map(Number.isNaN)).toEqual([false, true, false]);
    expect(said(holed)).toContain(`between ${bars[559].date} and ${bars[591].date}`);
    const sparse = prepared(closeLines(long.filter((_, row) => (row * 0.618) % 1 > 0.3)));
    expectWithin(volatilityOf(sparse), 20, 0.06);
    expect(said(sparse)).toContain('missing');
  });
});

describe('levels that cross zero', () => {
  const middle = bars[300].close;

  test.each([1, 1e-4, 1e4])('are measured in their own points, of size %d', (unit) => {
    const levels = bars.map((bar) => withPrices(bar, (price) => unit * 100 * Math.log(price / middle)));
    const result = prepared(barLines(levels, 10));
    expect([result.history.inPoints, said(result)]).toEqual([true, expect.stringContaining('changes')]);
    expect(
      largestGap(
        result.history.days.variance.map((value) => value / unit ** 2),
        sound.history.days.variance,
      ),
    ).toBeLessThan(1e-3);
    expect(
      largestGap(
        movesOf(result).map((value) => value / unit),
        movesOf(sound),
      ),
    ).toBeLessThan(1e-3);
    expect(result.history.days.close[599] / levels[599].close).toBeCloseTo(1, 7);
  });

  test.each(['Spread', 'DE10Y', 'Price'])('a level named %s that only touches zero, or stays below it', (name) => {
    const lowest = Math.min(...bars.map(({ close }) => close));
    for (const floor of [lowest, 1000]) {
      const { series } = read(
        closeLines(
          bars.map((bar) => withPrices(bar, (price) => (price - floor) / 10)),
          name,
        ),
      );
      expect([series.inPoints, series.time.length]).toEqual([true, 600]);
    }
  });

  test('a price with zeros for missing values is none', () => {
    expect(
      read(closeLines(changed(0, 600, (bar, row) => (row % 20 === 3 ? { close: 0 } : bar)))).series.inPoints,
    ).toBeUndefined();
  });
});

test('no row of a file with defects depends on later rows', () => {
  const defective = scaledBefore(
    330,
    2,
    changed(400, 450, ({ close }) => ({ open: close, high: close, low: close })),
  );
  const { series } = read(barLines(defective.filter((_, row) => row < 480 || row > 500)));
  const whole = prepareHistory(series);
  const property = fc.property(fc.integer({ min: 300, max: 578 }), (end) => {
    const columns = Object.fromEntries(
      Object.entries(series.columns).map(([name, values]) => [name, values.slice(0, end)]),
    );
    const part = prepareHistory({ ...series, time: series.time.slice(0, end), columns });
    for (const pick of [movesOf, ({ history }: PreparedHistory) => history.days.variance]) {
      expect([...pick(part)].map(Number.isNaN)).toEqual([...pick(whole).subarray(0, end)].map(Number.isNaN));
      expect(largestGap(pick(part), pick(whole))).toBeLessThan(1e-9);
    }
  });
  fc.assert(property, { seed: 15, numRuns: 25, examples: [[330], [331], [401], [481]] });
});
