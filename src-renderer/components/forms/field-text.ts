import type { Field } from '../../../src-engine/core/options.ts';

/** What a text box holds. An empty box has no value, and so takes the default. */
export type Parsed = { value: unknown } | { problem: string };

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A fitted value has sixteen digits, of which six are worth reading. It keeps them all until it is edited. */
function shorten(value: unknown): string {
  const text = String(value);
  return typeof value === 'number' && !Number.isInteger(value) && text.length > 13
    ? String(Number(value.toPrecision(6)))
    : text;
}

export function valueAsText(field: Field, value: unknown): string {
  if (value === undefined || value === null) return '';
  if (field.type === 'json')
    return JSON.stringify(value).replace(/("(?:\\.|[^"\\])*")|[,:]/g, (mark, text) => text ?? `${mark} `);
  return [value].flat().map(shorten).join(', ');
}

function parseNumber({ type, minimum = -Infinity, maximum = Infinity }: Field, text: string): Parsed {
  const value = Number(text);
  if (type === 'integer' && !Number.isInteger(value)) return { problem: 'Enter a whole number.' };
  if (!NUMBER.test(text) || !Number.isFinite(value)) return { problem: 'Enter a number, with a point for decimals.' };
  if (value < minimum) return { problem: `Enter ${minimum} or more.` };
  return value > maximum ? { problem: `Enter ${maximum} or less.` } : { value };
}

function parseJson(text: string): Parsed {
  try {
    return { value: JSON.parse(text) };
  } catch {
    return { problem: 'Enter JSON, such as [[1, 0], [0, 1]].' };
  }
}

export function parseFieldText(field: Field, typed: string): Parsed {
  const text = typed.trim();
  if (text === '') return { value: undefined };
  const items = text.split(/[\s,;]+/).filter(Boolean);
  switch (field.type) {
    case 'number':
    case 'integer':
      return parseNumber(field, text);
    case 'numbers':
      return items.every((item) => NUMBER.test(item))
        ? { value: items.map(Number) }
        : { problem: 'Enter numbers with commas between them.' };
    case 'texts':
      return { value: items };
    case 'json':
      return parseJson(text);
    default:
      return { value: text };
  }
}

/** A list of named things as a field to choose from. */
export function choiceField(
  notes: Pick<Field, 'name' | 'label' | 'help' | 'default'>,
  entries: { name: string; label: string }[],
): Field {
  const choiceLabels = Object.fromEntries(entries.map(({ name, label }) => [name, label]));
  return { ...notes, type: 'choice', choices: entries.map(({ name }) => name), choiceLabels };
}
