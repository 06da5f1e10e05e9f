import { InputError } from '../core/errors.ts';
import type { TaskResources } from './task.ts';

export function requireDataset({ dataset }: TaskResources): NonNullable<TaskResources['dataset']> {
  if (!dataset) throw new InputError('No data set was chosen.', 'Import a file, or choose one of the project.');
  return dataset;
}
