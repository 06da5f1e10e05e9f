import { z } from 'zod';
import { field, parseOptions } from '../../core/options.ts';
import type { WorkContext } from '../../core/work.ts';
import { stepField } from '../../evaluation/fields.ts';
import { measuresAt, type Step } from '../../market/history.ts';
import { preparationOptions } from '../../market/prepare-history.ts';
import type { MarketSeries } from '../../market/series.ts';
import type { Model } from '../../models/model.ts';
import { findModel, models } from '../../models/registry.ts';
import { type ModellingData, prepareFor, settleStep } from './suitability.ts';

export const fitInput = z.strictObject({
  model: field(z.string().optional(), { label: 'Model', help: 'The model to fit. Left out, it is the default one.' }),
  options: z.record(z.string(), z.unknown()).optional(),
  step: stepField,
  ...preparationOptions.shape,
});

export type FitInput = z.infer<typeof fitInput>;

/** A model and the data as it sees them. */
export interface ModelWithData extends ModellingData {
  model: Model;
  step: Step;
  options: unknown;
}

/** What a fit run keeps for a forecast to build on. */
export interface FitState {
  model: string;
  step: Step;
  /** The time of the first row fitted, and how many there were. */
  firstTime: number;
  rowCount: number;
  fit: unknown;
}

export function prepareModel(input: FitInput, series: MarketSeries): ModelWithData {
  const model = input.model === undefined ? models[0] : findModel(input.model);
  const options = parseOptions(model.options, input.options ?? {}, `the ${model.name} model`);
  const step = settleStep([model], input.step);
  const priceBasis = input.priceBasis ?? model.priceBasis;
  return { model, step, options, ...prepareFor([model], step, series, { ...input, priceBasis }) };
}

export async function fitModel(
  { model, step, options, history }: ModelWithData,
  context: WorkContext,
): Promise<FitState> {
  context.progress(0, `Fitting ${model.label}`);
  const fit = await model.fit(history, { step, options, purpose: 'final' }, context);
  const { time } = measuresAt(history, step);
  return { model: model.name, step, firstTime: time[0], rowCount: time.length, fit };
}
