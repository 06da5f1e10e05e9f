import { InputError } from '../core/errors.ts';
import { autoModels } from './auto/index.ts';
import { baselineModels } from './baselines/index.ts';
import { carmaModels } from './carma/index.ts';
import { harrisModels } from './harris/index.ts';
import type { Model } from './model.ts';
import { roughModels } from './rough/index.ts';

/** The first is the default. */
export const models: Model[] = [...autoModels, ...harrisModels, ...carmaModels, ...roughModels, ...baselineModels];

export function findModel(name: string): Model {
  const model = models.find((candidate) => candidate.name === name);
  if (model) return model;
  throw new InputError(`There is no model named "${name}".`, `Choose from ${models.map((m) => m.name).join(', ')}.`);
}
