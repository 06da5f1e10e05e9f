import { z } from 'zod';
import { InputError } from '../../../core/errors.ts';
import { field } from '../../../core/options.ts';
import { stageOf, type WorkContext } from '../../../core/work.ts';
import { finite, mean, variance } from '../../../numeric/statistics.ts';
import { impliedArma } from '../../../processes/carma/arma.ts';
import { integratedAutocovariance } from '../../../processes/carma/autocovariance.ts';
import { meanGain } from '../../../processes/carma/carma.ts';
import { subordinatorLabels, type SubordinatorName, SUBORDINATORS } from '../../../processes/levy/subordinators.ts';
import { createStream } from '../../../random/stream.ts';
import type { FitRequest } from '../../model.ts';
import type { VarianceSeries } from '../../variance-series.ts';
import { SCENARIO_COUNT } from '../forecast.ts';
import type { Scenario } from '../fresh-jumps.ts';
import { calibrateScatter, type Scatter } from '../scatter.ts';
import { bootstrap } from './bootstrap.ts';
import { type DriverEvidence, weighDrivers } from './driver-evidence.ts';
import { cdfDistance, type DrivenCarma, shotsOf, simulateVariances } from './drivers.ts';
import { type CentredSample, type Estimate, estimateCarma, informationCriterion } from './estimate.ts';

/** The paper compares drivers on 40,000 simulated days. */
export const MARGINAL_STEPS = 40_000;
const ROLLING_MARGINAL_STEPS = 4000;
/** How many samples of each driver are set against the data, and how many of the data's latest rows. */
const DRIVER_SAMPLES = { final: 120, rolling: 60 };
const MOST_DRIVER_ROWS = 5000;
const COMPARED_ORDERS = [1, 2, 3];

export const carmaOptions = z.strictObject({
  order: field(z.enum(['auto', '1', '2', '3', '4']).default('auto'), {
    label: 'Order',
    help: 'The p of CARMA(p, p-1): how many time scales the variance has. Automatic takes the best BIC up to 3; choosing 3 also tries complex roots.',
    choiceLabels: { auto: 'Automatic', 1: '1 (Ornstein-Uhlenbeck)', 2: '2', 3: '3', 4: '4' },
  }),
  driver: field(z.enum(['auto', ...SUBORDINATORS]).default('auto'), {
    label: 'Driver',
    help: "The law of the variance's jumps. Automatic takes the one whose simulated samples are most like the data.",
    choiceLabels: { auto: 'Automatic', ...subordinatorLabels },
  }),
  lags: field(z.array(z.int().min(1).max(2000)).min(1).max(200).default([1, 2, 3, 5, 10, 20, 40]), {
    label: 'Matched lags',
    help: 'Where the starting estimate matches the autocorrelations. The paper uses 1, 2, 10, 20 and 40.',
    unit: 'steps',
    advanced: true,
  }),
  replications: field(z.int().min(SCENARIO_COUNT).max(5000).default(300), {
    label: 'Bootstrap replications',
    help: 'The refits behind the intervals.',
    advanced: true,
  }),
});

export type CarmaOptions = z.infer<typeof carmaOptions>;

export interface CarmaFit {
  seed: string;
  stepsPerDay: number;
  /** The orders tried, and the one taken. */
  candidates: Estimate[];
  chosen: Estimate;
  fitted: DrivenCarma;
  draws: DrivenCarma[];
  driver: SubordinatorName;
  /** Kolmogorov distances from the data, in the order of SUBORDINATORS. */
  distances: { levels: number }[];
  /** Absent if the user named the driver. */
  evidence?: DriverEvidence;
  scatter: Scatter;
}

export function scenarioOf(driven: DrivenCarma, driver: SubordinatorName): Scenario {
  return { ...driven, noiseVariance: 0, jumpVariance: 0, shots: shotsOf(driven, driver) };
}

export function centredSample({ observed, stepsPerDay }: VarianceSeries): CentredSample {
  const level = mean(finite(observed));
  const values = observed.map((value) => value / level - 1);
  if (variance(finite(values)) > 1e-12) return { values, step: 1 / stepsPerDay };
  throw new InputError(
    'The variance is the same in every row, so it has no dynamics to fit.',
    'Check that the right column was read.',
  );
}

function estimateOrders(sample: CentredSample, options: CarmaOptions): Estimate[] {
  const usable = options.lags.filter((lag) => lag < sample.values.length / 2);
  if (usable.length === 0) {
    throw new InputError(
      'Every matched lag is longer than half the data.',
      'Give shorter lags, such as 1, 2, 10, 20 and 40.',
    );
  }
  const orders = options.order === 'auto' ? COMPARED_ORDERS : [Number(options.order)];
  const estimates = orders.map((order) => estimateCarma(sample, order, usable));
  // Left to itself, a criterion finds cycles in a few extreme days, so complex roots are tried only on request.
  return options.order === '3' ? [...estimates, estimateCarma(sample, 3, usable, true)] : estimates;
}

export async function fitCarma(
  series: VarianceSeries,
  request: FitRequest<CarmaOptions, CarmaFit>,
  context: WorkContext,
): Promise<CarmaFit> {
  const { options, purpose } = request;
  const { stepsPerDay, observed, noisy } = series;
  const sample = centredSample(series);
  const candidates = estimateOrders(sample, options);
  const chosen = candidates.reduce((best, other) =>
    informationCriterion(other) < informationCriterion(best) ? other : best,
  );

  // The driver's moments match the mean and variance of the data (Brockwell and Lindner, Example 4.2).
  const data = finite(observed);
  const { model } = chosen;
  const level = mean(data);
  const driverVariance = (variance(data) * sample.step ** 2) / integratedAutocovariance(model, sample.step, 0)[0];
  const fitted = { model, driverMean: level / meanGain(model), driverVariance };

  const count = purpose === 'final' ? options.replications : SCENARIO_COUNT;
  const replications = await bootstrap(sample, chosen, count, stageOf(context, 'bootstrap', 0.1, 0.5));
  const draws = replications.map(({ model: own, meanRatio, varianceRatio }) => ({
    model: own,
    driverMean: (level * meanRatio) / meanGain(own),
    driverVariance: driverVariance * varianceRatio,
  }));

  const { seed } = context;
  const steps = purpose === 'final' ? MARGINAL_STEPS : ROLLING_MARGINAL_STEPS;
  const distances = SUBORDINATORS.map((name) => ({
    levels: cdfDistance(observed, simulateVariances(fitted, name, stepsPerDay, steps, createStream(seed, name))),
  }));
  const problem = {
    observed: observed.slice(-MOST_DRIVER_ROWS),
    stepsPerDay,
    arma: impliedArma(model, sample.step),
    draws,
  };
  // The driver matters little to a forecast, so a backtest's refits keep the evidence of the fit before.
  const kept = purpose === 'rolling' ? request.previous?.evidence : undefined;
  const evidence =
    options.driver === 'auto'
      ? (kept ?? (await weighDrivers(problem, DRIVER_SAMPLES[purpose], stageOf(context, 'drivers', 0.5, 0.95))))
      : undefined;
  const merits = evidence?.fits ? evidence.probabilities : distances.map(({ levels }) => -levels);
  const driver = options.driver === 'auto' ? SUBORDINATORS[merits.indexOf(Math.max(...merits))] : options.driver;
  const law = noisy ? 'gamma' : 'log-normal';
  const scatter = calibrateScatter(
    scenarioOf(fitted, driver),
    sample.step,
    observed,
    law,
    createStream(seed, 'scatter'),
  );
  return { seed, stepsPerDay, candidates, chosen, fitted, draws, driver, distances, evidence, scatter };
}
