/**
 * How often the carma model's automatic driver is the true one, on 3,000 simulated days with and without noise.
 * Run: npx node bench/carma-drivers.ts [samples of each driver] [seed]
 */
import { createContext } from '../src-engine/core/work.ts';
import { CONVINCING_PROBABILITY } from '../src-engine/models/carma/level/driver-evidence.ts';
import { simulateVariances } from '../src-engine/models/carma/level/drivers.ts';
import { carmaOptions, fitCarma } from '../src-engine/models/carma/level/fit.ts';
import type { VarianceSeries } from '../src-engine/models/variance-series.ts';
import { SUBORDINATORS } from '../src-engine/processes/levy/subordinators.ts';
import { drawGamma } from '../src-engine/random/gamma.ts';
import { createStream } from '../src-engine/random/stream.ts';

const [count = '10', seed = '1'] = process.argv.slice(2);
const processes = {
  'Model (4.1)': { model: { a: [3.07141, 0.11793], b: [0.23938, 1] }, driverMean: 0.3291, driverVariance: 0.3954 },
  'Ornstein-Uhlenbeck': { model: { a: [0.05], b: [1] }, driverMean: 0.05, driverVariance: 0.04 },
};
const request = { step: 'day', purpose: 'final', options: carmaOptions.parse({ replications: 50 }) } as const;

console.log(`| Process | Returns a day | ${SUBORDINATORS.join(' | ')} | Right when sure | Right when unsure |`);
for (const [name, truth] of Object.entries(processes)) {
  // Realized variance from n returns is the truth times a chi-square with n degrees of freedom, over n.
  for (const returns of [Infinity, 78]) {
    const outcomes: { driver: string; right: boolean; sure: boolean }[] = [];
    for (const driver of SUBORDINATORS) {
      for (let sample = 0; sample < Number(count); sample++) {
        const key = [seed, name, returns, driver, sample].join('/');
        const random = createStream(key);
        const noise = (): number => (returns === Infinity ? 1 : drawGamma(random, returns / 2) / (returns / 2));
        const observed = simulateVariances(truth, driver, 1, 3000, random).map((value) => value * noise());
        const series = { observed, stepsPerDay: 1, noisy: false } as VarianceSeries;
        const { evidence, driver: chosen } = await fitCarma(series, request, createContext(key));
        const sure = evidence?.fits === true && Math.max(...evidence.probabilities) >= CONVINCING_PROBABILITY;
        outcomes.push({ driver, right: chosen === driver, sure });
      }
    }
    const groups = [
      ...SUBORDINATORS.map((driver) => outcomes.filter((outcome) => outcome.driver === driver)),
      ...[true, false].map((sure) => outcomes.filter((outcome) => outcome.sure === sure)),
    ];
    const scores = groups.map((group) => `${group.filter(({ right }) => right).length} of ${group.length}`);
    console.log(`| ${name} | ${returns} | ${scores.join(' | ')} |`);
  }
}
