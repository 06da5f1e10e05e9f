import { expect, test } from 'vitest';
import { createStream } from '../../../src-engine/random/stream.ts';
import { volscope, volscopeJson } from '../../support/command-line.ts';
import { scratchFolder } from '../../support/scratch.ts';

const { at, write } = scratchFolder();
const returns = createStream('parameters').fillNormal(new Float64Array(300));
const GARCH = { omega: 0.2, alpha: 0.1, beta: 0.85 };

let logPrice = 0;
const rows = Array.from(returns, (value, day) => {
  const date = new Date(Date.UTC(2020, 0, 6 + day + 2 * Math.floor(day / 5))).toISOString().slice(0, 10);
  return `${date},${100 * Math.exp((logPrice += value / 100))}`;
});
const prices = write('prices.csv', ['date,close', ...rows].join('\n'));
const typed = write('garch.json', JSON.stringify({ model: 'garch', parameters: GARCH }));

test('a forecast follows typed parameters, in its steps and in its terms', async () => {
  const { model, steps, terms } = await volscopeJson([
    'forecast',
    prices,
    '--parameters',
    typed,
    '--scale',
    'variance',
  ]);
  const next = returns.reduce((level, value) => 0.2 + 0.1 * value ** 2 + 0.85 * level, 1);
  expect(model).toBe('garch');
  expect(steps[9].forecast).toBeCloseTo(4 + 0.95 ** 9 * (next - 4), 6);
  expect(terms[0].forecast).toBeCloseTo(next, 6);
});

test('a backtest sets given parameters beside the usual rivals', async () => {
  const { models, warnings } = await volscopeJson(['backtest', prices, '--parameters', typed, '--horizons', '1']);
  expect(models.map(({ model }: { model: string }) => model)).toEqual(['garch', 'log-har', 'har', 'ewma']);
  expect(warnings.join(' ')).toContain('same at every origin');
});

test("a project's saved set is found by name, and its run can be repeated", async () => {
  const project = at('sets.volscope');
  await volscopeJson(['simulate', '--preset', 'carma-ou', '--days', '5', '--name', 'Mine', '--save', project]);
  const first = await volscopeJson(['forecast', prices, '--save', project, '--parameters', 'Mine', '--draws', '200']);
  expect(first.model).toBe('carma');
  // The runs are the simulation, the import and the forecast.
  expect((await volscopeJson(['repeat', project, '3'])).steps).toEqual(first.steps);
}, 60_000);

test('a value outside the domain is refused by name', async () => {
  const bad = write('bad.json', JSON.stringify({ ...GARCH, alpha: -0.1 }));
  const { status, stderr } = await volscope(['forecast', prices, '--model', 'garch', '--parameters', bad]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('"alpha"')]);
});
