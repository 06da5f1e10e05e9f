import type { RandomStream } from '../../random/stream.ts';
import type { PathColumn, Preset, SimulationGrid, Simulator } from '../simulator.ts';
import { describePaths, previewProcess } from './description.ts';
import { semistationaryParameters, type SemistationaryParameters } from './parameters.ts';
import { createPathSampler, type PathSampler } from './path.ts';

function preset(
  name: string,
  label: string,
  grid: SimulationGrid,
  parameters: Partial<SemistationaryParameters>,
): Preset<SemistationaryParameters> {
  return { name, label, ...grid, parameters: semistationaryParameters.parse(parameters) };
}

const paperGrid = { days: 1, stepsPerDay: 500 };
const figureThree = { alpha: -0.2, volatility: 'exponential-ou' } as const;
const figureThreeGrid = { days: 20, stepsPerDay: 25 };

const presets = [
  preset(
    'rough-volatility',
    'Rough volatility of a stock index',
    { days: 1000, stepsPerDay: 26 },
    { output: 'log-variance', alpha: -0.35, lambda: 0.01, level: -0.5, sigma: 0.3 },
  ),
  preset(
    'rough-long-memory',
    'Rough volatility with long memory',
    { days: 2500, stepsPerDay: 1 },
    { output: 'log-variance', kernel: 'power-law', alpha: -0.35, lambda: 0.1, level: -0.5, sigma: 0.35 },
  ),
  preset(
    'electricity',
    'Electricity price with spikes',
    { days: 1000, stepsPerDay: 1 },
    {
      alpha: -0.1,
      lambda: 0.08,
      level: 45,
      sigma: 4,
      driver: 'normal-inverse-gaussian',
      driverShape: 0.5,
      driverAsymmetry: 0.5,
      volatility: 'exponential-ou',
      beta: 0.03,
      volatilityOfVolatility: 0.1,
    },
  ),
  preset('blp-rough', 'Rough Gaussian path, α = -0.25', paperGrid, { alpha: -0.25 }),
  preset('blp-smooth', 'Smooth Gaussian path, α = 0.25', paperGrid, { alpha: 0.25 }),
  preset('blp-leverage', 'Stochastic volatility with leverage', paperGrid, {
    volatility: 'exponential-ou',
    leverage: -0.5,
  }),
  preset('blp-figure-3-step', 'Figure 3: step scheme, too smooth', figureThreeGrid, { ...figureThree, scheme: 'step' }),
  preset('blp-figure-3-subsampled', 'Figure 3: step scheme, subsampled', figureThreeGrid, {
    ...figureThree,
    scheme: 'step',
    subsampling: 100,
  }),
  preset('blp-figure-3-hybrid', 'Figure 3: hybrid scheme', figureThreeGrid, figureThree),
];

/**
 * Paths are asked for one at a time, and setting a sampler up costs as much as several of them. A weak reference holds
 * it for as long as the caller keeps computing, and lets an idle worker give its memory back.
 */
let latest: { key: string; sampler: WeakRef<PathSampler> } | null = null;

function samplerFor(parameters: SemistationaryParameters, grid: SimulationGrid): PathSampler {
  const key = JSON.stringify([parameters, grid.days, grid.stepsPerDay]);
  const sampler = (latest?.key === key && latest.sampler.deref()) || createPathSampler(parameters, grid);
  latest = { key, sampler: new WeakRef(sampler) };
  return sampler;
}

/** Returns with the spot variance at the end of each step, and shocks of their own. */
function marketColumns(logVariance: Float64Array, { stepsPerDay }: SimulationGrid, random: RandomStream): PathColumn[] {
  const variance = logVariance.map((value) => Math.exp(value) / stepsPerDay);
  const returns = random.fillNormal(new Float64Array(variance.length));
  for (let i = 0; i < returns.length; i++) returns[i] *= Math.sqrt(variance[i]);
  return [
    { key: 'integrated_variance', label: 'Variance of the step (%²)', values: variance },
    { key: 'return', label: 'Return (%)', values: returns },
  ];
}

const semistationary: Simulator<SemistationaryParameters> = {
  name: 'semistationary',
  label: 'Semistationary (rough)',
  description:
    'A moving average of all past shocks, whose kernel sets how rough the path is and how long it remembers.',
  parameters: semistationaryParameters,
  presets,
  preview: previewProcess,
  simulate(parameters, grid, random, buffers) {
    const { values, volatility } = samplerFor(parameters, grid).draw(random, buffers);
    const isLogVariance = parameters.output === 'log-variance';
    return [
      { key: 'value', label: isLogVariance ? 'Log variance (log %² a day)' : 'Value', values },
      ...(volatility ? [{ key: 'sigma', label: 'Volatility σ of the process', values: volatility }] : []),
      ...(isLogVariance ? marketColumns(values, grid, random) : []),
    ];
  },
  describe(parameters, grid, paths) {
    const values = paths.map(([column]) => column.values);
    return describePaths(parameters, grid, samplerFor(parameters, grid), values);
  },
};

export const semistationarySimulators: Simulator[] = [semistationary];
