/** What the tasks on a book start from: its exposures, and each one's data as its watchlist has them. */
import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { field } from '../../core/options.ts';
import { parseTrade, TRADE_HINT } from '../../core/wording/trades.ts';
import type { WorkContext } from '../../core/work.ts';
import { type Book, type BookSettings, leaveOut, symbolFinder, valueBook } from '../../evaluation/portfolio/book.ts';
import type { MarketHistory } from '../../market/history.ts';
import { hasCloseReturns } from '../../models/returns/close-link.ts';
import { quote } from '../../reading/notes.ts';
import { uncoveredWarnings } from '../../reports/portfolio/positions.ts';
import { isFailure, type SymbolFailure } from '../many/batches.ts';
import { type Member, memberMaker, membersOf } from '../many/members.ts';
import { gatherPool, listField, NO_POOL, type Pool, poolField } from '../many/pooling.ts';
import type { FitInput } from '../modelling/fitting.ts';
import { INFORMING_ROLES } from '../modelling/outside-inputs.ts';
import type { DatasetsByRole, Role } from '../roles.ts';
import type { TaskResources } from '../task.ts';

export const BOOK_ROLES: Role[] = ['positions', 'fx', ...INFORMING_ROLES];
const MOST_EXPOSURES = 2000;

export const bookFields = {
  list: listField,
  value: field(z.number().positive().max(1e15).optional(), {
    label: 'Capital',
    help: 'The money that weights are shares of. Left out, 100,000, or the net value of a book of quantities or values.',
  }),
  currency: field(
    z
      .string()
      .regex(/^[A-Za-z]{3}$/, 'give a code such as USD')
      .optional(),
    {
      label: 'Currency',
      help: "The book's currency, such as USD. Left out, it is told from the positions.",
      advanced: true,
    },
  ),
  pool: poolField,
};

export interface Holdings {
  name: string;
  book: Book;
  /** One for each exposure. */
  members: Member[];
  /** The whole list, which informs them. */
  everyMember: Member[];
  /** The money that the trade moves into each symbol. */
  traded: Map<string, number>;
}

function requireExposures(book: Book): Book {
  const count = book.exposures.length;
  if (count > MOST_EXPOSURES) {
    throw new InputError(`The book holds ${count} symbols, and ${MOST_EXPOSURES} is the limit.`, 'Split it.');
  }
  if (book.exposures.some(({ value }) => value !== 0)) return book;
  throw new InputError(
    ['The book holds nothing whose risk can be forecast.', ...uncoveredWarnings(book.uncovered)].join(' '),
    'Add price histories that are named by the symbols of the positions.',
  );
}

function tradedValues(trade: string, members: Member[]): Map<string, number> {
  const legs = parseTrade(trade);
  if (!legs) throw new InputError(`The trade ${quote(trade)} cannot be read.`, TRADE_HINT);
  const find = symbolFinder(members.map(({ dataset }) => dataset));
  const traded = new Map<string, number>();
  for (const { symbol, value } of legs) {
    const name = find(symbol)?.name;
    if (name === undefined)
      throw new InputError(
        `There is no price history for ${quote(symbol)} of the trade.`,
        'Import one, or correct the symbol.',
      );
    traded.set(name, (traded.get(name) ?? 0) + value);
  }
  return traded;
}

/** A trade is paid for from cash, so the book's value stays. `sign` is -1 to undo it. */
export function withTrade(book: Book, traded: Map<string, number>, sign = 1): Book {
  const added = [...traded.keys()].filter(
    (symbol) => sign > 0 && !book.exposures.some((held) => held.symbol === symbol),
  );
  const exposures = [...book.exposures, ...added.map((symbol) => ({ symbol, kind: 'asset' as const, value: 0 }))];
  return {
    ...book,
    cash: [...traded.values()].reduce((cash, value) => cash - sign * value, book.cash),
    exposures: exposures.map((held) => ({ ...held, value: held.value + sign * (traded.get(held.symbol) ?? 0) })),
  };
}

export function holdingsOf(
  input: BookSettings & { eventKinds?: string[]; trade?: string },
  resources: TaskResources,
  shared: DatasetsByRole = {},
): Holdings {
  const { positions: [positions] = [], fx = [] } = resources.datasets;
  if (!positions)
    throw new InputError(
      'No positions were given.',
      'Choose a book, such as a file with the columns symbol and weight.',
    );
  // What informed the list's last refresh informs the book too, unless this run has inputs of its own in that role.
  const datasets = { ...shared, ...resources.datasets };
  const everyMember = membersOf({ ...resources, datasets }, input.eventKinds);
  const traded = tradedValues(input.trade ?? '', everyMember);
  const valued = valueBook(
    positions.list,
    everyMember.map(({ dataset }) => dataset),
    fx,
    input,
  );
  const book = requireExposures(withTrade(valued, traded));
  for (const { symbol, message } of resources.unread ?? []) {
    if (book.uncovered.some((one) => one.symbol === symbol))
      book.warnings.push(`${symbol} could not be read. ${message}`);
  }
  const byName = new Map(
    [...fx.map((rate) => memberMaker({})(rate)), ...everyMember].map((member) => [member.dataset.name, member]),
  );
  return {
    name: positions.name,
    book,
    everyMember,
    traded,
    members: book.exposures.flatMap(({ symbol }) => byName.get(symbol) ?? []),
  };
}

export async function poolFor(
  { everyMember }: Holdings,
  isWanted: boolean,
  settings: FitInput,
  context: WorkContext,
): Promise<Pool> {
  return isWanted ? gatherPool(everyMember, settings, context) : NO_POOL;
}

export function requireDailyReturns(history: MarketHistory): void {
  const remedy = 'Import its daily prices.';
  if (!history.dated) throw new InputError('Its rows have no dates.', remedy);
  if (history.period) throw new InputError(`It has one row a ${history.period}.`, remedy);
  if (history.inPoints) throw new InputError('It is a level in points, such as a yield, and no price.', remedy);
  if (!hasCloseReturns(history)) throw new InputError('It has no prices.', remedy);
}

/** "It has no prices. Import them." becomes "it has no prices (import them)". */
function asReason(message: string): string {
  const [cause, ...rest] = message
    .split(/(?<=\.) /)
    .map((sentence) => sentence.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase()).replace(/\.$/, ''));
  return rest.length > 0 ? `${cause} (${rest.join('; ')})` : cause;
}

/** Leaves out the exposures that failed. `outcomes` has one entry for each. */
export function keepSucceeded<Value extends object>(
  holdings: Holdings,
  outcomes: (Value | SymbolFailure)[],
): { holdings: Holdings; values: Value[] } {
  const reasons = outcomes.filter(isFailure).map(({ symbol, message }) => [symbol, asReason(message)] as const);
  const book = requireExposures(leaveOut(holdings.book, new Map(reasons)));
  const members = holdings.members.filter((_, i) => !isFailure(outcomes[i]));
  return {
    holdings: { ...holdings, book, members },
    values: outcomes.filter((outcome): outcome is Value => !isFailure(outcome)),
  };
}
