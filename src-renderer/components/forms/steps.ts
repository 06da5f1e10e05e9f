import type { Field } from '../../../src-engine/core/options.ts';
import type { Catalog, DatasetRecord } from '../../../src-main/api/contract.ts';

type ModelEntry = Catalog['models'][number];

/** The steps at which a model can run on a data set. */
export function stepsFor(model: ModelEntry, dataset: DatasetRecord | undefined): string[] {
  return model.steps.filter((step) => step === 'day' || dataset?.frequency === 'intraday');
}

/** A task's step field, narrowed to `steps`. */
export function stepField(fields: Field[], steps: string[]): Field | undefined {
  const field = fields.find(({ name }) => name === 'step');
  return field && steps.length > 0
    ? { ...field, choices: steps, default: steps.includes('day') ? 'day' : steps[0] }
    : undefined;
}
