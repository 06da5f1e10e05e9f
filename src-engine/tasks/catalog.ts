import { describeFields, type Field } from '../core/options.ts';
import type { Step } from '../market/history.ts';
import { readingOptions } from '../market/reading-options.ts';
import { specifications } from '../models/given/registry.ts';
import { familyOf, models } from '../models/registry.ts';
import { simulators } from '../processes/registry.ts';
import type { Preset } from '../processes/simulator.ts';
import { studies } from '../studies/registry.ts';
import type { Study } from '../studies/study.ts';
import { USUAL_RIVALS } from './backtest.ts';
import { tasks } from './registry.ts';
import { type Role, type RoleNotes, ROLES } from './roles.ts';
import type { Task, TaskNotes } from './task.ts';

interface Entry {
  name: string;
  label: string;
  description: string;
}

/** What can be run, and the fields of its forms, as plain data. */
export interface Catalog {
  tasks: Record<string, TaskNotes & Pick<Task, 'command'> & { fields: Field[] }>;
  roles: Record<Role, RoleNotes>;
  reading: Field[];
  /** The first is the default. */
  models: (Entry & { family: string; steps: readonly Step[]; minimumDays: number; fields: Field[] })[];
  /** The models that a backtest sets beside the default when none are named. */
  usualRivals: string[];
  /** How models' parameters are typed, and which simulator's saved sets each takes. */
  givenParameters: { model: string; simulator?: string; fields: Field[] }[];
  simulators: (Entry & { fields: Field[]; presets: Preset<unknown>[] })[];
  studies: (Entry & Pick<Study, 'paper' | 'defaultReplications' | 'printedReplications' | 'needsDataset'>)[];
}

function entryOf({ name, label, description }: Entry): Entry {
  return { name, label, description };
}

export function describeCatalog(): Catalog {
  return {
    tasks: Object.fromEntries(
      tasks.map(({ name, label, view, onDataset, makesDataset, roles, command, input }) => [
        name,
        { label, view, onDataset, makesDataset, roles, command, fields: describeFields(input) },
      ]),
    ),
    roles: ROLES,
    reading: describeFields(readingOptions),
    models: models.map((model) => ({
      ...entryOf(model),
      family: familyOf(model),
      steps: model.steps,
      minimumDays: model.minimumDays,
      fields: describeFields(model.options),
    })),
    usualRivals: USUAL_RIVALS,
    givenParameters: specifications.map(({ model, simulator, parameters }) => ({
      model,
      simulator,
      fields: describeFields(parameters),
    })),
    simulators: simulators.map((simulator) => ({
      ...entryOf(simulator),
      fields: describeFields(simulator.parameters),
      presets: simulator.presets,
    })),
    studies: studies.map((study) => ({
      ...entryOf(study),
      paper: study.paper,
      defaultReplications: study.defaultReplications,
      printedReplications: study.printedReplications,
      needsDataset: study.needsDataset,
    })),
  };
}
