import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import type { WorkContext } from '../../core/work.ts';
import { readingOptions } from '../../market/reading-options.ts';
import { READJUSTED } from '../../reading/readjustment.ts';
import { importEachReport, type ImportedSymbol } from '../../reports/import-each.ts';
import { LIST_KINDS } from '../list-kinds.ts';
import type { Dataset } from '../roles.ts';
import type { Task, TaskOutput, TaskResources } from '../task.ts';
import { isFailure, type SymbolFailure } from './batches.ts';
import { readEach, type ReadGroup } from './read-each.ts';
import type { SymbolReading } from './read-symbol.ts';

const importEachInput = z.strictObject({
  reading: readingOptions.default({}),
  /** Without it, a symbol that the project holds already is left as it is. */
  append: z.boolean().default(false),
});

type ImportEachInput = z.infer<typeof importEachInput>;

/** Where a symbol's rows are: the files by their place among those given, and the options that pick it out. */
export interface SymbolPlace {
  files: number[];
  choice: ReadGroup['parts'][number]['choice'];
}

export interface ImportEachSummary {
  datasets: (ImportedSymbol & SymbolPlace)[];
  failures: (SymbolFailure & SymbolPlace)[];
}

function placeOf({ parts }: ReadGroup): SymbolPlace {
  return {
    files: [...new Set(parts.map(({ file }) => file))],
    choice: parts.length === 1 ? parts[0].choice : { symbol: parts[0].choice.symbol },
  };
}

function extentOf(dataset: Dataset): Pick<ImportedSymbol, 'holds' | 'kind' | 'first' | 'last' | 'lastValue'> {
  const date = (instant: number | null) => (instant === null ? null : formatInstant(instant, 'date'));
  if ('list' in dataset) {
    const { kind } = dataset.list;
    const { first, last } = LIST_KINDS[kind].extent(dataset.list);
    return { holds: kind, kind, first: date(first), last: date(last), lastValue: NaN };
  }
  const { kind, frequency, dated, time, columns } = dataset.series;
  return {
    holds: 'series',
    kind: `${frequency} ${kind}`,
    first: date(dated ? time[0] : null),
    last: date(dated ? time[time.length - 1] : null),
    lastValue: (columns.close ?? columns.realizedVariance ?? columns.returns)?.at(-1) ?? NaN,
  };
}

function describeSymbol({ name, older }: ReadGroup, { dataset, summary }: SymbolReading): ImportedSymbol {
  const { datasetRows: rows, added, warnings, assumptions } = summary;
  // The notes of earlier rescalings stay with the data set, and are no news.
  const known = older && 'series' in older ? (older.series.findings ?? []) : [];
  const rescaled = assumptions.find(
    (text) => text.startsWith(READJUSTED) && known.every(({ found }) => found !== text),
  );
  return { name, appended: older !== undefined, rows, added, ...extentOf(dataset), rescaled, warnings, assumptions };
}

function heldAlready({ name, older, outcome }: ReadGroup, append: boolean): SymbolFailure | null {
  if (append || !older || (!isFailure(outcome) && outcome.summary.added === 0)) return null;
  return { symbol: name, message: `The project already has a data set named "${name}". Add --append to extend it.` };
}

async function importEach(
  { reading, append }: ImportEachInput,
  { files, datasets }: TaskResources,
  context: WorkContext,
): Promise<TaskOutput<ImportEachSummary>> {
  const groups = await readEach(files, reading, datasets.member ?? [], context);
  const summary: ImportEachSummary = { datasets: [], failures: [] };
  const members: Dataset[] = [];
  for (const group of groups) {
    const outcome = heldAlready(group, append) ?? group.outcome;
    if (isFailure(outcome)) summary.failures.push({ ...outcome, ...placeOf(group) });
    else {
      summary.datasets.push({ ...describeSymbol(group, outcome), ...placeOf(group) });
      if (append || !group.older) members.push(outcome.dataset);
    }
  }
  const title = `Import of ${formatCount(summary.datasets.length, 'symbol')}`;
  return { title, summary, report: importEachReport(summary.datasets, summary.failures), members };
}

export const importEachTask: Task<ImportEachInput, ImportEachSummary> = {
  name: 'import-each',
  label: 'Import',
  view: 'history',
  makesDataset: true,
  takesMembers: true,
  input: importEachInput,
  async run(input, resources, context) {
    const output = await importEach(input, resources, context);
    const { datasets, failures } = output.summary;
    if (datasets.length > 0) return output;
    const [{ symbol, message, question }] = failures;
    throw new InputError(
      failures.length > 1
        ? `None of the ${failures.length} symbols could be imported. The first is ${symbol}:`
        : `${symbol}:`,
      message,
      question,
    );
  },
};

/** What `import-each` would do. */
export const inspectEachTask: Task<ImportEachInput, ImportEachSummary> = {
  ...importEachTask,
  name: 'inspect-each',
  label: 'Preview',
  view: 'import',
  run: async (input, resources, context) => ({ ...(await importEach(input, resources, context)), members: undefined }),
};
