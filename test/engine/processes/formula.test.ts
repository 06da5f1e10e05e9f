import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src-engine/core/errors.ts';
import { parseFormula, parseFormulaRows } from '../../../src-engine/processes/formula.ts';

const values = Float64Array.of(3, 0.5);
const valueOf = (text: string) => parseFormula(text, ['X', 't'], 'The formula')(values);

test.each([
  ['1 + 2 * X', 7],
  ['10 - X - 2', 5],
  ['12 / X / 2', 2],
  ['-X^2', -9],
  ['2^X^2', 512],
  ['2 ** -1', 0.5],
  ['2 × (x − T)', 5],
  ['1e-1 + .5 + 2.', 2.6],
  ['max(X - 4, 0) + min(t, pow(X, 2))', 0.5],
  ['ln(exp(X)) * cos(pi)', -3],
])('%s is %f', (text, expected) => {
  expect(valueOf(text)).toBeCloseTo(expected, 12);
});

test('rows are cut at semicolons and commas, but not inside a call', () => {
  const rows = parseFormulaRows('max(X, 4), 0; 1, t', ['X', 't'], 'The formula');
  expect(rows.map((row) => row.map((formula) => formula(values)))).toEqual([
    [4, 0],
    [1, 0.5],
  ]);
});

test.each([
  ['2 X', '"X" at character 3, where an operator should be'],
  ['(X + 1', 'ends where ")"'],
  ['X +', 'ends where a number or a name'],
  ['sqrt X', 'where "("'],
  ['0,5 * X', 'decimals with a point'],
  ['max(X)', 'wrong number of arguments'],
  ['Y', 'uses "Y"'],
  ['constructor(1)', 'uses "constructor"'],
  ['X.toString', '"." at character 2'],
  ['X = 1', '"="'],
])('%s is refused', (text, message) => {
  expect(() => valueOf(text)).toThrow(message);
});

test('any text gives a number or an error that the user can mend', () => {
  const piece = fc.constantFrom(...'X t 1 .5 e + - * / ^ ( ) , ; max sqrt __proto__ [ " é'.split(' '), ' ');
  const property = fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
    try {
      return typeof valueOf(pieces.join('')) === 'number';
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
  expect(valueOf(`${'('.repeat(499)}X${')'.repeat(499)}`)).toBe(3);
});
