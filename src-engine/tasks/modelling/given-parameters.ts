/** Forecasts and backtests from parameters that the user has written down. */
import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { givenModel } from '../../models/given/given-model.ts';
import type { Values } from '../../models/given/specification.ts';
import type { Model } from '../../models/model.ts';

/** Any of the forms that `readSet` takes. It has no field notes, as the hosts each have their own way to supply it. */
export const parametersInput = z.record(z.string(), z.unknown()).optional();

export const IN_SAMPLE_CAUTION =
  'The given parameters are the same at every origin. If they were estimated on the days that are tested, their scores are too good.';

/** A model's options steer its fit, so they would have no effect here. */
export function requireNoOptions(model: Model, options: Values = {}): Model {
  const [name] = Object.keys(options).filter((key) => options[key] !== undefined);
  if (name === undefined) return model;
  throw new InputError(
    `The option "${name}" steers a fit, and nothing is fitted when parameters are given.`,
    'Leave it out.',
  );
}

/** The given model takes the place of its namesake, or else comes first. A bare list of values belongs to the first named. */
export function withGivenModel(named: Model[], parameters: Values, options: Record<string, Values> = {}): Model[] {
  const saysItsModel = 'model' in parameters || 'simulator' in parameters;
  const given = givenModel(parameters, saysItsModel ? undefined : named.at(0)?.name);
  requireNoOptions(given, options[given.name]);
  const replaced = named.map((model) => (model.name === given.name ? given : model));
  return replaced.includes(given) ? replaced : [given, ...named];
}
