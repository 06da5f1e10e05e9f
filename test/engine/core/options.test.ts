import { expect, test } from 'vitest';
import { z } from 'zod';
import { describeFields, field, parseOptions } from '../../../src-engine/core/options.ts';

const schema = z.strictObject({
  horizon: field(z.int().min(1).max(9).default(2), { label: 'Horizon', help: 'Steps.', unit: 'days' }),
  levels: field(z.array(z.number().gt(0)).min(1).optional(), { label: 'Bands', help: 'Levels.' }),
  step: field(z.enum(['day', '15m']).optional(), { label: 'Step', help: 'Its length.' }),
  hidden: z.number().lt(1, 'give a share').optional(),
});

test('describes the fields that carry notes', () => {
  expect(describeFields(schema)).toMatchObject([
    { name: 'horizon', type: 'integer', default: 2, minimum: 1, maximum: 9, unit: 'days' },
    { name: 'levels', type: 'numbers' },
    { name: 'step', type: 'choice', choices: ['day', '15m'] },
  ]);
});

test.each([
  [{ horizon: 10 }, 'Horizon ("horizon") is not valid for x: it must be at most 9.'],
  [{ horizon: 1.5 }, 'it must be a whole number.'],
  [{ levels: [50, 0] }, 'Bands ("levels", item 2) is not valid for x: it must be above 0.'],
  [{ levels: [] }, 'it must have at least 1 item.'],
  [{ step: 'week' }, 'it must be one of day, 15m.'],
  [{ hidden: 2 }, 'The value of "hidden" is not valid for x: give a share.'],
  [{ other: 1 }, 'there is no setting named "other".'],
])('says in words what is wrong with %j', (input, message) => {
  expect(() => parseOptions(schema, input, 'x')).toThrow(message);
});
