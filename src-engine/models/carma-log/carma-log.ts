import { z } from 'zod';
import { field } from '../../core/options.ts';
import { covariatesOption, logVarianceModel } from '../log-variance/log-variance-model.ts';
import type { Model } from '../model.ts';
import { fromSeriesModel } from '../series-model.ts';
import { carmaFamily } from './carma-family.ts';

const options = z.strictObject({
  order: field(z.number().int().min(1).max(3).optional(), {
    label: 'Order p',
    help: 'The number of time scales in the CARMA(p, p - 1); left empty, it is 2 for days and 3 for slots.',
  }),
  covariates: covariatesOption,
});

export const carmaLog: Model = fromSeriesModel(
  logVarianceModel(
    {
      name: 'carma-log',
      label: 'CARMA on log variance',
      description: 'Log variance as a CARMA process with fast and slow shocks, seen through noise; quick and accurate.',
      options,
    },
    ({ order }, step) => carmaFamily(order ?? (step === 'day' ? 2 : 3)),
  ),
);
