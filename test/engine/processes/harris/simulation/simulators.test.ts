import { describe, expect, test } from 'vitest';
import { describeFields } from '../../../../../src-engine/core/options.ts';
import type { Block } from '../../../../../src-engine/core/report.ts';
import { harrisSimulators } from '../../../../../src-engine/processes/harris/simulators.ts';
import { findSimulator } from '../../../../../src-engine/processes/registry.ts';
import { createStream } from '../../../../../src-engine/random/stream.ts';

function plottedValues(blocks: Block[]): number[] {
  const figures = blocks.filter((block) => block.kind === 'figure');
  const series = figures.flatMap(({ panels }) => panels.flatMap((panel) => panel.series));
  return series.flatMap((line) => ('values' in line ? [...line.values] : []));
}

function previewOf(name: string, parameters: object): Block[] {
  const simulator = findSimulator(name);
  return simulator.preview(simulator.parameters.parse(parameters));
}

describe('the Harris simulators', () => {
  const presets = harrisSimulators.flatMap((simulator) =>
    simulator.presets.map((preset) => ({ ...preset, simulator })),
  );

  test.each(presets)('$name gives finite paths and figures', ({ simulator, parameters, stepsPerDay }) => {
    const grid = { days: 20, stepsPerDay };
    const paths = [1, 2, 1].map((seed) => simulator.simulate(parameters, grid, createStream(seed)));
    expect(paths[2][0].values).toEqual(paths[0][0].values);
    for (const { values } of paths[0]) expect(values.filter(Number.isFinite)).toHaveLength(20 * stepsPerDay);
    const blocks = [...simulator.preview(parameters), ...simulator.describe(parameters, grid, paths)[0].blocks];
    expect(plottedValues(blocks).every(Number.isFinite)).toBe(true);
  });

  test('every parameter has a default and a control', () => {
    for (const { parameters } of harrisSimulators) {
      expect(describeFields(parameters).map(({ name }) => name)).toEqual(Object.keys(parameters.parse({}) as object));
    }
  });

  test.each([
    ['sf-harris', { marginal: 'discrete', values: [4] }],
    ['sf-harris', { lambda: 3, kappa: 1e-12, eta: 1e-12 }],
    ['sf-harris', { lambda: -500, kappa: 1e6, alpha: 1e-9 }],
    ['harris-mixture', { hurst: 0.999 }],
    ['harris-semi-markov', { holding: 'weibull', shape: 0.1 }],
    ['harris-semi-markov', { holding: 'log-normal', shape: 100 }],
  ])('%s previews the edge %j', (name, parameters) => {
    expect(plottedValues(previewOf(name, parameters)).every(Number.isFinite)).toBe(true);
  });

  test.each([
    ['sf-harris', { marginal: 'gamma', mean: -1 }, /positive mean/],
    ['sf-harris', { marginal: 'discrete', probabilities: [1, 2] }, /values number 5, and their weights 2/],
    ['harris-mixture', { mixing: 'discrete', weights: [0, 0] }, /weights are zero/],
    ['harris-semi-markov', { holding: 'pareto', shape: 1 }, /no stationary law/],
  ])('%s names what is wrong with %j', (name, parameters, message) => {
    expect(() => previewOf(name, parameters)).toThrow(message);
  });
});
