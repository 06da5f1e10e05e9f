// Speed and accuracy of cleaning and measuring. `node bench/measures.ts [speed] [accuracy] [pattern] [calendar]`
import { formatInstant } from '../src-engine/core/wording/instants.ts';
import { createContext } from '../src-engine/core/work.ts';
import { sliceHistory } from '../src-engine/market/history.ts';
import { estimateDays } from '../src-engine/market/measuring/estimators.ts';
import { isNyseOpen } from '../src-engine/market/nyse.ts';
import { estimatePeriodicity, periodicFactors } from '../src-engine/market/periodicity.ts';
import { prepareHistory } from '../src-engine/market/prepare-history.ts';
import type { MarketSeries } from '../src-engine/market/series.ts';
import { DAY } from '../src-engine/market/zone.ts';
import { finite, mean } from '../src-engine/numeric/statistics.ts';
import { readSeries } from '../src-engine/reading/read-series.ts';
import { measuresTask } from '../src-engine/tasks/measures.ts';
import { fileSource } from '../src-main/jobs/file-source.ts';
import { type BarOptions, madeUpBars } from '../test/support/bars.ts';
import { hasMarketData, marketFile, timed } from './support.ts';

function read(name: string): MarketSeries {
  return readSeries([fileSource(marketFile('series', `${name}.csv.gz`))]).series;
}

async function speed(): Promise<void> {
  const { series } = madeUpBars({ days: 772, jumpsPerDay: 0.2 });
  const preparing = await timed(() => prepareHistory(series));
  console.log(`${series.time.length} minute bars to a history: ${preparing.seconds.toFixed(2)} s (target 1 s)`);
  const resources = { datasets: { series: [{ name: 'bars', series }] }, files: [], earlierRuns: [] };
  const viewing = await timed(() => measuresTask.run(measuresTask.input.parse({}), resources, createContext('1')));
  console.log(`The same to every measure and the Data view: ${viewing.seconds.toFixed(2)} s`);
}

function accuracy(): void {
  const designs: Record<string, BarOptions> = {
    'overnight gaps': {},
    'and jumps': { jumpsPerDay: 0.3 },
    'gaps and noise': { noise: 0.02 },
    'all three': { jumpsPerDay: 0.3, noise: 0.02 },
  };
  console.log('Mean estimate over the truth, 1,000 days of minute bars (target 1). The first three include the jumps.');
  for (const [name, design] of Object.entries(designs)) {
    const truth = madeUpBars({ days: 1000, calendar: 'weekdays', ...design });
    const { history, prices, jumps } = prepareHistory(truth.series);
    const days = prices ? estimateDays(prices) : [];
    const smooth = mean(truth.variance);
    const total = smooth + truth.jumps.reduce((squares, { size }) => squares + size ** 2, 0) / days.length;
    const ratios = (['variance', 'subsampled', 'kernel', 'bipower', 'median'] as const).map((key, index) => {
      const ratio = mean(Float64Array.from(days, (day) => day[key])) / (index < 3 ? total : smooth);
      return `${key} ${ratio.toFixed(3)}`;
    });
    const found = jumps.filter(({ time }) => truth.jumps.some((jump) => jump.time === time)).length;
    const continuous = (mean(history.days.continuous) / smooth).toFixed(3);
    const detection = `${found} of ${truth.jumps.length} jumps found, ${jumps.length - found} false`;
    console.log(`  ${name}: ${ratios.join(', ')}, jump-free ${continuous}; ${detection}`);
  }
}

/** Fits on 160 days and scores the next 40, block after block. Each test day's own level is taken as known. */
function patternLoss(series: MarketSeries, method: 'shrunk' | 'paper' | 'flat'): number {
  const { history } = prepareHistory(series);
  const losses: number[] = [];
  for (let end = 160; end + 40 <= history.days.time.length; end += 40) {
    const periodicity = method !== 'flat' && estimatePeriodicity(sliceHistory(history, 'day', end - 160, end), method);
    for (let day = end; day < end + 40; day++) {
      const { slots } = sliceHistory(history, 'day', day, day + 1);
      if (!slots) continue;
      const factors = periodicity ? periodicFactors(periodicity, slots) : slots.slot.map(() => 1);
      const ratios = finite(slots.continuous.map((value, slot) => value / factors[slot]));
      const level = mean(ratios);
      losses.push(...ratios.map((ratio) => ratio / level - Math.log(ratio / level) - 1));
    }
  }
  return mean(Float64Array.from(losses));
}

function pattern(): void {
  console.log("Out-of-sample QLIKE of the slots' shape, over that of no pattern (target: shrunk below sample means).");
  const names = ['ibm_1min_2006_2007', 'ibm_5min_yahoo_2018_2020', 'spx_15min_2008_2020'];
  for (const name of [...names, 'eurusd_1min_histdata_2018_2019', 'btcusdt_5min_binance_2025']) {
    const series = read(name);
    const [flat, paper, shrunk] = (['flat', 'paper', 'shrunk'] as const).map((method) => patternLoss(series, method));
    console.log(`  ${name}: shrunk ${(shrunk / flat).toFixed(3)}, sample means ${(paper / flat).toFixed(3)}`);
  }
}

function calendar(): void {
  const { time } = read('ibm_daily_lean');
  const traded = new Set(time);
  const wrong: string[] = [];
  for (let date = time[0]; date <= time[time.length - 1]; date += DAY) {
    if (isNyseOpen(date) !== traded.has(date)) wrong.push(formatInstant(date, 'date'));
  }
  console.log(
    `The NYSE calendar against IBM's ${time.length} days: ${wrong.length} differ (target 0) ${wrong.join(' ')}`,
  );
}

const asked = process.argv.slice(2);
for (const [name, part] of Object.entries({ speed, accuracy, ...(hasMarketData && { pattern, calendar }) })) {
  if (asked.length === 0 || asked.includes(name)) await part();
}
