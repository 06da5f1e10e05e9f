// The accuracy of the Harris models: node bench/harris.ts [CHECK...]. All of them take about a quarter of an hour.
import { dayResolution, doubledGrid, oneSlotAhead } from './harris/market.ts';
import { calibration, recovery, speed } from './harris/simulated.ts';
import { hasMarketData } from './support.ts';

const onMarketData = { slots: oneSlotAhead, grid: doubledGrid, days: dayResolution };
const checks: Record<string, () => Promise<void>> = {
  ...(hasMarketData && onMarketData),
  calibration,
  recovery,
  speed,
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(checks)) {
  console.log(`\n${name}`);
  if (name in checks) await checks[name]();
  else console.log(`Not available. Choose from ${Object.keys(checks).join(', ')}.`);
}
