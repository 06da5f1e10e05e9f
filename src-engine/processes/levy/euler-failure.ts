import { InputError } from '../../core/errors.ts';
import { formatNumber } from '../../core/wording/numbers.ts';

/** The square of a larger value would overflow in a path's summaries. */
export const LARGEST_STATE = 1e150;

/** Why an Euler step from the state described by `where` gave `value`, which is NaN or too large. */
export function eulerFailure(value: number, where: string, days: number): InputError {
  const when = `${formatNumber(days, 3)} days after its start, burn-in included`;
  if (Number.isNaN(value)) {
    return new InputError(
      `A formula has no value at ${where}, which the path reached ${when}.`,
      'Keep the arguments of roots and logarithms in range, as sqrt(max(X, 0)) does.',
    );
  }
  return new InputError(
    `The Euler path exploded from ${where}, ${when}.`,
    'Use more substeps, smaller coefficients, or a drift that pulls the path back.',
  );
}
