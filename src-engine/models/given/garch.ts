import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { formatNumber } from '../../core/wording/numbers.ts';
import { finite, mean } from '../../numeric/statistics.ts';
import { drawGamma } from '../../random/gamma.ts';
import { createStream, type RandomStream } from '../../random/stream.ts';
import { errorsOf, type GarchForecaster, standardise } from '../baselines/garch-fit.ts';
import { garchPredictor } from '../baselines/garch.ts';
import { hasCloseReturns } from '../returns/close-link.ts';
import type { SeriesPredictor } from '../series-model.ts';
import type { VarianceSeries } from '../variance-series.ts';
import { parameter, positive, type Specification } from './specification.ts';

const weight = z.number().min(0).max(2);

const parameters = z.strictObject({
  omega: parameter(positive, 'Omega', 'The constant, for returns in percent.', '%² a day'),
  alpha: parameter(weight, 'Alpha', 'The weight of the last squared return.'),
  beta: parameter(weight, 'Beta', 'The weight of the last forecast.'),
  gamma: parameter(z.number().min(-2).max(2).default(0), 'Gamma', 'The extra weight of a squared fall.'),
  mu: parameter(z.number().min(-100).max(100).default(0), 'Mu', 'The mean return.', '%'),
  nu: parameter(
    z.number().gt(2).optional(),
    'Nu',
    "The degrees of freedom of Student's t. Left out, shocks are normal.",
  ),
});

type Parameters = z.infer<typeof parameters>;

const SHOCK_COUNT = 50_000;

function drawShocks(degrees: number, random: RandomStream): Float64Array {
  const normals = random.fillNormal(new Float64Array(SHOCK_COUNT));
  return degrees === Infinity ? normals : normals.map((normal) => normal / Math.sqrt(drawGamma(random, degrees / 2)));
}

function forecasterOf(
  { mu, omega, alpha, gamma, beta, nu = Infinity }: Parameters,
  series: VarianceSeries,
  random: RandomStream,
): GarchForecaster {
  const { returns, ...units } = standardise(series);
  const { hasReturns, centre, scale } = units;
  const [rise, fall] = hasReturns ? [alpha, alpha + gamma] : [alpha + gamma / 2, alpha + gamma / 2];
  const garch = { mu: (mu - centre) / scale, omega: omega / scale ** 2, rise, fall, beta, degrees: nu };
  const past = errorsOf(garch, returns, series.observed);
  // A squared return is known from its shock. Any other measure needs the past rows' pairs of shock and measure.
  const isSquaredReturn = series.step === 'day' && series.history.proxy.kind === 'squared-returns';
  const drawn = isSquaredReturn ? drawShocks(nu, random) : past.shocks;
  const deviation = Math.sqrt(mean(drawn.map((shock) => shock * shock)));
  const shocks = drawn.map((shock) => shock / deviation);
  const ratios = isSquaredReturn ? shocks.map((shock) => shock * shock) : past.ratios;
  // The measure's share of the returns' variance comes from the data alone, so that the parameters set the level.
  const link = isSquaredReturn || !hasReturns ? scale ** 2 : mean(finite(series.observed));
  return { ...units, garch, draws: [garch], shocks, ratios, link, kurtosis: past.kurtosis };
}

/** By day the model's own variance is that of the close-to-close return, so nothing in the data rescales it. */
function predictorOf(forecaster: GarchForecaster): SeriesPredictor {
  const { hasReturns, scale, link } = forecaster;
  const predict = garchPredictor(forecaster);
  return (series, request) => {
    const prediction = predict(series, request);
    if (series.step !== 'day' || !hasReturns || !hasCloseReturns(series.history)) return prediction;
    return { ...prediction, closeToClose: prediction.mean.map((mean) => (mean * scale ** 2) / link) };
  };
}

function persistenceOf({ alpha, gamma, beta }: Parameters): number {
  if (alpha + gamma < 0) {
    throw new InputError(
      '"alpha" plus "gamma" is negative, so a fall could make the variance negative.',
      'Raise gamma to -alpha or more.',
    );
  }
  const persistence = alpha + gamma / 2 + beta;
  if (persistence < 1) return persistence;
  throw new InputError(
    `The persistence "alpha" + "beta"${gamma === 0 ? '' : ' + "gamma" / 2'} is ${formatNumber(persistence)}, so the variance has no long-run level.`,
    'Bring it below 1, or use the ewma model.',
  );
}

export const givenGarch: Specification<Parameters> = {
  model: 'garch',
  parameters,
  unread: ['halfLife'],
  create: (values) => ({
    fromData: 'the relation of their measured variance to squared returns',
    meanVariance: values.omega / (1 - persistenceOf(values)),
    onSeries: {
      fit: (series, _, { seed }) => forecasterOf(values, series, createStream(seed, 'shocks')),
      predictor: predictorOf,
    },
  }),
};
