import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { field } from '../../core/options.ts';
import { modestNumber } from '../levy/fields.ts';
import { autoregressivePolynomial, type Carma, carmaFromHalfLives, carmaFromPolynomials } from './carma.ts';

// The parameters that the CARMA simulators share.

const HIGHEST_ORDER = 12;

export const coefficientList = z.array(modestNumber).max(HIGHEST_ORDER);
export const halfLifeList = z.array(z.number().min(1e-6).max(1e9)).max(HIGHEST_ORDER);

export const priceFields = {
  drift: field(modestNumber.default(0), { label: 'Drift', help: "The log price's steady change.", unit: '% a day' }),
  riskPremium: field(modestNumber.default(0), {
    label: 'Risk premium',
    help: 'Further drift for each unit of variance.',
    unit: '% per %²',
  }),
};

/** a(z) from whichever of its two descriptions is filled in; `overriding` names the one that wins if both are. */
export function carmaFromFields(
  { a, b, halfLives }: Carma & { halfLives: number[] },
  overriding: 'a' | 'halfLives',
): Carma {
  if (a.length + halfLives.length === 0) {
    throw new InputError(
      'The model has no autoregressive part.',
      'Give at least one half-life or coefficient of a(z).',
    );
  }
  const byHalfLives = overriding === 'a' ? a.length === 0 : halfLives.length > 0;
  return carmaFromPolynomials(autoregressivePolynomial(byHalfLives ? carmaFromHalfLives(halfLives, []) : { a, b }), b);
}
