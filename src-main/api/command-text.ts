/** A stored run as a command that repeats it. */
import type { Field } from '../../src-engine/core/options.ts';
import type { Catalog } from '../../src-engine/tasks/catalog.ts';
import type { ProjectContents, RunRecord } from '../project/records.ts';

type Values = Record<string, unknown>;
type Shell = 'posix' | 'powershell';

const SYSTEM_SHELL: Shell = process.platform === 'win32' ? 'powershell' : 'posix';

export function flagName(fieldName: string): string {
  return fieldName.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

export function quoteForShell(word: string, shell: Shell = SYSTEM_SHELL): string {
  if (shell === 'posix') return /^[\w./:,+-][\w./:=,+-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
  // PowerShell reads a bare comma as a list, and curly quotes as quotes.
  return /^[\w./\\:=-]+$/.test(word) ? word : `'${word.replace(/['‘’‚‛]/g, '$&$&')}'`;
}

export function flagValue(field: Field, value: unknown): string {
  return field.type === 'json' ? JSON.stringify(value) : String(value);
}

/** Only names that the catalog knows become flags, and only where they differ from the default. */
function changedFields(fields: Field[], values: unknown): { field: Field; value: unknown }[] {
  return fields
    .map((field) => ({ field, value: (values as Values | undefined)?.[field.name] }))
    .filter(({ field, value }) => value !== undefined && JSON.stringify(value) !== JSON.stringify(field.default));
}

function flag(name: string, text: string): string[] {
  return text.startsWith('-') ? [`--${name}=${text}`] : [`--${name}`, text];
}

function flags(fields: Field[], values: unknown): string[] {
  return changedFields(fields, values).flatMap(({ field, value }) => {
    const name = flagName(field.name);
    return field.type === 'boolean' ? [value ? `--${name}` : `--no-${name}`] : flag(name, flagValue(field, value));
  });
}

function modelFlags({ task, input }: RunRecord, { models, tasks }: Catalog): string[] {
  if (tasks[task].command?.modelOptions !== 'each')
    return flags(models.find(({ name }) => name === input.model)?.fields ?? [], input.options);
  return models.flatMap(({ name, fields }) =>
    changedFields(fields, (input.options as Values | undefined)?.[name]).flatMap(({ field, value }) =>
      flag('option', `${name}.${flagName(field.name)}=${flagValue(field, value)}`),
    ),
  );
}

function wordsFor(
  run: RunRecord,
  path: string,
  { datasets, attachments }: ProjectContents,
  catalog: Catalog,
): string[] {
  const { task, input } = run;
  const nameOf = (datasetId: number | null) => datasets.find(({ id }) => id === datasetId)?.name;
  const dataset = nameOf(run.datasetId);
  // Defaults may move between releases, so the command names its model outright.
  const fields = (catalog.tasks[task]?.fields ?? []).map((field) =>
    /^models?$/.test(field.name) ? { ...field, default: undefined } : field,
  );
  const seed = flag('seed', String(run.seed));
  if (task === 'import' && dataset !== undefined) {
    const append = (run.datasetVersion ?? 1) > 1 ? ['--append'] : [];
    const files = run.files.map((file) => (file.startsWith('-') ? `./${file}` : file));
    return [task, path, ...files, ...flag('name', dataset), ...append, ...flags(catalog.reading, input.reading)];
  }
  if (catalog.tasks[task]?.command && dataset !== undefined && input.parameters === undefined) {
    const earlier = run.usedRunId === null ? [] : flag('run', String(run.usedRunId));
    const inputs = run.inputs.flatMap(({ role, datasetId }) => {
      const name = role !== 'series' && nameOf(datasetId);
      return name ? flag(role, name) : [];
    });
    if (catalog.tasks[task].roles && attachments.some(({ datasetId }) => datasetId === run.datasetId))
      inputs.push('--no-attached');
    const settings = [...flags(fields, input), ...modelFlags(run, catalog), ...inputs, ...earlier, ...seed];
    return [task, path, ...flag('dataset', dataset), ...settings];
  }
  const chain = task === 'implied' && run.inputs.length === 1 ? nameOf(run.inputs[0].datasetId) : undefined;
  if (chain !== undefined) return [task, path, ...flag('dataset', chain), ...flags(fields, input)];
  if (task === 'simulate' && input.parameterSet === undefined) {
    return [task, ...flags(fields, input), ...seed, ...flag('save', path)];
  }
  if (task === 'study' && dataset === undefined && catalog.studies.some(({ name }) => name === input.name)) {
    const settings = flags(fields, { ...input, name: undefined });
    return [task, String(input.name), ...settings, ...seed, ...flag('save', path)];
  }
  return ['repeat', path, String(run.id)];
}

export function commandFor(
  run: RunRecord,
  project: { path: string; contents: ProjectContents },
  catalog: Catalog,
  shell: Shell = SYSTEM_SHELL,
): string {
  const words = wordsFor(run, project.path, project.contents, catalog);
  // A control character could end the line or the paste before the closing quote.
  const safeWords = words.some((word) => /\p{Cc}/u.test(word)) ? ['repeat', project.path, String(run.id)] : words;
  return ['volscope', ...safeWords].map((word) => quoteForShell(word, shell)).join(' ');
}
