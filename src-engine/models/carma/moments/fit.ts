import { z } from 'zod';
import { field } from '../../../core/options.ts';
import type { WorkContext } from '../../../core/work.ts';
import { finite, mean, median } from '../../../numeric/statistics.ts';
import { type MgCarma, mgCarmaMoments } from '../../../processes/carma/mg-carma.ts';
import { mixtureShots } from '../../../processes/levy/gamma-mixture.ts';
import { createStream } from '../../../random/stream.ts';
import type { FitRequest } from '../../model.ts';
import type { VarianceSeries } from '../../variance-series.ts';
import { SCENARIO_COUNT } from '../forecast.ts';
import type { Scenario } from '../fresh-jumps.ts';
import { calibrateScatter, type Scatter } from '../scatter.ts';
import { centredSample } from '../level/fit.ts';
import { estimateByMoments, type MomentDesign, type MomentEstimate } from './estimate.ts';
import { featuresOf, mgCarmaWith } from './family.ts';
import type { Available } from './statistics.ts';

/** Beyond five-minute returns round the clock, the measures' own noise hardly matters. */
const MOST_RETURNS_PER_DAY = 288;
const FORECAST_TOLERANCE = 1e-3;

export const mgCarmaOptions = z.strictObject({
  simulatedReturns: field(z.number().min(0.1).max(20).default(4), {
    label: 'Simulated returns',
    help: 'The length of the simulation that is matched to the data, up to 60,000 days. More is slower and steadier.',
    unit: 'millions',
    advanced: true,
  }),
});

export type MgCarmaOptions = z.infer<typeof mgCarmaOptions>;

export interface MgCarmaFit extends MomentEstimate {
  seed: string;
  /** The data's mean variance, which is the unit of `point` and `draws`. */
  level: number;
  /** The mean return in percent a day. */
  drift: number;
  available: Available;
  returnsPerDay: number;
  scatter: Scatter;
}

export function scenarioWith(mgCarma: MgCarma, noise: number, returnsPerDay: number): Scenario {
  const { driver, priceJumps, meanSpotVariance, varianceOfSpotVariance } = mgCarmaMoments(mgCarma);
  const relativeNoise = Math.exp(noise) * (1 + 2 / returnsPerDay) - 1;
  return {
    model: mgCarma.model,
    driverMean: driver.mean,
    driverVariance: driver.variance,
    noiseVariance: relativeNoise * (meanSpotVariance ** 2 + varianceOfSpotVariance),
    shots: mixtureShots(mgCarma.atoms, FORECAST_TOLERANCE),
    jumpVariance: priceJumps.variance,
  };
}

/** What the filter reads: bipower variation where there is one, else the variance less its assumed share of jumps. */
export function smoothVariance(
  { observed, history }: VarianceSeries,
  fit: Pick<MgCarmaFit, 'available' | 'returnsPerDay'>,
  jumpShare: number,
): Float64Array {
  const correction = fit.returnsPerDay / (fit.returnsPerDay - 1);
  const share = 1 - jumpShare;
  const { bipower } = history.days;
  const smooth = new Float64Array(observed.length);
  for (let day = 0; day < smooth.length; day++) {
    const measured = fit.available.bipower && bipower[day] > 0 && observed[day] > 0;
    smooth[day] = measured ? correction * bipower[day] : share * observed[day];
  }
  return smooth;
}

/** The data's daily measures in units of their mean variance, and which of them are there. */
export function measuresOf(
  series: VarianceSeries,
): Pick<MomentDesign, 'sample' | 'available' | 'returnsPerDay'> & { level: number } {
  const { observed, history } = series;
  const { bipower, returns, returnCount } = history.days;
  const level = mean(finite(observed));
  const onMeasuredDays = (column: Float64Array, unit: number) =>
    column.map((value, day) => (Number.isNaN(observed[day]) ? NaN : value / unit));
  const sample = {
    jumpLuck: 0,
    realized: centredSample(series).values.map((value) => Math.max(0, value + 1)),
    bipower: onMeasuredDays(
      bipower.map((value) => (value > 0 ? value : NaN)),
      level,
    ),
    returns: onMeasuredDays(returns, Math.sqrt(level)),
  };
  const returnsPerDay = Math.min(
    MOST_RETURNS_PER_DAY,
    Math.max(1, Math.round(median(returnCount.filter((count) => count > 0)))),
  );
  const isMostlyThere = (column: Float64Array) => finite(column).length > finite(observed).length / 2;
  const available = {
    bipower: returnsPerDay > 2 && isMostlyThere(sample.bipower),
    returns: isMostlyThere(sample.returns),
  };
  return { level, sample, available, returnsPerDay };
}

export function fitMgCarma(
  series: VarianceSeries,
  { options, purpose, previous }: FitRequest<MgCarmaOptions, MgCarmaFit>,
  context: WorkContext,
): MgCarmaFit {
  const { level, sample, available, returnsPerDay } = measuresOf(series);
  const simulatedSteps = purpose === 'final' ? 1e6 * options.simulatedReturns : 0;
  const estimate = estimateByMoments(
    { sample, available, returnsPerDay, simulatedSteps, start: previous?.point },
    context,
  );

  const { seed } = context;
  const fit = {
    ...estimate,
    seed,
    level,
    available,
    returnsPerDay,
    drift: available.returns ? mean(finite(series.history.days.returns)) : 0,
  };
  const features = featuresOf(fit.point, level);
  const scenario = scenarioWith(mgCarmaWith(features), features.noise, returnsPerDay);
  const law = series.noisy ? 'gamma' : 'log-normal';
  const scatter = calibrateScatter(
    scenario,
    1,
    smoothVariance(series, fit, features.jumpShare),
    law,
    createStream(seed, 'scatter'),
  );
  return { ...fit, scatter, draws: purpose === 'final' ? fit.draws : fit.draws.slice(0, SCENARIO_COUNT) };
}
