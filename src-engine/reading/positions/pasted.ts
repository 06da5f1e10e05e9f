import type { PositionList } from '../../market/positions.ts';
import { memorySource } from '../files/chunks.ts';
import { readTextTables } from '../text-table.ts';
import { findPositionTables } from './columns.ts';
import { readPositions } from './read-positions.ts';

/** Reads text from the clipboard by the rules for a file. Null if it has no headings of a book. */
export function readPastedPositions(text: string): PositionList | null {
  const tables = readTextTables([memorySource('the clipboard', new TextEncoder().encode(text))], {});
  if (findPositionTables(tables[0].rows).length === 0) return null;
  return readPositions(tables, {}, { assumptions: new Set(), warnings: new Set() });
}
