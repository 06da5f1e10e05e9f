/** `--parameters`: a JSON file, or the name of a set that is saved in the project. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { z } from 'zod';
import { InputError } from '../../../src-engine/core/errors.ts';
import type { Task } from '../../../src-engine/tasks/task.ts';
import { fileSource } from '../../jobs/file-source.ts';
import type { Pool } from '../../jobs/pool.ts';
import { type FlagValues, parseJsonText } from './flags.ts';

const LONGEST_PARAMETER_FILE = 1 << 20;

export function addParametersFlag(command: Command, { input }: Task): void {
  if (!(input instanceof z.ZodObject && 'parameters' in input.shape)) return;
  command.option(
    '--parameters <file>',
    'Use the parameters in this JSON file, or in the saved set of this name, and fit nothing.',
  );
}

export function readParameterFile(path: string): FlagValues {
  const bytes = fileSource(path).read(0, LONGEST_PARAMETER_FILE);
  // Windows PowerShell writes redirected output in UTF-16.
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  const content = parseJsonText(text, `"${path}"`);
  if (typeof content === 'object' && content !== null && !Array.isArray(content)) return content as FlagValues;
  throw new InputError(
    `"${path}" is not a parameter set.`,
    'Give a JSON object, such as "volscope fit --json" prints.',
  );
}

/** The input that the flag adds to a run in `project`, if it was given. */
export async function readParametersFlag(pool: Pool, flags: FlagValues, project: string | null): Promise<FlagValues> {
  const name = flags.parameters as string | undefined;
  if (name === undefined) return {};
  if (existsSync(name) || project === null || !existsSync(project)) return { parameters: readParameterFile(name) };
  const { parameterSets } = await pool.query('listContents', resolve(project));
  const saved = parameterSets.findLast((set) => set.name === name);
  if (saved) return { parameters: { simulator: saved.simulator, parameters: saved.parameters } };
  const names = parameterSets.map((set) => `"${set.name}"`).join(', ');
  throw new InputError(
    `"${name}" is neither a file nor a parameter set of the project.`,
    names ? `Give a file, or one of ${names}.` : 'Give a JSON file.',
  );
}
