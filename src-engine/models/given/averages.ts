import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { formatNumber } from '../../core/wording/numbers.ts';
import { finite, mean } from '../../numeric/statistics.ts';
import { createStream, type RandomStream } from '../../random/stream.ts';
import { ewma } from '../baselines/ewma.ts';
import { runningTotals } from '../direct-forecast.ts';
import { emptyPaths, type SeriesPredictor } from '../series-model.ts';
import { meanRatio, requireMoves, type VarianceSeries } from '../variance-series.ts';
import { parameter, positive, type Specification } from './specification.ts';

export const givenEwma: Specification<{ decay: number }> = {
  model: 'ewma',
  parameters: z.strictObject({
    decay: parameter(z.number().min(0.01).max(0.9999), 'Decay', 'The share of the average that is kept at each step.'),
  }),
  create: (values) => ({
    fromData: 'the past errors behind the bands',
    onHistory: {
      fit: (history, request, context) =>
        ewma.fit(history, { ...request, options: ewma.options.parse(values) }, context),
      predictor: ewma.predictor,
    },
  }),
};

const weightOf = (span: string) =>
  parameter(
    z.number().min(-2).max(2).default(0),
    `Weight of ${span}`,
    `The weight of the average variance over ${span}.`,
  );

const weights = {
  daily: weightOf('the last day'),
  weekly: weightOf('the last 5 days'),
  monthly: weightOf('the last 22 days'),
  hourly: weightOf('the last hour'),
  slot: weightOf('the last slot'),
};

type HarParameters = Record<keyof typeof weights | 'constant', number>;

/** The one-step regression, and at each past row the series' value and its measure over what that gave. */
interface HarRecursion {
  logs: boolean;
  constant: number;
  terms: { span: number; weight: number }[];
  valueRatios: Float64Array;
  observedRatios: Float64Array;
}

/** Negative weights can take a regression in levels below zero, so it is held above this share of its longest average. */
const LEAST_SHARE = 0.05;
/** The mean of log-HAR has no closed form beyond one step, so it is that of so many paths with fixed random numbers. */
const MEAN_PATHS = 400;

/** The forecast of the row that follows `end` rows, from their running totals. */
function centreAt(
  { logs, constant, terms }: Omit<HarRecursion, `${string}Ratios`>,
  totals: Float64Array,
  end: number,
): number {
  let linear = constant;
  let average = 0;
  for (const { span, weight } of terms) {
    average = (totals[end] - totals[end - span]) / span;
    linear += weight * (logs ? Math.log(average) : average);
  }
  return logs ? Math.exp(linear) : Math.max(linear, LEAST_SHARE * average);
}

function recursionOf(
  given: HarParameters,
  logs: boolean,
  { values, observed, step, stepsPerDay }: VarianceSeries,
): HarRecursion {
  const spans =
    step === 'day'
      ? { daily: 1, weekly: 5, monthly: 22 }
      : { slot: 1, hourly: 4, daily: stepsPerDay, weekly: 5 * stepsPerDay };
  const stray = Object.keys(weights).find((name) => given[name as keyof HarParameters] !== 0 && !(name in spans));
  if (stray) {
    throw new InputError(
      `The weight "${stray}" has no place in a forecast with a step of "${step}".`,
      'Leave it out, or change the step.',
    );
  }
  const terms = Object.entries(spans).map(([name, span]) => ({ span, weight: given[name as keyof HarParameters] }));
  const start = terms[terms.length - 1].span;
  requireMoves(observed.subarray(start), step, 15);
  const regression = { logs, constant: given.constant, terms };
  const totals = runningTotals(values);
  const [valueRatios, observedRatios] = [values, observed].map((column) =>
    finite(
      column
        .subarray(start)
        .map((value, i) => (Number.isNaN(observed[start + i]) ? NaN : value / centreAt(regression, totals, start + i))),
    ),
  );
  // The errors are centred as the regression assumes, so that the parameters set the level.
  const centre = logs ? Math.exp(mean(valueRatios.map(Math.log))) : meanRatio(observedRatios);
  return {
    ...regression,
    valueRatios: valueRatios.map((ratio) => ratio / centre),
    observedRatios: observedRatios.map((ratio) => ratio / centre),
  };
}

/** Runs the one-step regression forward on its own outcomes, as no regressions for further horizons are given. */
function harPredictor(recursion: HarRecursion): SeriesPredictor {
  const { logs, terms, valueRatios, observedRatios } = recursion;
  const start = terms[terms.length - 1].span;
  const correction = meanRatio(observedRatios);
  return ({ values }, { horizon, drawCount, random }) => {
    const totals = new Float64Array(start + horizon + 1);
    totals.set(runningTotals(values.subarray(-start)));
    /** Without a stream every error is 1. */
    const walk = (stream: RandomStream | null, record: (step: number, centre: number, row: number) => void): void => {
      for (let step = 0, end = start; step < horizon; step++, end++) {
        const centre = centreAt(recursion, totals, end);
        const row = stream?.integer(valueRatios.length) ?? 0;
        totals[end + 1] = totals[end] + centre * (stream ? valueRatios[row] : 1);
        record(step, centre, row);
      }
    };
    const means = new Float64Array(horizon);
    const [paths, stream] = logs ? [MEAN_PATHS, createStream('log-HAR mean')] : [1, null];
    for (let path = 0; path < paths; path++)
      walk(stream, (step, centre) => (means[step] += (correction * centre) / paths));
    const draws = emptyPaths(horizon, drawCount);
    for (let draw = 0; draw < drawCount; draw++)
      walk(random, (step, centre, row) => (draws[step][draw] = centre * observedRatios[row]));
    return { by: 'step', mean: means, draws };
  };
}

function harSpecification(logs: boolean): Specification<HarParameters> {
  const constant = logs
    ? parameter(z.number().min(-50).max(50), 'Constant', 'The constant, in the log of percent squared a day.')
    : parameter(positive, 'Constant', "The regression's constant.", '%² a day');
  return {
    model: logs ? 'log-har' : 'har',
    parameters: z.strictObject({ constant, ...weights }),
    create(values) {
      const used = Object.entries(values).filter(([name, weight]) => name !== 'constant' && weight !== 0);
      const persistence = used.reduce((total, [, weight]) => total + weight, 0);
      if (Math.abs(persistence) >= 1) {
        throw new InputError(
          `The weights ${used.map(([name]) => `"${name}"`).join(', ')} add up to ${formatNumber(persistence)}, so the variance has no long-run level.`,
          'Bring their sum between -1 and 1.',
        );
      }
      return {
        fromData: 'the past errors behind the bands',
        // In logs the long-run level depends on the errors too.
        meanVariance: logs ? undefined : values.constant / (1 - persistence),
        onSeries: { fit: (series) => recursionOf(values, logs, series), predictor: harPredictor },
      };
    },
  };
}

export const givenHar: Specification<HarParameters> = harSpecification(false);
export const givenLogHar: Specification<HarParameters> = harSpecification(true);
