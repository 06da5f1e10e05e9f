import { z } from 'zod';
import { field } from '../../core/options.ts';
import type { Step } from '../../market/history.ts';
import { createStream } from '../../random/stream.ts';
import type { SeriesModel } from '../series-model.ts';
import { requireMoves } from '../variance-series.ts';
import { logVarianceDrivers } from './drivers.ts';
import { fitLogVariance, type LogVarianceFit } from './fit.ts';
import { logVariancePredictor } from './predictor.ts';
import type { ProcessFamily } from './process.ts';
import { logVarianceSections } from './sections.ts';
import { summariseLogVariance } from './summary.ts';

export const covariatesOption = field(z.boolean().default(true), {
  label: 'Use covariates',
  help: 'Adds what the data offer: returns, semivariance, jumps, quarticity, the last hours of the day and the calendar.',
});

type Naming<Options> = Pick<SeriesModel<Options, unknown>, 'name' | 'label' | 'description' | 'options'>;

/** Makes a forecasting model of a family of processes for log variance. */
export function logVarianceModel<Options extends { covariates: boolean }>(
  naming: Naming<Options>,
  familyFor: (options: Options, step: Step) => ProcessFamily,
): SeriesModel<Options, LogVarianceFit & { options: Options }> {
  return {
    ...naming,
    steps: ['day', '15m'],
    minimumDays: 5,
    refitDays: 66,
    fit(series, { options, purpose, previous, step }, { seed }) {
      requireMoves(series.observed, step, 30);
      const pairs = purpose === 'final' ? 1000 : 6;
      const request = { covariates: options.covariates, pairs, previous, random: createStream(seed, naming.name) };
      return { ...fitLogVariance(familyFor(options, step), series, request), options };
    },
    predictor: logVariancePredictor,
    drivers: logVarianceDrivers,
    summarise: (fit, series) => summariseLogVariance(familyFor(fit.options, series.step), fit, series),
    sections: (fit, series) => logVarianceSections(familyFor(fit.options, series.step), fit, series),
  };
}
