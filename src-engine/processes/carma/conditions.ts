import { InputError } from '../../core/errors.ts';
import { formatNumber } from '../../core/wording/numbers.ts';
import { type Complex, polynomialRoots, shiftPolynomial } from '../../numeric/polynomial.ts';
import { evenlySpaced } from '../../numeric/statistics.ts';
import { autoregressivePolynomial, autoregressiveRoots, type Carma, carmaFromPolynomials } from './carma.ts';
import { carmaKernel } from './kernel.ts';

export interface BrokenCondition {
  name: 'causality' | 'invertibility' | 'non-negativity';
  problem: string;
  remedy: string;
}

/** A root this close to the imaginary axis, relative to its size, is on it to within rounding. */
const AXIS_TOLERANCE = 1e-12;
const KERNEL_TOLERANCE = 1e-9;

export function formatRoot({ re, im }: Complex): string {
  return im === 0 ? formatNumber(re) : `${formatNumber(re)} ± ${formatNumber(Math.abs(im))}i`;
}

function isStable({ re, im }: Complex): boolean {
  return re < -AXIS_TOLERANCE * Math.abs(im);
}

/**
 * The first time at which the causal kernel is negative, or undefined. No finite criterion covers every order, so it
 * searches a geometric grid, with the slowest decay divided out so that the sign of the far tail shows.
 */
export function firstNegativeTime(model: Carma): number | undefined {
  const roots = autoregressiveRoots(model);
  const slowest = roots[0].re;
  const fastest = Math.max(...roots.map(({ re, im }) => Math.hypot(re, im)));
  const lifted = carmaFromPolynomials(
    shiftPolynomial(autoregressivePolynomial(model), slowest),
    shiftPolynomial(model.b, slowest),
  );
  // Rounding splits a root of high multiplicity into a complex cluster, whose slow swing must stay out of sight.
  const timeScales = model.a.length <= 4 ? 300 : 80;
  const times = evenlySpaced(Math.log(1e-4 / fastest), Math.log(-timeScales / slowest), 1200).map(Math.exp);
  const kernel = carmaKernel(lifted, times);
  let peak = 0;
  return times.find((_, index) => {
    peak = Math.max(peak, kernel[index]);
    return kernel[index] < -KERNEL_TOLERANCE * peak;
  });
}

function nonNegativityRemedy(model: Carma): string {
  const [slowest] = autoregressiveRoots(model);
  if (model.a.length > 2) {
    return 'Make the slowest root of a(z) real, and keep each zero of b(z) below the matching root of a(z).';
  }
  if (model.a.length === 1) return 'Make b0 positive.';
  if (slowest.im !== 0) return 'With two roots both must be real: make a1² at least 4 a2.';
  return `Keep b0 positive and b1 between 0 and ${formatNumber(-1 / slowest.re)} times b0, the slow root's time scale.`;
}

/** Which of Brockwell and Lindner's conditions (Remarks 2.2 and 2.4) fail. A kernel that is not causal is not examined. */
export function brokenConditions(model: Carma): BrokenCondition[] {
  const broken: BrokenCondition[] = [];
  const explosive = autoregressiveRoots(model).find((root) => !isStable(root));
  const zero = polynomialRoots(model.b).find((root) => !isStable(root));
  const negativeAt = explosive ? undefined : firstNegativeTime(model);
  if (explosive) {
    broken.push({
      name: 'causality',
      problem: `Causality fails: a(z) has the root ${formatRoot(explosive)}, so shocks never die out.`,
      remedy: 'Give every root of a(z) a negative real part; a1, ..., ap must at least be positive.',
    });
  }
  if (negativeAt !== undefined) {
    broken.push({
      name: 'non-negativity',
      problem: `Non-negativity fails: the kernel is below zero ${formatNumber(negativeAt, 3)} days after a jump, so the variance could be too.`,
      remedy: nonNegativityRemedy(model),
    });
  }
  if (zero) {
    broken.push({
      name: 'invertibility',
      problem: `Invertibility fails: b(z) has the zero ${formatRoot(zero)}, so the driver cannot be recovered from the path.`,
      remedy: 'Give every zero of b(z) a negative real part.',
    });
  }
  return broken;
}

/** Throws if q >= p or a required condition fails, naming all that fail. Otherwise gives those that were not required. */
export function checkCarma(model: Carma, required: BrokenCondition['name'][]): BrokenCondition[] {
  if (model.b.length > model.a.length) {
    throw new InputError(
      `The order condition q < p fails: p is ${model.a.length} and q is ${model.b.length - 1}.`,
      'Give b(z) a lower degree than a(z).',
    );
  }
  if (model.b.every((coefficient) => coefficient === 0)) {
    throw new InputError('b(z) is zero, so the process never moves.', 'Give it a coefficient other than 0.');
  }
  const broken = brokenConditions(model);
  const fatal = broken.find(({ name }) => required.includes(name));
  if (fatal) throw new InputError(broken.map(({ problem }) => problem).join(' '), fatal.remedy);
  return broken;
}
