import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src-engine/core/errors.ts';
import { prepareHistory } from '../../../src-engine/market/prepare-history.ts';
import { blockSums } from '../../../src-engine/numeric/running-sums.ts';
import { carmaSimulators } from '../../../src-engine/processes/carma/simulators.ts';
import { simulators } from '../../../src-engine/processes/registry.ts';
import type { TaskOutput } from '../../../src-engine/tasks/task.ts';
import { seriesOfPath, simulate } from '../../support/carma.ts';

function exported({ exports = [] }: TaskOutput, key: string): Float64Array {
  return exports[0].columns.filter((column) => column.key === key)[0].values as Float64Array;
}

const namesOf = (family: typeof simulators) => family.flatMap(({ presets }) => presets.map(({ name }) => name));

describe('simulate', () => {
  test('presets have names of their own', () => {
    expect(new Set(namesOf(simulators)).size).toBe(namesOf(simulators).length);
  });

  test.each(namesOf(carmaSimulators))('%s gives a whole report, even from a single step', async (preset) => {
    for (const grid of [
      { days: 20, stepsPerDay: 4, paths: 2 },
      { days: 1, stepsPerDay: 1 },
    ]) {
      const { report, summary } = await simulate({ preset, ...grid });
      const blocks = report.sections.flatMap((section) => section.blocks);
      const ids = blocks.flatMap((block) => ('id' in block ? block.id : []));
      expect(new Set(ids).size).toBe(ids.length);
      for (const figure of blocks.filter((block) => block.kind === 'figure')) {
        for (const series of figure.panels.flatMap((panel) => panel.series)) {
          expect('values' in series && series.values.length).toBe(figure.x.values.length);
        }
      }
      expect(Object.values(summary.columns).every(({ mean }) => Number.isFinite(mean))).toBe(true);
    }
  });

  test('exports each path with its number and time, and more paths leave the first as it was', async () => {
    // Two paths this long fill a chunk.
    const request = { preset: 'mg-carma-5', days: 16_000 };
    const [one, three] = [await simulate(request), await simulate({ ...request, paths: 3 })];
    const rows = [0, 255_999, 256_000, 767_999];
    expect(three.exports?.[0].columns.map(({ key }) => key).join()).toBe(
      'path,time,spot_variance,driver_increment,price_jump,return,integrated_variance',
    );
    expect(rows.map((row) => exported(three, 'path')[row])).toEqual([1, 1, 2, 3]);
    expect(rows.map((row) => exported(three, 'time')[row])).toEqual([1 / 16, 16_000, 1 / 16, 16_000]);
    const returns = exported(three, 'return');
    expect(exported(one, 'return').every((value, row) => value === returns[row])).toBe(true);
    expect(new Set([returns[0], returns[256_000], returns[512_000]]).size).toBe(3);
  });

  test('its own parameter set repeats a run, and another seed does not', async () => {
    const first = await simulate({ preset: 'carma-complex', days: 10 });
    const request = { parameterSet: JSON.parse(JSON.stringify(first.parameterSet)), days: 10 };
    expect(exported(await simulate(request), 'return')).toEqual(exported(first, 'return'));
    expect(exported(await simulate(request, '2'), 'return')).not.toEqual(exported(first, 'return'));
  });

  test.each([
    [{}, /Nothing was chosen.*mg-carma-3/],
    [{ preset: 'mg' }, /no preset named "mg"/],
    [{ parameterSet: { simulator: 'heston' } }, /no simulator named/],
    [{ parameterSet: { simulator: 'carma', parameters: { driverMean: -1 } } }, /"driverMean"/],
    [{ parameterSet: { simulator: 'carma', parameters: { a: [1, 4] } } }, /Non-negativity/],
    [{ preset: 'mg-carma-3', days: 1e6, paths: 10 }, /about 9.0 GB/],
  ])('refuses %j', async (input, message) => {
    await expect(simulate(input)).rejects.toThrow(InputError);
    await expect(simulate(input)).rejects.toThrow(message);
  });
});

describe('a path as a data set', () => {
  test.each([1, 7, 16, 78, 288, 1000])("at %i steps a day gives the path's daily returns", async (stepsPerDay) => {
    const result = await simulate({ preset: 'carma-gamma', days: 30, stepsPerDay, paths: 2 });
    const series = await seriesOfPath(result, { path: 2 });
    expect(series.simulated).toBe(true);
    const { days } = prepareHistory(series).history;
    const expected = blockSums(exported(result, 'return'), stepsPerDay).slice(30);
    expect(days.returns.length).toBe(30);
    expected.forEach((value, day) => expect(days.returns[day]).toBeCloseTo(value, 9));
  });

  test('can hold the true daily variance, or any column as it stands', async () => {
    const result = await simulate({ preset: 'mg-carma-6', days: 30 });
    const { history } = prepareHistory(await seriesOfPath(result, { column: 'integrated_variance' }));
    expect(history.days.variance).toEqual(blockSums(exported(result, 'integrated_variance'), 16));
    const twoSided = await simulate({ preset: 'gamma-two-sided' });
    const { columns, dated } = await seriesOfPath(twoSided);
    expect([columns.returns ?? columns.close, dated]).toEqual([exported(twoSided, 'levy'), false]);
  });

  test('says which paths and columns there are', async () => {
    const result = await simulate({ preset: 'carma-ou', days: 5 });
    await expect(seriesOfPath(result, { path: 2 })).rejects.toThrow('has 1 path');
    await expect(seriesOfPath(result, { column: 'price' })).rejects.toThrow('spot_variance');
  });
});
