import { z } from 'zod';
import { covariatesOption, logVarianceModel } from '../log-variance/log-variance-model.ts';
import type { Model } from '../model.ts';
import { fromSeriesModel } from '../series-model.ts';
import { gammaKernel } from './gamma-kernel.ts';

export const rough: Model = fromSeriesModel(
  logVarianceModel(
    {
      name: 'rough',
      label: 'Rough volatility',
      description: 'Log variance as a rough process with long memory, seen through noise; strong at every horizon.',
      options: z.strictObject({ covariates: covariatesOption }),
    },
    () => gammaKernel,
  ),
);
