import { z } from 'zod';
import { field, parseOptions } from '../../core/options.ts';
import type { WorkContext } from '../../core/work.ts';
import { eventKindsField, stepField } from '../../evaluation/fields.ts';
import { type MarketHistory, measuresAt, type Step } from '../../market/history.ts';
import { type OutsideInputs, withoutOutside } from '../../market/outside/attach.ts';
import { preparationOptions } from '../../market/prepare-history.ts';
import { givenModel } from '../../models/given/given-model.ts';
import type { Model } from '../../models/model.ts';
import { findModel, models } from '../../models/registry.ts';
import type { SeriesDataset } from '../roles.ts';
import { requireNoOptions } from './given-parameters.ts';
import { type ModellingData, prepareFor, settleStep } from './suitability.ts';

export const fitInput = z.strictObject({
  model: field(z.string().optional(), { label: 'Model', help: 'The model to fit. Left out, it is the default one.' }),
  options: z.record(z.string(), z.unknown()).optional(),
  step: stepField,
  eventKinds: eventKindsField,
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
  /** The names of the outside series and the kinds of event that it was given. */
  outside?: string[];
  fit: unknown;
}

type ModelChoice = FitInput & { parameters?: Record<string, unknown> };

function chosenModel({ model, options, parameters }: ModelChoice): Model {
  if (parameters) return requireNoOptions(givenModel(parameters, model), options);
  return model === undefined ? models[0] : findModel(model);
}

export function prepareModel(input: ModelChoice, dataset: SeriesDataset, inputs: OutsideInputs = {}): ModelWithData {
  const model = chosenModel(input);
  const options = parseOptions(model.options, input.options ?? {}, `the ${model.name} model`);
  const step = settleStep([model], input.step);
  const priceBasis = input.priceBasis ?? model.priceBasis;
  const { history, dataWarnings } = prepareFor([model], step, dataset, { ...input, priceBasis }, inputs);
  return { model, step, options, dataWarnings, history: model.takesOutside ? history : withoutOutside(history) };
}

export function outsideNames({ outside }: MarketHistory): string[] {
  return [...(outside?.series ?? []).map(({ name }) => name), ...new Set(outside?.schedule.map(({ kind }) => kind))];
}

export async function fitModel(
  { model, step, options, history }: ModelWithData,
  context: WorkContext,
): Promise<FitState> {
  context.progress(0, `Fitting ${model.label}`);
  const fit = await model.fit(history, { step, options, purpose: 'final' }, context);
  const { time } = measuresAt(history, step);
  return { model: model.name, step, firstTime: time[0], rowCount: time.length, outside: outsideNames(history), fit };
}
