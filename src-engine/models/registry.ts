import { InputError } from '../core/errors.ts';
import { autoModel } from './auto/auto.ts';
import { ewma } from './baselines/ewma.ts';
import { garch } from './baselines/garch.ts';
import { gjr } from './baselines/gjr.ts';
import { har, logHar, logHarWithPredictors } from './baselines/har.ts';
import { carmaLog } from './carma-log/carma-log.ts';
import { carmaModel } from './carma/level/model.ts';
import { mgCarmaModel } from './carma/moments/model.ts';
import { withEvents } from './events/with-events.ts';
import { harris, harrisLong, harrisPaper } from './harris/models.ts';
import type { Model } from './model.ts';
import { multiscale } from './multiscale/multiscale.ts';
import { rough } from './rough/rough.ts';

const singleModels: Model[] = [
  rough,
  carmaLog,
  multiscale,
  harris,
  harrisLong,
  harrisPaper,
  carmaModel,
  mgCarmaModel,
  har,
  logHar,
  logHarWithPredictors,
  garch,
  gjr,
  ewma,
];

/** These take predictors and events. Within `auto` they take the predictors alone, as it sees to the events for them all. */
const INFORMED = ['auto', 'rough', 'carma-log', 'multiscale', 'log-har-x'];

/** The first is the default. */
export const models: Model[] = [autoModel(singleModels), ...singleModels].map((model) =>
  INFORMED.includes(model.name) ? withEvents(model) : model,
);

/** The groups in which the window offers the models. One that is not named here stands with the baselines. */
const FAMILIES: Record<string, string[]> = {
  'For forecasting': ['auto', 'rough', 'multiscale', 'carma-log'],
  'From the papers': ['harris', 'harris-long', 'harris-paper', 'carma', 'mg-carma'],
};

export function familyOf({ name }: Model): string {
  return Object.keys(FAMILIES).find((family) => FAMILIES[family].includes(name)) ?? 'Baselines';
}

export function findModel(name: string): Model {
  const model = models.find((candidate) => candidate.name === name);
  if (model) return model;
  throw new InputError(`There is no model named "${name}".`, `Choose from ${models.map((m) => m.name).join(', ')}.`);
}
