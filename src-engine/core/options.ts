import { z } from 'zod';
import { InputError } from './errors.ts';

/** What a schema's field says of itself through `.meta()`. Forms and command-line flags are made from it. */
export interface FieldNotes {
  label: string;
  /** One plain sentence. */
  help: string;
  unit?: string;
  /** Folded away in the window. */
  advanced?: boolean;
  /** Names on screen for an enum's values. */
  choiceLabels?: Record<string, string>;
  /** A simulator's parameter is shown only while the named choice has one of these values. */
  onlyWhen?: { name: string; values: readonly string[] };
}

export interface Field extends FieldNotes {
  name: string;
  /** `json` is anything nested, such as a matrix. */
  type: 'number' | 'integer' | 'boolean' | 'text' | 'choice' | 'numbers' | 'texts' | 'json';
  default?: unknown;
  minimum?: number;
  maximum?: number;
  choices?: string[];
}

/** Attaches the notes to a field. Call it last, after `.default()` or `.optional()`. */
export function field<Schema extends z.ZodType>(schema: Schema, notes: FieldNotes): Schema {
  return schema.meta({ ...notes });
}

type Property = z.core.JSONSchema.JSONSchema & Partial<FieldNotes>;

function typeOf(property: Property): Field['type'] {
  if (property.type === 'string') return property.enum ? 'choice' : 'text';
  if (property.type === 'number' || property.type === 'integer' || property.type === 'boolean') return property.type;
  const itemType = property.type === 'array' ? (property.items as Property | undefined)?.type : undefined;
  if (itemType === 'number' || itemType === 'integer') return 'numbers';
  return itemType === 'string' ? 'texts' : 'json';
}

/** The fields of an object schema that carry notes. */
export function describeFields(schema: z.ZodType): Field[] {
  const { properties = {} } = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  return Object.entries(properties as Record<string, Property>).flatMap(([name, property]) => {
    const { label, help, unit, advanced, choiceLabels, onlyWhen } = property;
    if (label === undefined || help === undefined) return [];
    return {
      name,
      label,
      help,
      unit,
      advanced,
      choiceLabels,
      onlyWhen,
      type: typeOf(property),
      default: property.default,
      minimum: property.minimum,
      maximum: property.maximum,
      choices: property.enum?.map(String),
    };
  });
}

const TYPE_NAMES: Record<string, string> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
};

/** In place of zod's own wording. A message that a schema gives for itself still comes first. */
function plainReason(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'too_small':
    case 'too_big': {
      const [bound, closed, open] =
        issue.code === 'too_small' ? [issue.minimum, 'at least', 'above'] : [issue.maximum, 'at most', 'below'];
      const limit = `${issue.inclusive === false ? open : closed} ${bound}`;
      if (issue.origin !== 'array' && issue.origin !== 'string') return `it must be ${limit}`;
      return `it must have ${limit} ${issue.origin === 'array' ? 'item' : 'character'}${bound === 1 ? '' : 's'}`;
    }
    case 'invalid_type':
      return issue.input === undefined ? 'it is missing' : `it must be ${TYPE_NAMES[issue.expected] ?? 'named values'}`;
    case 'invalid_value':
      return `it must be one of ${issue.values.join(', ')}`;
    case 'unrecognized_keys':
      return `there is no setting named "${issue.keys[0]}"`;
    default:
      return undefined;
  }
}

/** By its label and by its key, as the window shows the one and scripts use the other. */
function nameOf(schema: z.ZodType, [key, ...inner]: PropertyKey[]): string {
  const label = describeFields(schema).find(({ name }) => name === key)?.label;
  const item = inner.map((part) => (typeof part === 'number' ? `item ${part + 1}` : `"${String(part)}"`));
  const keyText = [`"${String(key)}"`, ...item].join(', ');
  return label ? `${label} (${keyText})` : `The value of ${keyText}`;
}

/** Validates user input. `subject` completes "... is not valid for", as in "the harris model". */
export function parseOptions<Value>(schema: z.ZodType<Value>, input: unknown, subject: string): Value {
  const result = schema.safeParse(input, { error: plainReason });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const reason = issue.message.replace(/\.$/, '');
  if (issue.path.length === 0) {
    throw new InputError(`The settings are not valid for ${subject}: ${reason}.`, 'Correct or remove them.');
  }
  throw new InputError(
    `${nameOf(schema, issue.path)} is not valid for ${subject}: ${reason}.`,
    'Correct it, or leave it out to use the default.',
  );
}
