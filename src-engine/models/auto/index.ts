import { baselineModels } from '../baselines/index.ts';
import { carmaModels } from '../carma/index.ts';
import { harrisModels } from '../harris/index.ts';
import type { Model } from '../model.ts';
import { roughModels } from '../rough/index.ts';
import { autoModel } from './auto.ts';

export const autoModels: Model[] = [autoModel([...harrisModels, ...carmaModels, ...roughModels, ...baselineModels])];
