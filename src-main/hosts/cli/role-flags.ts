/** Flags such as `--implied INPUT`, where an INPUT is a file or the name of a data set in the project. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../src-engine/core/errors.ts';
import { listOf } from '../../../src-engine/reading/notes.ts';
import { type Role, type RoleNotes, ROLES } from '../../../src-engine/tasks/roles.ts';
import type { InputRequest } from '../../jobs/run-inputs.ts';
import type { DatasetRecord } from '../../project/records.ts';
import type { FlagValues } from './flags.ts';

export function addRoleFlags(command: Command, roles: Role[]): void {
  for (const role of roles) {
    const { help, many }: RoleNotes = ROLES[role];
    const text = `${help} A file, or a data set of the project.${many ? ' May be repeated.' : ''}`;
    command.option(`--${role} <input>`, text, (input: string, earlier: string[] = []) => {
      if (!many && earlier.length > 0) throw new InputError(`--${role} is given twice.`, 'Give it once.');
      return [...earlier, input];
    });
  }
}

/** A name in the project comes before a file of that name. */
export function readRoleFlags(roles: Role[], flags: FlagValues, datasets: DatasetRecord[]): InputRequest[] {
  return roles.flatMap((role) =>
    ((flags[role] ?? []) as string[]).map((input): InputRequest => {
      const stored = datasets.find(({ name }) => name === input);
      if (stored) return { role, datasetId: stored.id };
      if (existsSync(input)) return { role, files: [resolve(input)] };
      const names = datasets.filter(({ holds }) => holds === ROLES[role].holds).map(({ name }) => name);
      throw new InputError(
        `--${role} names "${input}", which is neither a file nor a data set of the project.`,
        `Check the path${names.length > 0 ? `, or give one of ${listOf(names)}` : ''}.`,
      );
    }),
  );
}
