import { InputError } from '../core/errors.ts';
import { autoModel } from './auto/auto.ts';
import { ewma } from './baselines/ewma.ts';
import { garch } from './baselines/garch.ts';
import { har, logHar } from './baselines/har.ts';
import { carmaLog } from './carma-log/carma-log.ts';
import { carmaModel } from './carma/level/model.ts';
import { mgCarmaModel } from './carma/moments/model.ts';
import { harris, harrisLong, harrisPaper } from './harris/models.ts';
import type { Model } from './model.ts';
import { rough } from './rough/rough.ts';

const singleModels: Model[] = [
  rough,
  carmaLog,
  harris,
  harrisLong,
  harrisPaper,
  carmaModel,
  mgCarmaModel,
  har,
  logHar,
  garch,
  ewma,
];

/** The first is the default. */
export const models: Model[] = [autoModel(singleModels), ...singleModels];

export function findModel(name: string): Model {
  const model = models.find((candidate) => candidate.name === name);
  if (model) return model;
  throw new InputError(`There is no model named "${name}".`, `Choose from ${models.map((m) => m.name).join(', ')}.`);
}
