import { z } from 'zod';
import { field } from '../../core/options.ts';
import type { Model } from '../model.ts';
import type { SeriesModel } from '../series-model.ts';

/**
 * A model at parameters that the user gave. Its `fit` estimates none of them, and only learns how the data set measures
 * variance. It works on a plain variance series or on the whole history.
 */
export type GivenBehaviour<Fit = unknown> = {
  /** What is still taken from the data, to complete "The data supply". */
  fromData: string;
  /** The long-run variance in percent squared a day, where the parameters imply one. */
  meanVariance?: number;
} & (
  | { onSeries: Pick<SeriesModel<unknown, Fit>, 'fit' | 'predictor'> }
  | { onHistory: Pick<Model<unknown, Fit>, 'fit' | 'predictor'> }
);

export type Values = Record<string, unknown>;

/** How a model's parameters are written down. The names are those that its fit reports. */
export interface Specification<Parameters = unknown> {
  model: string;
  /** A strict object of fields, which holds the domain of each. */
  parameters: z.ZodType<Parameters>;
  /** What a fit reports besides, which is accepted and not read. */
  unread?: string[];
  /** The simulator whose parameter sets this reads. Without `fromSimulator`, they are its own parameters. */
  simulator?: string;
  fromSimulator?(parameters: Values): Values;
  /** Throws an InputError that names the parameters of a broken joint condition. */
  create(parameters: Parameters): GivenBehaviour;
}

export function parameter<Schema extends z.ZodType>(
  schema: Schema,
  label: string,
  help: string,
  unit?: string,
): Schema {
  return field(schema, { label, help, unit });
}

export const positive = z.number().gt(0).max(1e12);

export const noiseParameter = parameter(
  z.number().min(0).max(5).optional(),
  'Noise',
  'The standard deviation of the error in a measured log variance. Left out, it is measured on the data.',
);
