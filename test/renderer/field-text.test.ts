import { expect, test } from 'vitest';
import type { Field } from '../../src-engine/core/options.ts';
import { parseFieldText, valueAsText } from '../../src-renderer/components/forms/field-text.ts';

const fieldOf = (type: Field['type']): Field => ({ name: 'x', label: 'X', help: '', type, minimum: -5, maximum: 50 });

test.each<[Field['type'], unknown]>([
  ['number', -1.5e-7],
  ['integer', 22],
  ['numbers', [50, 97.5]],
  ['texts', ['har', 'ewma']],
  ['text', 'America/New_York'],
  ['json', [{ name: 'a,b:"c"', sizes: [1, 2] }]],
  ['number', undefined],
])('a %s field reads back %j', (type, value) => {
  expect(parseFieldText(fieldOf(type), valueAsText(fieldOf(type), value))).toEqual({ value });
});

test('fitted values are shown short, and typed ones as they were typed', () => {
  expect(valueAsText(fieldOf('numbers'), [Math.PI, 12_345.678])).toBe('3.14159, 12345.678');
});

test.each<[Field['type'], string, string]>([
  ['number', '0,8', 'a point for decimals'],
  ['number', '0x10', 'a number'],
  ['integer', '2.5', 'whole number'],
  ['number', '-6', '-5 or more'],
  ['number', '51', '50 or less'],
  ['numbers', '50, ninety', 'numbers'],
  ['json', '[1,', 'JSON'],
])('a %s field refuses "%s"', (type, text, words) => {
  expect(parseFieldText(fieldOf(type), text)).toEqual({ problem: expect.stringContaining(words) });
});
