import { groupsOf } from '../../core/groups.ts';
import type { Section } from '../../core/report.ts';
import { columnsOver } from '../../core/table-columns.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import type { Uncovered } from '../../evaluation/portfolio/book.ts';
import type { PositionList } from '../../market/positions.ts';
import { quote } from '../../reading/notes.ts';

const TYPE_NAMES = { asset: 'Asset', future: 'Future', cash: 'Cash', option: 'Option', other: 'Other' };
const MOST_NAMED = 12;

/** What was read, with the columns that the file filled. */
export function positionListSection({ positions }: PositionList): Section {
  const { text, number } = columnsOver(positions);
  const columns = [
    text('symbol', 'Symbol', ({ symbol }) => symbol),
    text('type', 'Type', ({ type }) => TYPE_NAMES[type]),
    number('weight', 'Weight', ({ weight }) => weight ?? NaN, { decimals: 4 }),
    number('quantity', 'Quantity', ({ quantity }) => quantity ?? NaN, { decimals: 2 }),
    number('value', 'Value', ({ value }) => value ?? NaN, { decimals: 2 }),
    text('value_currency', 'Value in', ({ valueCurrency }) => valueCurrency ?? ''),
    text('currency', 'Currency', ({ currency }) => currency ?? ''),
  ].filter(({ values }) => values.some((value) => value !== '' && !Number.isNaN(value)));
  return { title: 'Positions', blocks: [{ kind: 'table', id: 'positions', title: 'Positions', columns }] };
}

function whyLeftOut({ part, reason }: Uncovered): string {
  return `${part === 'currency' ? 'The currency risk is left' : 'Left'} out, as ${reason}`;
}

/** One warning for each reason, with the largest positions first. */
export function uncoveredWarnings(uncovered: Uncovered[]): string[] {
  const inWords = (share: number) => (Number.isNaN(share) ? 'share unknown' : `${formatFixed(share, 1)}% of the book`);
  return [...groupsOf(uncovered, whyLeftOut)].map(([why, group]) => {
    const sizeOf = ({ share }: Uncovered) => Math.abs(share) || 0;
    const largest = [...group].sort((one, other) => sizeOf(other) - sizeOf(one));
    const named = largest.slice(0, MOST_NAMED).map(({ symbol, share }) => `${quote(symbol)} (${inWords(share)})`);
    const rest = largest.slice(MOST_NAMED);
    const more =
      rest.length > 0
        ? ` and ${rest.length} more (${inWords(rest.reduce((total, one) => total + sizeOf(one), 0))})`
        : '';
    return `${why}: ${named.join(', ')}${more}.`;
  });
}

/** A remark on the data or the fit of some symbols. */
export interface SymbolNote {
  symbols: string[];
  text: string;
}

export function gatherNotes(warnings: { symbol: string; warnings: string[] }[]): SymbolNote[] {
  const pairs = warnings.flatMap(({ symbol, warnings: texts }) => texts.map((text) => ({ symbol, text })));
  return [...groupsOf(pairs, ({ text }) => text)].map(([text, group]) => ({
    symbols: group.map(({ symbol }) => symbol),
    text,
  }));
}

const MOST_NOTES = 3;
const symbolsInWords = (symbols: string[]) =>
  symbols.slice(0, 6).join(', ') + (symbols.length > 6 ? ` and ${symbols.length - 6} more` : '');

export function noteWarnings(notes: SymbolNote[]): string[] {
  const shown = notes.slice(0, MOST_NOTES).map(({ symbols, text }) => `${symbolsInWords(symbols)}: ${text}`);
  return notes.length > MOST_NOTES
    ? [...shown, `All ${notes.length} remarks on the positions' data are under Notes.`]
    : shown;
}

export function notesSections(notes: SymbolNote[], uncovered: Uncovered[]): Section[] {
  const [ofNotes, ofUncovered] = [columnsOver(notes), columnsOver(uncovered)];
  const tables = [
    {
      id: 'uncovered',
      title: 'Left out of the figures',
      columns: [
        ofUncovered.text('symbol', 'Symbol', ({ symbol }) => symbol),
        ofUncovered.number('share', 'Share of the book', ({ share }) => share, { format: 'percent', decimals: 1 }),
        ofUncovered.text('reason', 'Why', whyLeftOut),
      ],
    },
    {
      id: 'notes',
      title: "Remarks on the positions' data",
      columns: [
        ofNotes.text('symbols', 'Symbols', ({ symbols }) => symbolsInWords(symbols)),
        ofNotes.text('remark', 'Remark', ({ text }) => text),
      ],
    },
  ].filter(({ columns }) => columns[0].values.length > 0);
  return tables.length > 0 ? [{ title: 'Notes', blocks: tables.map((table) => ({ kind: 'table', ...table })) }] : [];
}
