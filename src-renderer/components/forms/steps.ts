import type { Field } from '../../../src-engine/core/options.ts';
import type { Catalog, DatasetRecord } from '../../../src-main/api/contract.ts';

type ModelEntry = Catalog['models'][number];

/** The steps at which a model can run on a data set. */
export function stepsFor(model: ModelEntry, dataset: DatasetRecord | undefined): string[] {
  return model.steps.filter((step) => step === 'day' || dataset?.frequency === 'intraday');
}

/** A task's step field, narrowed to the steps of these models. Daily data leave nothing to choose. */
export function stepField(
  fields: Field[],
  models: ModelEntry[],
  dataset: DatasetRecord | undefined,
): Field | undefined {
  const steps = [...new Set(models.flatMap((model) => model.steps))];
  const field = fields.find(({ name }) => name === 'step');
  return field && dataset?.frequency === 'intraday'
    ? { ...field, choices: steps, default: steps.includes('day') ? 'day' : steps[0] }
    : undefined;
}
