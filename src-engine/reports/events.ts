import type { Section, Table } from '../core/report.ts';
import { columnsOver } from '../core/table-columns.ts';
import { formatInstant } from '../core/wording/instants.ts';
import type { EventList, EventTime, MarketEvent } from '../market/events.ts';
import { MINUTE } from '../market/zone.ts';
import { mostCommon } from '../reading/layout/sample.ts';

const TIME_NAMES = { 'before-open': 'Before the open', during: 'While open', 'after-close': 'After the close' };
const MOST_KINDS = 40;

export function eventTimeInWords(time: EventTime | null): string {
  if (time === null) return 'Not given';
  return typeof time === 'number' ? formatInstant(time * MINUTE, 'dateTime').slice(11) : TIME_NAMES[time];
}

/** What a list of events holds, by kind. */
export function eventListSection({ events, zone }: EventList): Section {
  const byKind = new Map<string, MarketEvent[]>();
  for (const event of events) (byKind.get(event.kind) ?? byKind.set(event.kind, []).get(event.kind))?.push(event);
  const kinds = [...byKind.values()].sort((one, other) => other.length - one.length).slice(0, MOST_KINDS);
  const { text, number } = columnsOver(kinds);
  const table: Table = {
    kind: 'table',
    id: 'event-kinds',
    title: 'Events by kind',
    caption: `Clock times are ${zone ? `in ${zone}` : "on the market's own clock"}. An event without a symbol applies to every data set.`,
    columns: [
      text('kind', 'Kind', ([{ kind }]) => kind),
      number('count', 'Events', ({ length }) => length, { format: 'integer' }),
      number('symbols', 'Symbols', (rows) => new Set(rows.flatMap(({ symbol }) => symbol || [])).size, {
        format: 'integer',
      }),
      text('time', 'Usual time', (rows) => eventTimeInWords(mostCommon(rows.map(({ time }) => time)) ?? null)),
      number('first', 'First', ([{ date }]) => date, { format: 'date' }),
      number('last', 'Last', (rows) => rows[rows.length - 1].date, { format: 'date' }),
    ],
  };
  return { title: 'Events', blocks: [table] };
}
