import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { parseOptions } from '../../core/options.ts';
import { dot } from '../../numeric/least-squares.ts';
import { minimizeScalar } from '../../numeric/minimize-scalar.ts';
import { finite, mean } from '../../numeric/statistics.ts';
import { integratedAutocovariance } from '../../processes/carma/autocovariance.ts';
import { autoregressiveRoots } from '../../processes/carma/carma.ts';
import { checkCarma } from '../../processes/carma/conditions.ts';
import { semistationaryParameters } from '../../processes/semistationary/parameters.ts';
import { processOf } from '../../processes/semistationary/process.ts';
import { carmaFamily } from '../carma-log/carma-family.ts';
import { advance, type Dynamics, dynamicsOf, whiten } from '../log-variance/dynamics.ts';
import { logValueAt } from '../log-variance/errors.ts';
import type { ProcessFamily } from '../log-variance/process.ts';
import { gammaKernel } from '../rough/gamma-kernel.ts';
import { emptyPaths, type SeriesPredictor } from '../series-model.ts';
import { meanRatio, type VarianceSeries } from '../variance-series.ts';
import { coefficientParameters, HALF_LIVES } from './carma.ts';
import { type GivenBehaviour, noiseParameter, parameter, type Specification } from './specification.ts';

const levelParameters = {
  level: parameter(
    z.number().min(-30).max(30),
    'Level',
    'The mean of log variance, with variance in percent squared a day.',
  ),
  deviation: parameter(
    z.number().gt(0).max(10),
    'Deviation',
    'The standard deviation of log variance, without its noise.',
  ),
  noise: noiseParameter,
};

type Levels = z.infer<z.ZodObject<typeof levelParameters>>;

interface LinearFilter extends Dynamics {
  level: number;
  shockDeviation: number;
  /** For a measure that is often near 0, whose log is far from normal: past rows' measures over exp(forecast), and their shocks. */
  pool: { ratios: Float64Array; shocks: Float64Array } | null;
}

/** The variance of the series over that of its shocks: 1 plus the sum of the squared responses to one. */
function varianceRatio({ decays, gains }: Dynamics): number {
  const products = (j: number) => decays.map((decay) => (decays[j] * decay) / (1 - decays[j] * decay));
  return gains.reduce((total, gain, j) => total + gain * dot(gains, products(j)), 1);
}

function filterOf(
  family: ProcessFamily,
  shape: Float64Array,
  { level, deviation, noise }: Levels,
  series: VarianceSeries,
): LinearFilter {
  const logs = series.values.map((_, row) => logValueAt(series, row) - level);
  const filterAt = (noiseDeviation: number) => {
    const parameters = { shape, level, variance: deviation ** 2, noiseVariance: noiseDeviation ** 2 };
    const dynamics = dynamicsOf(family, parameters, 1 / series.stepsPerDay);
    const shockVariance = (parameters.variance + parameters.noiseVariance) / varianceRatio(dynamics);
    const errors = finite(whiten(dynamics, logs, logs).map((error, row) => (Number.isNaN(logs[row]) ? NaN : error)));
    const loss = Math.log(shockVariance) + dot(errors, errors) / errors.length / shockVariance;
    return { dynamics, shockVariance, errors, loss };
  };
  const { dynamics, shockVariance, errors } = filterAt(
    noise ?? minimizeScalar((size) => filterAt(size).loss, 0, 3, 1e-3).point,
  );
  const filter = { ...dynamics, level, shockDeviation: Math.sqrt(shockVariance) };
  if (!series.noisy) return { ...filter, pool: null };
  const centre = mean(errors);
  const shocks = errors.map((error) => error - centre);
  const ratios = finite(series.observed.map((value, row) => value / series.values[row])).map(
    (share, i) => share * Math.exp(shocks[i]),
  );
  return { ...filter, pool: { ratios, shocks } };
}

function linearPredictor(filter: LinearFilter): SeriesPredictor {
  const { level, shockDeviation, pool } = filter;
  const state = new Float64Array(filter.decays.length);
  const shockVariance = pool ? dot(pool.shocks, pool.shocks) / pool.shocks.length : shockDeviation ** 2;
  const correction = pool ? meanRatio(pool.ratios) : Math.exp(shockVariance / 2);
  let [rowCount, next] = [0, 0];
  return (series, { horizon, drawCount, random }) => {
    for (; rowCount < series.values.length; rowCount++)
      next = advance(filter, state, logValueAt(series, rowCount) - level - next || 0);
    const means = new Float64Array(horizon);
    const [ahead, response] = [state.slice(), new Float64Array(state.length)];
    for (let step = 0, centre = next, variance = 0; step < horizon; step++) {
      means[step] = correction * Math.exp(level + centre + variance / 2);
      centre = advance(filter, ahead, 0);
      variance += shockVariance * advance(filter, response, Number(step === 0)) ** 2;
    }
    const draws = emptyPaths(horizon, drawCount);
    for (let draw = 0; draw < drawCount; draw++) {
      ahead.set(state);
      for (let step = 0, centre = next; step < horizon; step++) {
        const row = pool ? random.integer(pool.shocks.length) : 0;
        const shock = pool ? pool.shocks[row] : shockDeviation * random.normal();
        draws[step][draw] = Math.exp(level + centre) * (pool ? pool.ratios[row] : Math.exp(shock));
        centre = advance(filter, ahead, shock);
      }
    }
    return { by: 'step', mean: means, draws };
  };
}

function behaviourOf(family: ProcessFamily, shape: Float64Array, levels: Levels): GivenBehaviour<LinearFilter> {
  const { level, deviation, noise } = levels;
  return {
    fromData: `${noise === undefined ? 'the size of their noise' : 'the present state'}; covariates are not used`,
    meanVariance: Math.exp(level + (deviation ** 2 + (noise ?? 0) ** 2) / 2),
    onSeries: { fit: (series) => filterOf(family, shape, levels, series), predictor: linearPredictor },
  };
}

const roughParameters = z.strictObject({
  alpha: parameter(z.number().gt(-0.5).lt(0.5), 'Alpha', 'The roughness index: the Hurst exponent less 1/2.'),
  lambda: parameter(
    z.number().min(1e-6).max(100),
    'Lambda',
    'The rate at which the slowest part of a shock fades.',
    'a day',
  ),
  ...levelParameters,
});

export const givenRough: Specification<z.infer<typeof roughParameters>> = {
  model: 'rough',
  parameters: roughParameters,
  simulator: 'semistationary',
  fromSimulator(values) {
    const settings = parseOptions(semistationaryParameters, values, 'the semistationary simulator');
    const needed = { output: 'log-variance', kernel: 'gamma', volatility: 'constant', driver: 'brownian' };
    const unmet = Object.entries(needed).find(([name, value]) => settings[name as keyof typeof needed] !== value);
    if (unmet) {
      throw new InputError(
        `The rough model forecasts only a semistationary process whose "${unmet[0]}" is ${unmet[1]}.`,
        'Change that parameter.',
      );
    }
    const { mean: level, variance } = processOf(settings);
    return { alpha: settings.alpha, lambda: settings.lambda, level, deviation: Math.sqrt(variance) };
  },
  create: ({ alpha, lambda, ...levels }) =>
    behaviourOf(gammaKernel, Float64Array.of(Math.log((0.5 + alpha) / (0.5 - alpha)), Math.log(lambda)), levels),
};

const carmaLogParameters = z.strictObject({ ...coefficientParameters, ...levelParameters });

export const givenCarmaLog: Specification<z.infer<typeof carmaLogParameters>> = {
  model: 'carma-log',
  parameters: carmaLogParameters,
  unread: [...HALF_LIVES, 'driverVariance'],
  create({ a, b, ...levels }) {
    const model = { a, b };
    checkCarma(model, ['causality']);
    const rates = autoregressiveRoots(model).map(({ re, im }) => (im === 0 ? -re : NaN));
    if (!rates.every((rate, k) => rate > 1.01 * (rates[k - 1] ?? 0))) {
      throw new InputError(
        'The coefficients "a" give complex or repeated roots, which the carma-log model does not have.',
        'With two roots, make a1² greater than 4 a2.',
      );
    }
    const family: ProcessFamily = {
      ...carmaFamily(1),
      correlations(_, duration, count) {
        const covariances = integratedAutocovariance(model, duration, count - 1);
        return covariances.map((covariance) => covariance / covariances[0]);
      },
      rates: (_, duration) => rates.map((rate) => rate * duration),
    };
    return behaviourOf(family, new Float64Array(0), levels);
  },
};
