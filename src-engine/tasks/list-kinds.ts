import { z } from 'zod';
/** Data sets that are lists and not time series. A kind of list is one entry here. */
import { field } from '../core/options.ts';
import type { Section } from '../core/report.ts';
import type { OptionChain } from '../market/chain.ts';
import { distinctEvents, type EventList } from '../market/events.ts';
import type { PositionList } from '../market/positions.ts';
import type { ReadingOptions } from '../market/reading-options.ts';
import { isZone } from '../market/zone.ts';
import { looksLikeEvents, readEvents } from '../reading/events.ts';
import type { Notes } from '../reading/notes.ts';
import type { TextTable } from '../reading/text-table.ts';
import { eventListSection } from '../reports/events.ts';
import { chainKind } from './options/chain-kind.ts';
import { positionsKind } from './portfolio/positions-kind.ts';

export type DataList = OptionChain | PositionList | EventList;

export interface ListKind<List extends DataList = DataList> {
  /** One of its rows, as a noun. */
  rowName: string;
  /** A list is stored as JSON, and checked against this when it is read back. */
  shape: z.ZodType<List>;
  /** Whether the first rows of a file, or its headings alone, are those of such a list. */
  recognise(rows: string[][]): boolean;
  read(tables: TextTable[], options: ReadingOptions, notes: Notes): List;
  /** Joins newer rows to a stored list. Without it, appending replaces the list. */
  append?(older: List, newer: List): List;
  /** Its dates stand at 00:00 UTC, and are null if it has none. */
  extent(list: List): { rows: number; first: number | null; last: number | null };
  section(list: List): Section;
}

const events: ListKind<EventList> = {
  rowName: 'event',
  shape: z.object({
    kind: z.literal('events'),
    zone: z.string().refine(isZone).nullable(),
    events: z.array(
      z.object({
        date: z.number().min(Date.UTC(1700, 0)).max(Date.UTC(2201, 0)),
        symbol: z.string(),
        kind: z.string(),
        time: z.union([z.null(), z.enum(['before-open', 'during', 'after-close']), z.number().min(0).max(1440)]),
      }),
    ),
  }),
  recognise: looksLikeEvents,
  read: readEvents,
  append: (older, newer) => ({ ...older, events: distinctEvents([...older.events, ...newer.events]) }),
  extent: ({ events }) => ({ rows: events.length, first: events[0]?.date ?? null, last: events.at(-1)?.date ?? null }),
  section: eventListSection,
};

/** In the order in which they are tried on a file. Events ask least of one, so they come last. */
export const LIST_KINDS: Record<DataList['kind'], ListKind> = { chain: chainKind, positions: positionsKind, events };
export const LIST_KIND_NAMES = Object.keys(LIST_KINDS) as DataList['kind'][];

export const holdsField = field(z.enum(['series', ...LIST_KIND_NAMES]).optional(), {
  label: 'The file holds',
  help: 'A time series, or a kind of list. Left out, it is told from the headings.',
});
