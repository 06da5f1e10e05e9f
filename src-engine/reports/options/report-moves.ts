/** The move that options price for a report. */
import type { Facts, Figure, FigureSeries, Section, Table } from '../../core/report.ts';
import { columnsOver } from '../../core/table-columns.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import type { PastMove, ReportMove } from '../../evaluation/options/report-moves.ts';
import { inPercent } from './chain.ts';

const ONE_DECIMAL = { decimals: 1 };

function pastMovesFigure(past: PastMove[], next: ReportMove): Figure {
  const level = (name: string, tone: 'alert' | 'accent', size: number): FigureSeries[] =>
    size > 0
      ? [1, -1].map((sign) => ({ mark: 'dashed', name, tone, values: Float64Array.from(past, () => sign * size) }))
      : [];
  return {
    kind: 'figure',
    id: 'past-moves',
    title: 'Moves after the last reports',
    caption: 'About two moves in three fall within one standard deviation.',
    x: { scale: 'category', label: 'Day of the reaction', values: past.map(({ date }) => formatInstant(date, 'date')) },
    panels: [
      {
        label: 'Return (%)',
        series: [
          { mark: 'bars', name: 'Past move', tone: 'neutral', values: Float64Array.from(past, ({ move }) => move) },
          ...level('Priced by the options', 'alert', next.implied),
          ...level('Forecast', 'accent', next.forecast),
        ],
      },
    ],
  };
}

export function reportMoveSection(moves: ReportMove[], past: PastMove[]): Section {
  const [next] = moves;
  const { text, number } = columnsOver(moves);
  const sized = (size: number) => (size > 0 ? `±${inPercent(size)}` : 'Not known');
  const facts: Facts = {
    kind: 'facts',
    items: [
      {
        label: 'Next report',
        value: next.date,
        detail: next.before
          ? `between the expiries of ${next.before} and ${next.after}`
          : `before the expiry of ${next.after}`,
      },
      {
        label: 'Priced by the options',
        value: sized(next.implied),
        detail: next.implied > 0 ? 'one standard deviation' : 'they show no extra move',
      },
      { label: 'Forecast', value: sized(next.forecast), detail: 'one standard deviation' },
      { label: 'Past reports', value: sized(next.past), detail: `root mean square of the last ${past.length}` },
    ],
  };
  const table: Table = {
    kind: 'table',
    id: 'report-moves',
    title: 'Moves on the day of the reaction (%)',
    caption:
      'The options’ move is the variance between the two expiries, less that of the ordinary days among them at the rate that the neighbouring expiries price. The closer the expiries, the surer it is. The mean size of a move is about 0.8 of these.',
    columns: [
      text('date', 'Report', ({ date }) => date),
      text('before', 'Expiry before', ({ before }) => before ?? ''),
      text('after', 'Expiry after', ({ after }) => after),
      number('implied', 'Options', ({ implied }) => implied, ONE_DECIMAL),
      number('forecast', 'Forecast', ({ forecast }) => forecast, ONE_DECIMAL),
      number('past', 'Past', (move) => move.past, ONE_DECIMAL),
    ],
  };
  return { title: 'Report move', blocks: [facts, ...(past.length > 1 ? [pastMovesFigure(past, next)] : []), table] };
}
