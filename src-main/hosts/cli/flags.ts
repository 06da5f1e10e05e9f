/** Flags made from the fields of schemas, so that the command line offers whatever the window does. */
import { Option } from 'commander';
import type { Command } from 'commander';
import { InputError } from '../../../src-engine/core/errors.ts';
import type { Field } from '../../../src-engine/core/options.ts';
import { flagName, flagValue } from '../../api/command-text.ts';

export type FlagValues = Record<string, unknown>;

const PLACEHOLDERS: Record<Field['type'], string> = {
  number: ' <number>',
  integer: ' <number>',
  boolean: '',
  text: ' <text>',
  choice: ' <choice>',
  numbers: ' <list>',
  texts: ' <list>',
  json: ' <json>',
};

function helpOf(field: Field): string {
  const notes = [
    field.unit,
    field.choices?.join(' | '),
    field.default === undefined || field.type === 'boolean' ? undefined : `default: ${flagValue(field, field.default)}`,
  ].filter(Boolean);
  return notes.length > 0 ? `${field.help} (${notes.join('; ')})` : field.help;
}

export function optionOf(field: Field): Option {
  const help = helpOf(field) + (field.default === true ? ` On unless --no-${flagName(field.name)} is given.` : '');
  return new Option(`--${flagName(field.name)}${PLACEHOLDERS[field.type]}`, help);
}

/**
 * The flags keep their text as typed. `readFields` gives it its type, as two models may share a flag's name. With null
 * for a heading, they are left out of the help.
 */
export function addFieldFlags(command: Command, fields: Field[], heading: string | null = 'Options:'): void {
  for (const field of fields) {
    const option = optionOf(field);
    if (command.options.some(({ long }) => long === option.long)) continue;
    command.addOption(heading === null ? option.hideHelp() : option.helpGroup(heading));
    if (field.type === 'boolean') command.addOption(new Option(`--no-${flagName(field.name)}`).hideHelp());
  }
}

export function parseNumber(text: string, flag: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (!Number.isFinite(value)) throw new InputError(`${flag} needs a number, not "${text}".`, 'Correct it.');
  return value;
}

export function parseWholeNumber(text: string, flag: string, least: number, most = Number.MAX_SAFE_INTEGER): number {
  const value = parseNumber(text, flag);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new InputError(`${flag} needs a whole number ${range}, not "${text}".`, 'Correct it.');
}

export function parseJsonText(text: string, subject: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new InputError(`${subject} is not valid JSON (${(error as Error).message}).`, 'Correct it.');
  }
}

function parseChoice({ choices = [] }: Field, text: string, flag: string): string {
  const choice = choices.find((candidate) => candidate.toLowerCase() === text.toLowerCase());
  if (choice === undefined) throw new InputError(`${flag} cannot be "${text}".`, `Choose from ${choices.join(', ')}.`);
  return choice;
}

function parseValue(field: Field, text: string): unknown {
  const flag = `--${flagName(field.name)}`;
  const items = text === '' ? [] : text.split(',').map((item) => item.trim());
  switch (field.type) {
    case 'number':
    case 'integer':
      return parseNumber(text, flag);
    case 'boolean':
      return parseChoice({ ...field, choices: ['true', 'false'] }, text, flag) === 'true';
    case 'choice':
      return parseChoice(field, text, flag);
    case 'numbers':
      return items.map((item) => parseNumber(item, flag));
    case 'texts':
      return items;
    case 'json':
      return parseJsonText(text, flag);
    case 'text':
      return text;
  }
}

/** The fields that were given, with their types. The task's schema then checks them. */
export function readFields(fields: Field[], values: FlagValues): FlagValues {
  const given = fields.filter(({ name }) => values[name] !== undefined);
  return Object.fromEntries(given.map((field) => [field.name, parseValue(field, String(values[field.name]))]));
}
