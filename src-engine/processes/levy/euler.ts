import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { field } from '../../core/options.ts';
import { formatNumber } from '../../core/wording/numbers.ts';
import type { Block, Figure } from '../../core/report.ts';
import { evenlySpaced } from '../../numeric/statistics.ts';
import type { RandomStream } from '../../random/stream.ts';
import { parseFormula } from '../formula.ts';
import type { PathColumn, SimulationGrid, Simulator } from '../simulator.ts';
import { seriesIncrements, type ShotNoise } from './driver.ts';
import {
  eulerFields,
  formulaText,
  modestNumber,
  positiveNumber,
  requireFeasibleRate,
  truncationFields,
  truncationFact,
} from './fields.ts';
import { eulerFailure, LARGEST_STATE } from './euler-failure.ts';
import { mixtureShots } from './gamma-mixture.ts';
import { createSubordinator, subordinatorLabels, SUBORDINATORS } from './subordinators.ts';

const STEPS_PER_BATCH = 4096;

const driftLabels = {
  'mean-reverting': 'speed (level - X)',
  logistic: 'speed X (level - X)',
  gompertz: 'speed X ln(level / X)',
  proportional: 'speed X',
  constant: 'speed',
};
const scaleLabels = { constant: 'scale', 'square-root': 'scale √X', proportional: 'scale X', power: 'scale X^power' };

function formField<Labels extends Record<string, string>>(
  labels: Labels,
  first: keyof Labels & string,
  label: string,
  help: string,
) {
  const forms = Object.keys(labels) as [keyof Labels & string];
  return field(z.enum(forms).default(first as never), { label, help, choiceLabels: labels });
}

const parameters = z.strictObject({
  driftFormula: field(formulaText.default(''), {
    label: 'Drift formula',
    help: 'α in dX = α dt + f dL, such as speed * (level - X). It may use X, t, speed, level, scale and power.',
  }),
  scaleFormula: field(formulaText.default(''), {
    label: 'Scale formula',
    help: 'f in dX = α dt + f dL, such as sqrt(max(X, 0)). It may use the same names.',
  }),
  driftForm: formField(driftLabels, 'mean-reverting', 'Drift form', 'The drift α, where no formula is typed.'),
  speed: field(modestNumber.default(0.1), { label: 'Speed', help: "The drift's coefficient.", unit: 'a day' }),
  level: field(modestNumber.default(1), { label: 'Level', help: 'Where a reverting drift is 0.' }),
  scaleForm: formField(
    scaleLabels,
    'square-root',
    'Scale form',
    'The scale f, where no formula is typed. Roots and powers take a negative X as 0.',
  ),
  scale: field(modestNumber.default(1), { label: 'Scale', help: "The scale's coefficient." }),
  power: field(z.number().min(0).max(3).default(0.75), {
    label: 'Power',
    help: 'For the scale form X^power, or a formula.',
  }),
  driver: field(z.enum([...SUBORDINATORS, 'two-sided-gamma']).default('gamma'), {
    label: 'Driver',
    help: 'The Lévy process L. The two-sided one is the difference of two equal gamma processes.',
    choiceLabels: { ...subordinatorLabels, 'two-sided-gamma': 'Two-sided gamma' },
  }),
  driverMean: field(positiveNumber.default(0.05), {
    label: 'Driver mean',
    help: "The mean sum of a day's jump sizes.",
  }),
  driverVariance: field(positiveNumber.default(0.02), {
    label: 'Driver variance',
    help: "The variance of the driver's rise in a day, Var L(1).",
  }),
  compensate: field(z.boolean().default(true), { label: 'Centre the driver', help: 'Takes its mean out of L.' }),
  start: field(modestNumber.default(1), { label: 'Start', help: 'X before the burn-in.' }),
  ...eulerFields,
  ...truncationFields,
});

type Parameters = z.infer<typeof parameters>;

type Coefficient = (x: number, time: number) => number;

function typedCoefficient(text: string, subject: string, { speed, level, scale, power }: Parameters): Coefficient {
  const formula = parseFormula(text, ['X', 't', 'speed', 'level', 'scale', 'power'], subject);
  const values = Float64Array.of(0, 0, speed, level, scale, power);
  return (x, time) => {
    values[0] = x;
    values[1] = time;
    return formula(values);
  };
}

function driftOf(settings: Parameters): Coefficient {
  const { driftFormula, driftForm, speed, level } = settings;
  if (driftFormula.trim()) return typedCoefficient(driftFormula, 'The drift formula', settings);
  if (driftForm === 'gompertz' && level <= 0) {
    throw new InputError(
      'The drift speed X ln(level / X) needs a positive level.',
      'Raise the level, or choose another form.',
    );
  }
  return {
    'mean-reverting': (x: number) => speed * (level - x),
    logistic: (x: number) => speed * x * (level - x),
    gompertz: (x: number) => (x > 0 ? speed * x * Math.log(level / x) : 0),
    proportional: (x: number) => speed * x,
    constant: () => speed,
  }[driftForm];
}

function scaleOf(settings: Parameters): Coefficient {
  const { scaleFormula, scaleForm, scale, power } = settings;
  if (scaleFormula.trim()) return typedCoefficient(scaleFormula, 'The scale formula', settings);
  return {
    constant: () => scale,
    'square-root': (x: number) => scale * Math.sqrt(Math.max(0, x)),
    proportional: (x: number) => scale * x,
    power: (x: number) => scale * Math.max(0, x) ** power,
  }[scaleForm];
}

function noiseOf({ driver, driverMean, driverVariance, compensate, tolerance, truncation }: Parameters): ShotNoise {
  const size = driverVariance / driverMean;
  const halves = [size, -size].map((jump) => ({ intensity: driverMean / size / 2, jump: [jump] }));
  const noise = requireFeasibleRate(
    driver === 'two-sided-gamma'
      ? mixtureShots(halves, tolerance, truncation)
      : createSubordinator(driver, driverMean, driverVariance).shots(tolerance, truncation),
  );
  return compensate ? { ...noise, drift: [-noise.shotMean[0]] } : noise;
}

function preview(settings: Parameters): Block[] {
  const reach = 3 * (Math.max(Math.abs(settings.level), Math.abs(settings.start)) || 1);
  const points = evenlySpaced(Math.min(settings.level, settings.start) > 0 ? 0 : -reach, reach, 121);
  const curve = (id: string, title: string, label: string, form: Coefficient): Figure => ({
    kind: 'figure',
    id,
    title,
    width: 'half',
    x: { scale: 'linear', label: 'X', values: points },
    panels: [
      {
        label,
        series: [
          {
            mark: 'line',
            name: title,
            tone: 'accent',
            values: points.map((x) => (Number.isFinite(form(x, 0)) ? form(x, 0) : NaN)),
          },
        ],
      },
    ],
  });
  const items = [
    { label: 'Drift', value: settings.driftFormula.trim() || driftLabels[settings.driftForm] },
    { label: 'Scale', value: settings.scaleFormula.trim() || scaleLabels[settings.scaleForm] },
    truncationFact(noiseOf(settings)),
  ];
  return [
    { kind: 'facts', items },
    curve('euler-drift', 'Drift', 'α(X), a day', driftOf(settings)),
    curve('euler-scale', 'Scale', 'f(X)', scaleOf(settings)),
  ];
}

/** X(t) = X(t - δ) + α(X(t - δ)) δ + f(X(t - δ)) (L(t) - L(t - δ)), from section 6 of Todorov and Tauchen's slides. */
function simulate(settings: Parameters, { days, stepsPerDay }: SimulationGrid, random: RandomStream): PathColumn[] {
  const { substeps, burnInDays } = settings;
  const [drift, scale, noise] = [driftOf(settings), scaleOf(settings), noiseOf(settings)];
  const delta = 1 / (stepsPerDay * substeps);
  const value = new Float64Array(days * stepsPerDay);
  const driver = new Float64Array(value.length);
  let x = settings.start;
  for (let step = -burnInDays * stepsPerDay; step < value.length;) {
    const [increments] = seriesIncrements(
      noise,
      random,
      Math.min(STEPS_PER_BATCH, value.length - step) * substeps,
      delta,
    );
    for (let i = 0; i < increments.length; step++) {
      let total = 0;
      for (const end = i + substeps; i < end; i++) {
        const time = Math.max(0, step * substeps + (i % substeps)) * delta;
        const next = x + drift(x, time) * delta + scale(x, time) * increments[i];
        if (!(Math.abs(next) < LARGEST_STATE))
          throw eulerFailure(next, `X = ${formatNumber(x)}`, step / stepsPerDay + burnInDays);
        x = next;
        total += increments[i];
      }
      if (step < 0) continue;
      value[step] = x;
      driver[step] = total;
    }
  }
  return [
    { key: 'value', label: 'X', values: value },
    { key: 'driver_increment', label: 'Increment of the driver', values: driver },
  ];
}

export const eulerSimulator: Simulator<Parameters> = {
  name: 'levy-sde',
  label: 'Lévy-driven SDE (Euler)',
  description: 'Any dX = α(X) dt + f(X) dL with a pure-jump driver, by the Euler scheme.',
  parameters,
  presets: [
    {
      name: 'euler-square-root',
      label: 'Square-root process with gamma jumps',
      days: 1000,
      stepsPerDay: 16,
      parameters: parameters.parse({}),
    },
    {
      name: 'euler-geometric',
      label: 'Geometric process with two-sided jumps',
      days: 1000,
      stepsPerDay: 16,
      parameters: parameters.parse({
        driftForm: 'proportional',
        speed: 0.0002,
        scaleForm: 'proportional',
        scale: 0.01,
        driver: 'two-sided-gamma',
        driverMean: 2,
        driverVariance: 1,
        start: 100,
        burnInDays: 0,
      }),
    },
    {
      name: 'euler-formula',
      label: 'Typed formulas: a level with a monthly cycle',
      days: 250,
      stepsPerDay: 16,
      parameters: parameters.parse({
        driftFormula: '0.5 * (1 + 0.3 * sin(2 * pi * t / 21) - X)',
        scaleFormula: 'sqrt(max(X, 0))',
      }),
    },
  ],
  preview,
  simulate,
  describe: () => [],
};
