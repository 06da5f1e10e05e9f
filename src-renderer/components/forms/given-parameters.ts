import type { Catalog } from '../../../src-engine/tasks/catalog.ts';
import type { Values } from '../../stores/runs.ts';

/** A task's `parameters` input: typed values with their model, or a saved set with its simulator. */
export interface GivenSet {
  model?: string;
  simulator?: string;
  parameters?: Values;
}

export function modelOfSet({ givenParameters }: Catalog, set: GivenSet | undefined): string | undefined {
  return set?.model ?? givenParameters.find(({ simulator }) => simulator && simulator === set?.simulator)?.model;
}
