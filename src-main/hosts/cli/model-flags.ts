import { Help, Option } from 'commander';
import type { Command } from 'commander';
import { InputError } from '../../../src-engine/core/errors.ts';
import { describeFields } from '../../../src-engine/core/options.ts';
import { findModel, models } from '../../../src-engine/models/registry.ts';
import { flagName } from '../../api/command-text.ts';
import { addFieldFlags, type FlagValues, optionOf, readFields } from './flags.ts';
import { alignRows } from './text-report.ts';

const fieldsByModel = new Map(models.map(({ name, options }) => [name, describeFields(options)]));

/** The options of the models that are named beside `--help`. */
function namedModelsOptions(command: Command): Option[] {
  const { model, models: list } = command.opts<{ model?: string; models?: string }>();
  const named = (model ?? list ?? '').split(',').map((name) => name.trim().toLowerCase());
  return named.flatMap((name) =>
    (fieldsByModel.get(name) ?? []).map((field) => optionOf(field).helpGroup(`Options of the ${name} model:`)),
  );
}

export function addModelFlags(command: Command): void {
  for (const fields of fieldsByModel.values()) addFieldFlags(command, fields, null);
  command.configureHelp({
    visibleOptions: (shown) => [...new Help().visibleOptions(shown), ...namedModelsOptions(shown)],
  });
  command.addOption(
    new Option('--option <model.name=value>', 'An option of one model among several. May be repeated.').argParser(
      (text: string, earlier: string[] = []) => [...earlier, text],
    ),
  );
  const flag = command.options.some(({ long }) => long === '--models') ? '--models' : '--model';
  const heading = `Models (for the options of one, run "volscope ${command.name()} ${flag} NAME --help"):`;
  command.addHelpText('after', `\n${heading}\n${alignRows(models.map(({ name, label }) => [`  ${name}`, label]))}`);
}

function applySetting(options: Record<string, FlagValues>, setting: string): void {
  const [, model = '', name, text] = /^([^.=]+)\.([^=]+)=(.*)$/s.exec(setting) ?? [];
  const field = fieldsByModel
    .get(model)
    ?.find((candidate) => [candidate.name, flagName(candidate.name)].includes(name));
  if (!field || !options[model]) {
    throw new InputError(`"${setting}" names no option of a chosen model.`, 'Write it as MODEL.NAME=VALUE.');
  }
  Object.assign(options[model], readFields([field], { [field.name]: text }));
}

/** The options of each chosen model. A flag that suits none of them is refused, not ignored. */
export function readModelOptions(chosen: string[], values: FlagValues): Record<string, FlagValues> {
  const options = Object.fromEntries(
    chosen.map((name) => [name, readFields(fieldsByModel.get(findModel(name).name) ?? [], values)]),
  );
  for (const [owner, fields] of fieldsByModel) {
    const isStray = (name: string): boolean => name in values && chosen.every((model) => !(name in options[model]));
    const stray = fields.find(({ name }) => isStray(name));
    if (!stray) continue;
    throw new InputError(
      `--${flagName(stray.name)} is an option of ${owner}, which was not chosen.`,
      'Leave it out, or name that model.',
    );
  }
  for (const setting of (values.option as string[] | undefined) ?? []) applySetting(options, setting);
  return options;
}
