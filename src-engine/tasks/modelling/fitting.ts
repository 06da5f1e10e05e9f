import { z } from 'zod';
import { field, parseOptions } from '../../core/options.ts';
import { formatCount, formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import type { Block, Facts, Section, Table } from '../../core/report.ts';
import { spaced } from '../../core/wording/names.ts';
import type { WorkContext } from '../../core/work.ts';
import { Timeline } from '../../evaluation/timeline.ts';
import { measuresAt } from '../../market/history.ts';
import type { Step } from '../../market/history.ts';
import { preparationOptions } from '../../market/prepare-history.ts';
import type { MarketSeries } from '../../market/series.ts';
import type { FitDescription, Model } from '../../models/model.ts';
import { findModel, models } from '../../models/registry.ts';
import { stepField } from '../../evaluation/fields.ts';
import { prepareFor, settleStep } from './suitability.ts';
import type { ModellingData } from './suitability.ts';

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

function sampleFacts({ model, step, history }: ModelWithData): Facts {
  const timeline = new Timeline(history, step);
  const rowCount = measuresAt(history, step).time.length;
  const slots = step === 'day' ? undefined : `${timeline.span(rowCount)} of 15 minutes`;
  return {
    kind: 'facts',
    items: [
      { label: 'Model', value: model.label },
      { label: 'Fitted to', value: formatCount(history.days.time.length, 'day'), detail: slots },
      { label: 'From', value: timeline.name(0) },
      { label: 'To', value: timeline.name(rowCount - 1) },
    ],
  };
}

export function parameterTable({ parameters }: FitDescription): Table {
  const estimates = Object.values(parameters);
  const column = (key: 'estimate' | 'lower' | 'upper', label: string) => ({
    key,
    label,
    values: Float64Array.from(estimates, (estimate) => estimate[key]),
  });
  return {
    kind: 'table',
    id: 'fit-parameters',
    title: 'Parameters',
    columns: [
      { key: 'parameter', label: 'Parameter', values: Object.keys(parameters).map(spaced) },
      column('estimate', 'Estimate'),
      column('lower', '95% lower'),
      column('upper', '95% upper'),
      { key: 'meaning', label: 'Meaning', values: estimates.map(({ meaning }) => meaning) },
    ],
  };
}

function diagnosticsTable({ diagnostics }: FitDescription): Table {
  const inWords = (name: string) => (name === 'rhat' ? 'R-hat' : name[0].toUpperCase() + spaced(name).slice(1));
  const shown = (value: number | string | boolean) => {
    if (typeof value === 'boolean') return value ? 'yes' : 'no';
    if (typeof value === 'string') return value;
    return Number.isInteger(value) ? formatFixed(value) : formatNumber(value, Math.abs(value) >= 100 ? 3 : 4);
  };
  return {
    kind: 'table',
    id: 'fit-diagnostics',
    title: 'Diagnostics',
    columns: [
      { key: 'name', label: 'Name', values: Object.keys(diagnostics).map(inWords) },
      { key: 'value', label: 'Value', values: Object.values(diagnostics).map(shown) },
    ],
  };
}

/** The parameters, then whatever the model has to show. `introduction` opens the first section. */
export function fitSections(
  prepared: ModelWithData,
  description: FitDescription,
  introduction: Block[] = [],
): Section[] {
  const tables = [parameterTable(description), diagnosticsTable(description)].filter(
    ({ columns }) => columns[0].values.length > 0,
  );
  const note: Block = { kind: 'note', text: prepared.model.description };
  return [
    { title: 'Model', blocks: [...introduction, sampleFacts(prepared), ...tables, note] },
    ...description.sections,
  ];
}
