/** Loaded into the pool's workers: a task that draws many paths and keeps only a few statistics of each, as a study does. */
import { z } from 'zod';
import { ReusedBuffers } from '../../src-engine/numeric/buffers.ts';
import { findSimulator } from '../../src-engine/processes/registry.ts';
import type { PathColumn } from '../../src-engine/processes/simulator.ts';
import { defineExperiment, meanEstimate } from '../../src-engine/studies/monte-carlo.ts';
import { tasks } from '../../src-engine/tasks/registry.ts';
import type { Task } from '../../src-engine/tasks/task.ts';
import type { Answer } from './measure.ts';

const column = (path: PathColumn[], key: string): Float64Array => path.filter((other) => other.key === key)[0].values;

// peers.py holds the same designs.
const works = {
  semistationary: {
    paths: 2000,
    grid: { days: 1, stepsPerDay: 4096 },
    parameters: { alpha: -0.125, lambda: 1, scheme: 'step', truncation: 1 },
    statistics([{ values }]: PathColumn[]): number[] {
      return [values[4095] ** 2, (values[4095] - values[4094]) ** 2];
    },
  },
  'mg-carma': {
    paths: 1000,
    grid: { days: 1000, stepsPerDay: 16 },
    parameters: {},
    statistics(path: PathColumn[]): number[] {
      const [spot, integrated, returns] = ['spot_variance', 'integrated_variance', 'return'].map((key) =>
        column(path, key),
      );
      const sample = (values: Float64Array, power: number): number => {
        let total = 0;
        for (let i = 0; i < values.length; i += 160) total += Math.abs(values[i]) ** power;
        return total;
      };
      return [sample(spot, 1), sample(integrated, 0.5), sample(returns, 1)];
    },
  },
};

const input = z.strictObject({ name: z.enum(['semistationary', 'mg-carma']) });

const experiment = defineExperiment<keyof typeof works>(
  'bench-paths',
  (name, random) => {
    const { grid, parameters, statistics } = works[name];
    const simulator = findSimulator(name);
    const settings = simulator.parameters.parse(parameters);
    const buffers = new ReusedBuffers();
    return () => {
      buffers.recycle();
      return statistics(simulator.simulate(settings, grid, random, buffers));
    };
  },
  50,
);

const pathsTask: Task<z.infer<typeof input>, Answer[]> = {
  name: 'bench-paths',
  label: 'Paths',
  view: 'history',
  input,
  async run({ name }, _, context) {
    const [samples] = await experiment([name], works[name].paths, context);
    const summary = samples.map(meanEstimate).map(({ value, standardError }): Answer => [value, 4 * standardError]);
    return { title: name, summary, report: { headline: name, warnings: [], sections: [] } };
  },
};

tasks.push(pathsTask);
