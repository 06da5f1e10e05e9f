import { z } from 'zod';
import { InputError } from '../../../core/errors.ts';
import { field } from '../../../core/options.ts';
import type { RandomStream } from '../../../random/stream.ts';
import { columnOf } from '../../path-summaries.ts';
import type { Simulator } from '../../simulator.ts';
import {
  discreteRateHolding,
  exponentialHolding,
  gammaRateHolding,
  type HoldingLaw,
  semiMarkovHoldings,
} from './holding-times.ts';
import { marginalFields, marginalLaw, type MarginalParameters, sharesOf, weightList } from './marginal-law.ts';
import { harrisPath, type HarrisPath, integralsOver, stepEnds, uniformisedPath, valuesAt } from './path.ts';
import { againstTheory, type HarrisProcess, processFacts, theoryFigures } from './views.ts';

/** What tells one member of the family from another. */
interface Member<Parameters> extends Pick<Simulator<Parameters>, 'name' | 'label' | 'description' | 'parameters'> {
  presets: { name: string; label: string; days: number; stepsPerDay: number; parameters: Partial<Parameters> }[];
  holding(parameters: Parameters): HoldingLaw;
  /** Another way to draw the path than by its holding times. */
  path?(parameters: Parameters, process: HarrisProcess, days: number, random: RandomStream): HarrisPath | null;
}

function simulatorOf<Parameters extends MarginalParameters>(member: Member<Parameters>): Simulator<Parameters> {
  const { name, label, description, parameters: schema } = member;
  const processOf = (parameters: Parameters) => ({
    marginal: marginalLaw(parameters),
    holding: member.holding(parameters),
  });
  return {
    name,
    label,
    description,
    parameters: schema,
    presets: member.presets.map((preset) => ({ ...preset, parameters: schema.parse(preset.parameters) })),
    preview(parameters) {
      const process = processOf(parameters);
      return [{ kind: 'facts', items: processFacts(process) }, ...theoryFigures(process)];
    },
    simulate(parameters, { days, stepsPerDay }, random) {
      const process = processOf(parameters);
      const path =
        member.path?.(parameters, process, days, random) ?? harrisPath(process.marginal, process.holding, days, random);
      const ends = stepEnds(days, stepsPerDay);
      let total = 0;
      return [
        { key: 'value', label: 'Process', values: valuesAt(path, ends) },
        {
          key: 'integral',
          label: 'Integral from 0 (value × days)',
          values: integralsOver(path, ends).map((part) => (total += part)),
        },
      ];
    },
    describe(parameters, { stepsPerDay }, paths) {
      const values = paths.map((path) => columnOf(path, 'value'));
      return [{ title: 'Against theory', blocks: againstTheory(processOf(parameters), values, stepsPerDay) }];
    },
  };
}

const rate = z.number().min(1e-9).max(1e6);

export const alphaField = field(rate.default(3), {
  label: 'Jump rate alpha',
  help: 'How often the process takes a fresh draw from Q.',
  unit: 'a day',
});

const standardNormal = { marginal: 'normal', mean: 0, deviation: 1 } as const;

export const sfHarrisSimulator = simulatorOf({
  name: 'sf-harris',
  label: 'SF-Harris process',
  description: 'Holds its level for an exponential time, then takes a fresh draw from any law Q.',
  parameters: z.strictObject({
    alpha: alphaField,
    ...marginalFields.shape,
    method: field(z.enum(['jump-times', 'uniformisation']).default('jump-times'), {
      label: 'Method',
      help: 'Both are exact and give the same law.',
      choiceLabels: { 'jump-times': 'Jump times', uniformisation: 'Uniformisation' },
      advanced: true,
    }),
    epsilon: field(z.number().min(0).max(0.999).default(0.5), {
      label: 'Epsilon',
      onlyWhen: { name: 'method', values: ['uniformisation'] },
      help: 'In uniformisation, the chance that the chain stays put at a tick of its Poisson clock.',
      advanced: true,
    }),
  }),
  presets: [
    {
      name: 'harris-figure-1',
      label: 'Anzarut and Mena, Figure 1: normal Q',
      days: 20,
      stepsPerDay: 100,
      parameters: { ...standardNormal, alpha: 1 },
    },
    {
      name: 'harris-figure-1-fast',
      label: 'Anzarut and Mena, Figure 1: faster',
      days: 20,
      stepsPerDay: 100,
      parameters: { ...standardNormal, alpha: 10 },
    },
    {
      name: 'harris-figure-2',
      label: 'Anzarut and Mena, Figure 2: five levels',
      days: 28,
      stepsPerDay: 100,
      parameters: { marginal: 'discrete', values: [1, 2, 3, 4, 5], alpha: 2 },
    },
    {
      name: 'harris-figure-3',
      label: 'Anzarut and Mena, Figure 3: GIG Q',
      days: 50,
      stepsPerDay: 100,
      parameters: { marginal: 'gig', lambda: -2, kappa: 4, eta: 1, alpha: 3 },
    },
  ],
  holding: ({ alpha }) => exponentialHolding(alpha),
  path: (parameters, { marginal }, days, random) =>
    parameters.method === 'uniformisation' ? uniformisedPath(marginal, parameters, days, random) : null,
});

export const semiMarkovSimulator = simulatorOf({
  name: 'harris-semi-markov',
  label: 'Semi-Markov Harris process',
  description: 'The Harris process with holding times that need not be exponential, and so with other kinds of memory.',
  parameters: z.strictObject({
    holding: field(z.enum(['gamma', 'weibull', 'log-normal', 'pareto']).default('weibull'), {
      label: 'Law of the holding times',
      help: 'A heavier tail gives a longer memory.',
      choiceLabels: { gamma: 'Gamma', weibull: 'Weibull', 'log-normal': 'Log-normal', pareto: 'Pareto' },
    }),
    meanHolding: field(z.number().min(1e-6).max(1e6).default(1), {
      label: 'Mean holding time',
      help: 'The average time from one fresh draw to the next.',
      unit: 'days',
    }),
    shape: field(z.number().min(0.1).max(100).default(0.5), {
      label: 'Shape of the holding times',
      help: 'Gamma and Weibull: 1 is exponential, less is heavier. Log-normal: the deviation of the log. Pareto: the tail index.',
    }),
    ...marginalFields.shape,
  }),
  presets: [
    {
      name: 'harris-weibull',
      label: 'Weibull holding times',
      days: 1000,
      stepsPerDay: 10,
      parameters: { holding: 'weibull', shape: 0.5 },
    },
    {
      name: 'harris-pareto',
      label: 'Pareto holding times: long memory',
      days: 2000,
      stepsPerDay: 10,
      parameters: { holding: 'pareto', shape: 1.7 },
    },
  ],
  holding({ holding, meanHolding, shape }) {
    if (holding === 'pareto' && shape <= 1) {
      throw new InputError(
        'Pareto holding times with a tail index of 1 or less have no mean, so the process has no stationary law.',
        'Give a shape above 1.',
      );
    }
    return semiMarkovHoldings[holding](meanHolding, shape);
  },
});

export const mixtureSimulator = simulatorOf({
  name: 'harris-mixture',
  label: 'Mixture Harris process',
  description:
    'The Harris process with a jump rate that is drawn afresh at each jump: several time scales, or long memory.',
  parameters: z.strictObject({
    mixing: field(z.enum(['gamma', 'discrete']).default('gamma'), {
      label: 'Law of the rates',
      help: 'Gamma takes H and a time scale; discrete takes rates and weights.',
      choiceLabels: { gamma: 'Gamma (long memory)', discrete: 'Discrete' },
    }),
    hurst: field(z.number().min(0).max(0.999).default(0.75), {
      label: 'Memory H',
      onlyWhen: { name: 'mixing', values: ['gamma'] },
      help: 'The autocorrelation is (1 + lag / time scale) to the power 2H - 2; the memory is long from 0.5 up.',
    }),
    timeScale: field(z.number().min(1e-6).max(1e6).default(1), {
      label: 'Time scale',
      onlyWhen: { name: 'mixing', values: ['gamma'] },
      help: 'The lag beyond which the autocorrelation falls as a power.',
      unit: 'days',
    }),
    rates: field(z.array(rate).min(1).max(1000).default([3, 0.05]), {
      label: 'Rates',
      onlyWhen: { name: 'mixing', values: ['discrete'] },
      help: 'The jump rates to choose among.',
      unit: 'a day',
    }),
    weights: field(weightList.default([]), {
      label: 'Weights of the rates',
      onlyWhen: { name: 'mixing', values: ['discrete'] },
      help: "Each rate's share of the time, and so of the autocorrelation; leave it empty for equal weights.",
    }),
    ...marginalFields.shape,
  }),
  presets: [
    {
      name: 'harris-long-memory',
      label: 'Gamma rates: long memory, H = 0.75',
      days: 2000,
      stepsPerDay: 10,
      parameters: { mixing: 'gamma', hurst: 0.75 },
    },
    {
      name: 'harris-two-rates',
      label: 'A fast and a slow rate',
      days: 2000,
      stepsPerDay: 10,
      parameters: { mixing: 'discrete', rates: [3, 0.05], weights: [0.5, 0.5] },
    },
  ],
  holding: ({ mixing, hurst, timeScale, rates, weights }) =>
    mixing === 'gamma'
      ? gammaRateHolding(hurst, timeScale)
      : discreteRateHolding(Float64Array.from(rates), sharesOf(weights, rates.length, 'rates')),
});
