import type { ParameterSet } from '../../../src-engine/processes/simulator.ts';
import type { ParameterSetRecord } from '../../../src-main/api/contract.ts';

const fingerprint = ({ simulator, parameters }: ParameterSet) => JSON.stringify([simulator, parameters]);

/** The newest saved set that holds just these values. */
export function findSavedSet(
  saved: ParameterSetRecord[] | undefined,
  set: ParameterSet,
): ParameterSetRecord | undefined {
  return saved?.findLast((candidate) => fingerprint(candidate) === fingerprint(set));
}
