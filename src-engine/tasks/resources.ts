import { InputError } from '../core/errors.ts';
import type { SeriesDataset } from './roles.ts';
import type { TaskResources } from './task.ts';

export function requireDataset({ datasets }: TaskResources): SeriesDataset {
  const [dataset] = datasets.series ?? [];
  if (!dataset) throw new InputError('No data set was chosen.', 'Import a file, or choose one of the project.');
  return dataset;
}
