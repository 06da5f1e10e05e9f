/** From files to one data set for each symbol. */
import { InputError, messageOf } from '../../core/errors.ts';
import { groupsOf } from '../../core/groups.ts';
import { stageOf, type WorkContext } from '../../core/work.ts';
import { plainSymbol } from '../../market/events.ts';
import type { ReadingOptions } from '../../market/reading-options.ts';
import type { ByteSource, MarketSeries } from '../../market/series.ts';
import { DAY } from '../../market/zone.ts';
import { mostCommon } from '../../reading/layout/sample.ts';
import { symbolInName } from '../../reading/panel/file-names.ts';
import { findParts, type Part } from '../../reading/panel/find-parts.ts';
import { searchTime } from '../../reading/rows.ts';
import { LIST_KINDS } from '../list-kinds.ts';
import type { Dataset } from '../roles.ts';
import { checkSymbolCount, isFailure, mapInBatches, type SymbolFailure } from './batches.ts';
import { readSymbolStep, type SymbolReading, type SymbolRequest } from './read-symbol.ts';
import { tailFor, withHead } from './tail-append.ts';

/** The parts that make one data set. */
interface Group {
  name: string;
  parts: Part[];
  older?: Dataset;
}

export interface ReadGroup extends Group {
  outcome: SymbolReading | SymbolFailure;
}

/** Two parts of one series meet within this long, and at prices that differ by less than this share. */
const LONGEST_SEAM = 7 * DAY;
const LARGEST_SEAM_MOVE = 0.1;
const LONGEST_NAME = 200;

/** Finds a data set by its name, or else by the symbol that it was read for, or else by the symbol in its name. */
function finderOf(stored: Dataset[]): (name: string) => Dataset | undefined {
  const exact = new Map(stored.map((dataset) => [dataset.name, dataset]));
  const symbolOf = (dataset: Dataset) =>
    ('series' in dataset ? dataset.series.reading?.symbol : undefined) ?? symbolInName(dataset.name);
  const loose = [({ name }: Dataset) => name, symbolOf].map((keyOf) =>
    groupsOf(stored, (dataset) => plainSymbol(keyOf(dataset))),
  );
  return (name) =>
    exact.get(name) ??
    loose.map((groups) => groups.get(plainSymbol(name) || name)).find((one) => one?.length === 1)?.[0];
}

/** Symbols such as BT.A and BTA may be different shares, so a data set that is named exactly is not matched loosely too. */
function groupParts(parts: Part[], find: ReturnType<typeof finderOf>): Group[] {
  const written = new Set(parts.map(({ symbol }) => symbol));
  const olderOf = ({ ownName, symbol }: Part): Dataset | undefined => {
    const older = find(ownName) ?? find(symbol);
    return older && (older.name === symbol || !written.has(older.name)) ? older : undefined;
  };
  const groups = groupsOf(parts, (part) => olderOf(part) ?? part.symbol.toUpperCase());
  return Array.from(groups, ([key, parts]) =>
    typeof key === 'string'
      ? { name: parts[0].symbol.slice(0, LONGEST_NAME), parts }
      : { name: key.name, parts, older: key },
  );
}

async function readGroups(
  groups: Group[],
  reading: ReadingOptions,
  context: WorkContext,
  byTails = true,
): Promise<ReadGroup[]> {
  const wholes = new Map<Group, MarketSeries>();
  const requestOf = (group: Group): SymbolRequest | SymbolFailure => {
    const { name, parts, older } = group;
    try {
      const symbol = parts.find(({ isNamed }) => isNamed)?.symbol;
      const contents = parts.map((part) => part.content());
      const sent = byTails ? tailFor(older, contents) : older;
      if (older && 'series' in older && sent !== older) wholes.set(group, older.series);
      return { name, symbol, contents, reading, older: sent };
    } catch (error) {
      return { symbol: name, message: messageOf(error) };
    }
  };
  const read: ReadGroup[] = [];
  context.progress(0, 'Reading the symbols');
  await mapInBatches(
    context,
    readSymbolStep,
    groups,
    (batch) => batch.map(requestOf),
    (outcomes, batch) => read.push(...batch.map((group, i) => ({ ...group, outcome: outcomes[i] }))),
  );
  const unsettled = read.filter((one, i) => {
    const whole = wholes.get(groups[i]);
    const joined = whole && !isFailure(one.outcome) && withHead(whole, one.outcome);
    if (joined) one.outcome = joined;
    return whole && !joined;
  });
  if (unsettled.length === 0) return read;
  const again = await readGroups(unsettled, reading, stageOf(context, 'whole', 1, 1), false);
  unsettled.forEach((one, i) => (one.outcome = again[i].outcome));
  return read;
}

function continues(earlier: MarketSeries, later: MarketSeries): boolean {
  const last = earlier.time.length - 1;
  const [before, after] = [earlier, later].map(
    ({ columns }) => columns.close ?? columns.realizedVariance ?? columns.returns,
  );
  const row = searchTime(later.time, earlier.time[last]);
  const move = Math.abs((after?.[row] ?? NaN) / (before?.[last] ?? NaN) - 1);
  if (later.time[row] === earlier.time[last]) return later.time[0] > earlier.time[0] && move < 1e-3;
  return (
    row === 0 &&
    later.time[0] - earlier.time[last] <= LONGEST_SEAM &&
    (!earlier.columns.close || move < LARGEST_SEAM_MOVE)
  );
}

/** Whether files that name no symbol follow on from each other, as "2019.csv" and "2020.csv" do. */
function isOneSeries(groups: ReadGroup[]): boolean {
  const all = groups.flatMap(({ parts, older, outcome }) =>
    older || parts.some(({ isNamed }) => isNamed) || isFailure(outcome) || !('series' in outcome.dataset)
      ? []
      : outcome.dataset.series,
  );
  all.sort((one, other) => one.time[0] - other.time[0]);
  return all.length === groups.length && all.length > 1 && all.slice(1).every((later, i) => continues(all[i], later));
}

/** Files whose names differ by a number alone, but which do not join, are series of their own. */
function apart({ parts, older, outcome }: ReadGroup, taken: Set<string>): Group[] {
  if (!isFailure(outcome) || outcome.question || older || parts.length < 2 || parts.some(({ isNamed }) => isNamed))
    return [];
  return parts.map((part) => {
    let name = part.ownName;
    for (let number = 2; taken.has(name); number++) name = `${part.ownName} (${number})`;
    taken.add(name);
    return { name, parts: [part] };
  });
}

/** A symbol that one of `stored` holds is appended to it. */
export async function readEach(
  files: ByteSource[],
  options: ReadingOptions,
  stored: Dataset[],
  context: WorkContext,
): Promise<ReadGroup[]> {
  if (files.length === 0)
    throw new InputError('No file was given.', 'Choose files of market data, or a folder of them.');
  const find = finderOf(stored);
  const isList = (headings: string[]) => Object.values(LIST_KINDS).some((kind) => kind.recognise([headings]));
  const search = { options, isList, isKnown: (name: string) => find(name) !== undefined };
  const parts = findParts(files, search, stageOf(context, 'parts', 0, 0.25).progress);
  const wanted = options.symbol?.split(',').map(plainSymbol);
  const groups = groupParts(
    parts.filter(({ symbol }) => wanted?.includes(plainSymbol(symbol)) ?? true),
    find,
  );
  if (groups.length === 0) throw new InputError(`The files have no symbol "${options.symbol}".`, 'Leave it out.');
  checkSymbolCount(groups.length);

  const read = await readGroups(groups, options, stageOf(context, 'read', 0.25, 0.98));
  const again = stageOf(context, 'again', 0.98, 1);
  if (isOneSeries(read))
    return readGroups([{ ...groups[0], parts: groups.flatMap(({ parts }) => parts) }], options, again);
  // A history too short to show the order of day and month takes that of the others.
  const orders = read.flatMap(({ outcome }) => (isFailure(outcome) ? [] : (outcome.summary.detected.dateOrder ?? [])));
  const dateOrder = options.dateOrder ?? (new Set(orders).size === 1 ? mostCommon(orders) : undefined);
  const taken = new Set([...stored, ...read.filter(({ outcome }) => !isFailure(outcome))].map(({ name }) => name));
  const result = [];
  for (const group of read) {
    const lacksOrder = isFailure(group.outcome) && group.outcome.question?.field === 'dateOrder' && dateOrder;
    const retried = lacksOrder ? [group] : apart(group, taken);
    result.push(
      ...(retried.length > 0
        ? await readGroups(retried, lacksOrder ? { ...options, dateOrder } : options, again)
        : [group]),
    );
  }
  return result;
}
