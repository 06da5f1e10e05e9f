/** Among columns of one role the best, and the columns that go with the main one. */
import type { Column } from './header.ts';
import { guessOpen } from './unnamed-columns.ts';
import type { ValueColumns, ValueName, ValueSearch } from './value-columns.ts';
import type { Role } from './vocabulary.ts';

const isAdjusted = ({ words }: Column): boolean => words.some((word) => /^(adj|ajust)/.test(word));

/** Prices and variances whose column says that they are logarithms. */
export const isLogarithm = ({ words, role }: Column): boolean =>
  /^(close|price|variance|bareVariance)$/.test(role ?? '') && words.some((word) => word === 'log' || word === 'ln');

const sideOf = ({ words }: Column) => words.find((word) => word === 'bid' || word === 'ask') ?? '';

/**
 * Lower is better: unadjusted before adjusted, trades before bids before asks, and five minutes before other intervals.
 */
function demerit(column: Column): number {
  const numbers = column.words.filter((word) => /^\d/.test(word));
  const interval = numbers.includes('5') ? 0 : numbers.length > 0 ? 0.4 : 0.2;
  const side = { ask: 60, bid: 50, '': 0 }[sideOf(column)] ?? 0;
  return (
    (isAdjusted(column) || isLogarithm(column) ? 100 : 0) + side + column.rank + interval + column.words.length / 100
  );
}

export function best(columns: Column[]): Column | undefined {
  return columns.reduce<Column | undefined>((a, b) => (a && demerit(a) <= demerit(b) ? a : b), undefined);
}

/** An open under a name that is not known, beside a high, low and close that are. */
function unnamedOpen(known: Column[], { candidates, sample }: ValueSearch): Column | undefined {
  const others = candidates.filter(({ role }) => role === null || role === 'date' || role === 'price').slice(0, 50);
  const index = guessOpen(others.map(sample), known.map(sample));
  return others.find((column) => column.index === index);
}

export function companionsOf(
  main: Column,
  name: ValueName,
  search: ValueSearch,
  isWide: boolean,
): ValueColumns['columns'] {
  const related = search.candidates.filter(({ index }) => index !== main.index);
  const find = (role: Role, test: (column: Column) => boolean = () => true) => {
    const all = related.filter((column) => column.role === role && test(column));
    return best(all.filter(({ subject }) => subject === main.subject)) ?? (isWide ? undefined : best(all));
  };
  if (name === 'returns' || isLogarithm(main)) return {};
  if (name === 'bid') return { ask: find('ask') };
  if (name === 'realizedVariance') {
    return {
      open: find('open'),
      close: find('close') ?? find('price'),
      returns: find('returns'),
      bipowerVariation: find('bipower'),
      downsideSemivariance: find('downside'),
      quarticity: find('quarticity'),
    };
  }
  const volume = find('volume');
  if (main.role !== 'close' && main.role !== 'price') return { volume };
  const adjustedClose = isAdjusted(main)
    ? undefined
    : find(
        main.role,
        (column) => isAdjusted(column) && sideOf(column) === sideOf(main) && !/factor/i.test(column.name),
      );
  for (const adjusted of isAdjusted(main) ? [true, false] : [false]) {
    const alike = (column: Column) => sideOf(column) === sideOf(main) && isAdjusted(column) === adjusted;
    const [open, high, low] = (['open', 'high', 'low'] as const).map((role) => find(role, alike));
    const plainClose = adjusted === isAdjusted(main) ? undefined : find('close', alike);
    if (high && low && search.kind !== 'closes' && search.kind !== 'trades')
      return { open: open ?? unnamedOpen([high, low, main], search), high, low, volume, plainClose, adjustedClose };
  }
  return { volume, adjustedClose };
}
