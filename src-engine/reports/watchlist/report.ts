import { groupsOf } from '../../core/groups.ts';
import type { Block, Facts, Report, Section, Table } from '../../core/report.ts';
import { AS_INTEGER, AS_PERCENT, columnsOver } from '../../core/table-columns.ts';
import { sharedDoubts } from '../../core/wording/doubts.ts';
import { dateInWords } from '../../core/wording/instants.ts';
import { formatCount, formatFixed } from '../../core/wording/numbers.ts';
import { type LiveForecast, MOVE_BAND_LEVEL, RISK_LEVEL, tallyOf } from '../../evaluation/watchlist/live-record.ts';
import type { BriefRow } from '../../evaluation/watchlist/row.ts';
import { median } from '../../numeric/statistics.ts';
import { type FailedSymbol, failureTables, failureWarnings } from '../import-each.ts';

type SymbolForecast = LiveForecast & { symbol: string };

const BROKEN = { var: 'VaR', band: 'Band' };
const TENTHS = { decimals: 1 };
const MOST_NAMED = 5;

function bandColumns(rows: BriefRow[], index: number): Table['columns'] {
  const { number } = columnsOver(rows);
  const { level } = rows[0].bands[index];
  return [
    number(`lower_${level}`, `${level}% from`, (row) => row.bands[index].lower, TENTHS),
    number(`upper_${level}`, 'to', (row) => row.bands[index].upper, TENTHS),
  ];
}

/** Every field of every row, in the order of the list. */
export function watchlistExport(rows: BriefRow[]): Table {
  const { text, number } = columnsOver(rows);
  const known = (key: string, valueOf: (row: BriefRow) => number | null) =>
    number(key, key, (row) => valueOf(row) ?? NaN);
  const written = (key: string, valueOf: (row: BriefRow) => unknown) =>
    text(key, key, (row) => String(valueOf(row) ?? ''));
  return {
    kind: 'table',
    id: 'watchlist',
    title: 'Watchlist',
    columns: [
      written('symbol', (row) => row.symbol),
      written('origin', (row) => row.origin),
      written('target', (row) => row.target),
      known('horizon', (row) => row.days),
      known('forecast', (row) => row.forecast),
      known('median', (row) => row.median),
      ...rows[0].bands.flatMap((_, index) => bandColumns(rows, index)),
      known('realized', (row) => row.realized),
      known('change', (row) => row.change),
      known('rank', (row) => row.rank),
      known(`var_${RISK_LEVEL}`, (row) => row.valueAtRisk),
      known('last_move', (row) => row.lastMove),
      written('broke', (row) => row.broke),
      written('next_event', (row) => row.nextEvent?.kind),
      written('next_event_date', (row) => row.nextEvent?.date),
      written('basis', (row) => row.basis),
      written('unit', (row) => (row.inPoints ? 'points' : 'percent')),
      written('pooled', (row) => row.pooled),
      written('warnings', (row) => row.warnings.join(' ')),
    ],
  };
}

/** Each doubt once, with the symbols that it concerns. */
function doubtTables(rows: BriefRow[], shared: string[]): Table[] {
  const all = rows.flatMap(({ symbol, warnings }) => warnings.map((doubt) => ({ symbol, doubt })));
  const groups = [...groupsOf(all, ({ doubt }) => doubt)].filter(([doubt]) => !shared.includes(doubt));
  const { text } = columnsOver(groups);
  const columns = [
    text('symbols', 'Symbols', ([, group]) => group.map(({ symbol }) => symbol).join(', ')),
    text('doubt', 'Doubt', ([doubt]) => doubt),
  ];
  return groups.length > 0 ? [{ kind: 'table', id: 'doubts', title: 'Doubts', columns }] : [];
}

function rowTable(given: BriefRow[], shared: string[]): Table {
  const urgency = ({ broke, rank }: BriefRow) => (broke === 'var' ? 400 : broke ? 200 : 0) + (rank ?? 0);
  const rows = [...given].sort((one, other) => urgency(other) - urgency(one));
  const { text, number } = columnsOver(rows);
  const columns = [
    text('symbol', 'Symbol', (row) => row.symbol + (row.inPoints ? ' (points)' : '')),
    number('forecast', 'Forecast', (row) => row.forecast, TENTHS),
    ...bandColumns(rows, rows[0].bands.length - 1),
    number('realized', 'Last month', (row) => row.realized ?? NaN, TENTHS),
    number('change', 'Change', (row) => row.change ?? NaN, TENTHS),
    number('rank', 'Rank', (row) => row.rank ?? NaN, AS_INTEGER),
    number('last_move', 'Last move', (row) => row.lastMove ?? NaN, TENTHS),
    text('broke', 'Broke', (row) => (row.broke ? BROKEN[row.broke] : '')),
    text('next_event', 'Next event', ({ nextEvent }) => (nextEvent ? `${nextEvent.kind} ${nextEvent.date}` : '')),
    text('origin', 'Data to', (row) => String(row.origin)),
    number('doubts', 'Doubts', (row) => row.warnings.length - shared.length || NaN, AS_INTEGER),
  ];
  return {
    kind: 'table',
    id: 'symbols',
    title: 'Annualised volatility (%)',
    caption: `Rank is the share of the symbol's last ten years that was calmer than the forecast. Marked symbols moved beyond their ${MOVE_BAND_LEVEL}% band or ${RISK_LEVEL}% value at risk on the last day.`,
    columns: columns.filter(({ values }) => [...values].some((value) => value !== '' && !Number.isNaN(value))),
    markedRows: rows.flatMap(({ broke }, i) => (broke ? i : [])),
    marksFaults: true,
  };
}

function recordBlocks(forecasts: SymbolForecast[]): Block[] {
  const all = tallyOf(forecasts);
  const rate = (value: number | null) => (value === null ? 'None yet' : `${formatFixed(value, 1)}%`);
  const facts: Facts['items'] = [
    { label: 'Forecasts scored', value: formatFixed(all.scored), detail: `of ${formatFixed(forecasts.length)} stored` },
    { label: 'Inside the 50% band', value: rate(all.coverage50) },
    { label: 'Inside the 90% band', value: rate(all.coverage90) },
    {
      label: `${RISK_LEVEL}% VaR breached`,
      value: rate(all.breachRate),
      detail: `on ${formatCount(all.moves, 'symbol-day')}`,
    },
  ];
  const text =
    'Each refresh stores its forecasts, and scores them once their dates have passed. Symbols move together and ' +
    'the forecasts of neighbouring days overlap, so the shares settle only over many months.';
  const blocks: Block[] = [
    { kind: 'facts', items: facts },
    { kind: 'note', text },
  ];
  if (all.moves === 0 && all.scored === 0) return blocks;

  const dates = [...groupsOf(forecasts, ({ origin }) => origin)].map(([origin, group]) => ({
    origin,
    ...tallyOf(group),
  }));
  const scored = dates.filter((date) => date.scored > 0);
  const over = (valueOf: (date: (typeof dates)[number]) => number | null) =>
    Float64Array.from(scored, (date) => valueOf(date) ?? NaN);
  if (scored.length > 1) {
    blocks.push({
      kind: 'figure',
      id: 'live-coverage',
      title: 'Share of symbols inside their bands, by the date of the forecast',
      x: { scale: 'time', format: 'date', zone: 'UTC', values: over(({ origin }) => origin) },
      panels: [
        {
          label: 'Inside (%)',
          series: [
            { mark: 'line', name: '90% band', tone: 'accent', values: over(({ coverage90 }) => coverage90) },
            { mark: 'line', name: '50% band', tone: 'neutral', values: over(({ coverage50 }) => coverage50) },
          ],
        },
      ],
    });
  }
  const symbols = [...groupsOf(forecasts, ({ symbol }) => symbol)].map(([symbol, group]) => ({
    symbol,
    ...tallyOf(group),
  }));
  const { text: words, number } = columnsOver(symbols);
  const columns = [
    words('symbol', 'Symbol', (row) => row.symbol),
    number('scored', 'Scored', (row) => row.scored, AS_INTEGER),
    number('coverage_50', 'In the 50% band', (row) => row.coverage50 ?? NaN, AS_PERCENT),
    number('coverage_90', 'In the 90% band', (row) => row.coverage90 ?? NaN, AS_PERCENT),
    number('moves', 'Days with a VaR', (row) => row.moves, AS_INTEGER),
    number('breach_rate', 'VaR breached', (row) => row.breachRate ?? NaN, AS_PERCENT),
  ];
  return [...blocks, { kind: 'table', id: 'live-record', title: 'By symbol', columns }];
}

function headlineOf(rows: BriefRow[]): string {
  const inPercent = rows.filter(({ inPoints }) => !inPoints);
  const typical = median(Float64Array.from(inPercent, ({ forecast }) => forecast));
  const basis = rows.every((row) => row.basis === 'close-to-close') ? ', close to close' : '';
  const [origin] = [...groupsOf(rows, (row) => row.origin)].reduce((most, one) =>
    one[1].length > most[1].length ? one : most,
  );
  const days = formatCount(rows[0].days, 'day');
  const span =
    typeof origin === 'string' ? `Over the ${days} after ${dateInWords(Date.parse(origin))}` : `Over the next ${days}`;
  const level =
    inPercent.length > 0
      ? `${span}, the median of ${formatCount(inPercent.length, 'symbol')} is ${formatFixed(typical, 1)}% volatility a year${basis}.`
      : `${span}, ${formatCount(rows.length, 'level is', 'levels are')} forecast in points.`;
  const names = rows.filter(({ broke }) => broke === 'var').map(({ symbol }) => symbol);
  const who = names.length > MOST_NAMED ? formatCount(names.length, 'symbol') : names.join(', ');
  const outside = rows.filter(({ broke }) => broke).length;
  const moves =
    outside > 0 ? ` The last move of ${formatCount(outside, 'symbol')} was outside its ${MOVE_BAND_LEVEL}% band` : '';
  return `${level}${moves}${names.length > 0 ? `, and ${who} broke the ${RISK_LEVEL}% value at risk` : ''}${moves && '.'}`;
}

/** `forecasts` are those that the list has stored, if it is kept in a project. */
export function watchlistReport(rows: BriefRow[], failures: FailedSymbol[], forecasts: SymbolForecast[]): Report {
  const shared = sharedDoubts(rows);
  const blocks = [rowTable(rows, shared), ...failureTables(failures), ...doubtTables(rows, shared)];
  const sections: Section[] = [{ title: 'Symbols', blocks }];
  if (forecasts.length > 0) sections.push({ title: 'Live record', blocks: recordBlocks(forecasts) });
  return { headline: headlineOf(rows), warnings: [...failureWarnings(failures), ...shared], sections };
}
