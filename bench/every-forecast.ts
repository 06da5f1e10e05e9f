// Forecasts every market file with every model, and fails if one is refused for any cause but too few days or gives a
// wild number. `node bench/every-forecast.ts [day|15m] [MODEL...]`
import { readdirSync } from 'node:fs';
import { InputError, messageOf } from '../src-engine/core/errors.ts';
import { createContext } from '../src-engine/core/work.ts';
import { measuresAt, STEPS } from '../src-engine/market/history.ts';
import { prepareHistory } from '../src-engine/market/prepare-history.ts';
import { findModel, models } from '../src-engine/models/registry.ts';
import { finite, mean } from '../src-engine/numeric/statistics.ts';
import { readSeries } from '../src-engine/reading/read-series.ts';
import { forecastTask } from '../src-engine/tasks/forecast.ts';
import { fileSource } from '../src-main/jobs/file-source.ts';
import { hasMarketData, marketFile } from './support.ts';

const words = process.argv.slice(2);
const step = STEPS.find((name) => words.includes(name)) ?? 'day';
const named = words.filter((word) => word !== step).map(findModel);
const chosen = (named.length > 0 ? named : models).filter(({ steps }) => steps.includes(step));

console.log('Annualised volatility in percent over the next 22 steps, and the 99% VaR over them.');
for (const name of hasMarketData ? readdirSync(marketFile('series')) : []) {
  const { series } = readSeries([fileSource(marketFile('series', name))], {});
  const { history } = prepareHistory(series);
  if (step === '15m' && !history.slots) continue;
  const recent = Math.sqrt(history.daysPerYear * mean(finite(measuresAt(history, step).variance).subarray(-22)));
  console.log(`${name}: the last 22 had ${recent.toFixed(1)}`);
  for (const model of chosen) {
    try {
      const input = forecastTask.input.parse({ model: model.name, step, riskLevels: [99] });
      const resources = { datasets: { series: [{ name, series }] }, files: [], earlierRuns: [] };
      const { average, risk } = (await forecastTask.run(input, resources, createContext('1'))).summary;
      const [, { lower, upper }] = average.bands;
      const isWild = !(Math.abs(Math.log(average.forecast / recent)) < Math.log(5));
      const loss = risk.length > 0 ? `, VaR ${risk[risk.length - 1].valueAtRisk.toFixed(1)}%` : '';
      console.log(
        `  ${model.name.padEnd(13)}${average.forecast.toFixed(1)} (${lower.toFixed(1)} to ${upper.toFixed(1)})${loss}${isWild ? '  WILD' : ''}`,
      );
      if (isWild) process.exitCode = 1;
    } catch (error) {
      console.log(`  ${model.name.padEnd(13)}${messageOf(error)}`);
      if (!(error instanceof InputError && error.problem.includes('too few days'))) process.exitCode = 1;
    }
  }
}
