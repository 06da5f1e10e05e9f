import type { Axis, Block, Figure, FigureSeries, Section, Table } from '../../core/report.ts';
import { AS_PERCENT, columnsOver } from '../../core/table-columns.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import type { ComingEvent } from '../../evaluation/forecast/coming-events.ts';
import type { ForecastPaths } from '../../evaluation/forecast/paths.ts';
import type { PathSummary } from '../../evaluation/forecast/summary.ts';
import { lossOf } from '../../evaluation/risk/tail.ts';
import { EARNINGS } from '../../market/events.ts';
import { type EventKind, pastReactions } from '../../models/events/law.ts';
import { eventName } from './terms.ts';

const MOST_PAST_REPORTS = 12;

function reportsFigure({ history }: ForecastPaths, next: ComingEvent | undefined): Figure[] {
  const past = pastReactions(history, next?.kind ?? EARNINGS).slice(-MOST_PAST_REPORTS);
  if (past.length === 0) return [];
  const dates = past.map(({ day }) => formatInstant(history.days.time[day], 'date'));
  const moves = Float64Array.from([...past.map(({ move }) => -lossOf(move)), ...(next ? [NaN] : [])]);
  const series: FigureSeries[] = [
    { mark: 'bars', name: 'Move on the day of the reaction', tone: 'neutral', values: moves },
  ];
  if (next) {
    const end = (sign: number) => moves.map((_, i) => (i === past.length ? sign * next.move : NaN));
    series.push({
      mark: 'band',
      name: `Expected, ±${formatFixed(next.move, 1)}%`,
      tone: 'accent',
      lower: end(-1),
      upper: end(1),
    });
  }
  const x: Axis = { scale: 'category', label: 'Report', values: next ? [...dates, String(next.target)] : dates };
  return [
    {
      kind: 'figure',
      id: 'past-reports',
      title: 'Past reports and the next',
      x,
      panels: [{ label: 'Close to close (%)', series }],
    },
  ];
}

function comingTable(events: ComingEvent[]): Table {
  const { text, number } = columnsOver(events);
  return {
    kind: 'table',
    id: 'coming-events',
    title: 'Events within the horizon',
    caption:
      'The move is one standard deviation of the return on the reaction. Without a time of day, past reports tell when that comes.',
    columns: [
      text('kind', 'Event', eventName),
      text('date', 'Date', ({ date }) => date),
      text('reaction', 'Reaction', ({ target }) => String(target)),
      number('chance', 'Chance of that', ({ chance }) => chance, { format: 'percent', decimals: 0 }),
      number('move', 'Expected move, ±', ({ move }) => move, AS_PERCENT),
      number('variance_ratio', 'Times the usual variance', ({ varianceRatio }) => varianceRatio, { decimals: 2 }),
    ],
  };
}

export function eventSections(
  paths: ForecastPaths,
  { events }: PathSummary,
  kinds: EventKind[] | undefined,
): Section[] {
  if (!kinds) return [];
  const coming: Block =
    events.length > 0 ? comingTable(events) : { kind: 'note', text: 'No event falls within the horizon.' };
  return [
    {
      title: 'Events',
      blocks: [
        ...reportsFigure(
          paths,
          events.find(({ own }) => own),
        ),
        coming,
      ],
    },
  ];
}
