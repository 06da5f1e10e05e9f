import type { Block, Facts, Figure, Report, Section, Table } from '../../core/report.ts';
import { columnsOver } from '../../core/table-columns.ts';
import { dateInWords } from '../../core/wording/instants.ts';
import { formatCount, formatFixed } from '../../core/wording/numbers.ts';
import type { RiskRow } from '../../evaluation/forecast/summary.ts';
import type { BookForecast } from '../../evaluation/portfolio/forecast.ts';
import type { BookSummary } from '../../evaluation/portfolio/summary.ts';
import { scaleOf } from '../../evaluation/scale.ts';
import { rowsFrom } from '../../evaluation/timeline.ts';
import { inMoney, profitFigure, riskColumns } from '../forecast/risk.ts';
import { eventName, termsSection } from '../forecast/terms.ts';
import { tableByDate, widestBand } from '../forecast/wording.ts';
import { correlationSections } from './correlations.ts';

/** The book as it was without a trade that the figures include. */
export interface BeforeTrade {
  volatility: number;
  risk: RiskRow[];
}

const MOST_BARS = 12;
const MOST_NAMED = 5;
const AS_SHARE = { format: 'percent', decimals: 1 } as const;
const percent = (value: number) => `${formatFixed(value, 1)}%`;

function moneyOf({ capital, currency }: BookSummary) {
  return {
    words: (amount: number) => inMoney(amount, capital) + (currency ? ` ${currency}` : ''),
    style: { decimals: capital < 1000 ? 2 : 0 },
    unit: currency ? ` (${currency})` : '',
  };
}

/** The rows of the highest level on the first and the last day. */
function endsOf(risk: RiskRow[]): RiskRow[] {
  const last = risk[risk.length - 1];
  return risk.filter(({ level, horizon }) => level === last.level && (horizon === 1 || horizon === last.horizon));
}

const nameOf = ({ level, horizon }: RiskRow) => `${level}% VaR, ${formatCount(horizon, 'day')}`;

function bookFacts(summary: BookSummary, before: BeforeTrade | null): Facts {
  const { value, cash, contributions, terms, risk } = summary;
  const { words } = moneyOf(summary);
  const assets = contributions.filter(({ kind }) => kind === 'asset');
  const shortCount = assets.filter((asset) => asset.value < 0).length;
  const parts = [
    formatCount(assets.length, 'position'),
    shortCount > 0 && `${shortCount} short`,
    Math.abs(cash) >= 0.5 && `cash ${inMoney(cash, summary.capital)}`,
  ];
  const last = terms[terms.length - 1];
  const earlier = before && endsOf(before.risk);
  return {
    kind: 'facts',
    items: [
      { label: 'Value', value: words(value), detail: parts.filter(Boolean).join(', ') },
      {
        label: `Volatility, ${formatCount(terms.length, 'day')}`,
        value: percent(last.forecast),
        detail: before ? `${percent(before.volatility)} before the trade` : widestBand(last, percent),
      },
      ...endsOf(risk).map((row, i) => ({
        label: nameOf(row),
        value: words(row.valueAtRisk),
        detail: earlier
          ? `${words(earlier[i].valueAtRisk)} before the trade`
          : `expected shortfall ${inMoney(row.expectedShortfall, summary.capital)}`,
      })),
    ],
  };
}

/** The terminal shows the first section alone, so this is where it learns what the risk comes from. */
function largestRisks({ contributions, terms }: BookSummary): Block[] {
  if (contributions.length < 2) return [];
  const { forecast } = terms[terms.length - 1];
  const largest = [...contributions].sort((one, other) => other.volatility - one.volatility).slice(0, MOST_NAMED);
  const shares = largest.map(({ symbol, volatility }) => `${symbol} ${percent((100 * volatility) / forecast)}`);
  return [{ kind: 'note', text: `The largest shares of the volatility: ${shares.join(', ')}.` }];
}

function riskSection(summary: BookSummary, { paths, profits }: BookForecast, before: BeforeTrade | null): Section {
  const { risk, capital, terms } = summary;
  const { style, unit } = moneyOf(summary);
  const heading = {
    id: 'risk-table',
    title: `VaR and ES of the book${unit}`,
    caption:
      'Losses on the positions as they are, held from the origin. VaR at 99% is passed one time in 100; ES is the average loss when it is.',
  };
  const table = tableByDate(paths, heading, [
    { key: 'horizon', label: 'Held (days)', format: 'integer', values: rowsFrom(1, terms.length) },
    ...riskColumns(risk, true).map((column) => ({ ...column, ...style })),
  ]);
  const figures = endsOf(risk).map((row) =>
    profitFigure(paths.timeline, profits[row.horizon - 1], row, capital, `Profit on the book${unit}`),
  );
  return { title: 'Risk', blocks: [bookFacts(summary, before), ...figures, ...largestRisks(summary), table] };
}

function eventTables(summary: BookSummary): Table[] {
  const { events, contributions } = summary;
  if (events.length === 0) return [];
  const { style, unit } = moneyOf(summary);
  const { text, number } = columnsOver(events);
  const values = new Map(contributions.map(({ symbol, value }) => [symbol, Math.abs(value)]));
  const columns = [
    text('target', 'Reaction', ({ target }) => String(target)),
    text('symbol', 'Symbol', ({ symbol }) => symbol),
    text('kind', 'Event', eventName),
    number('chance', 'Chance of that', ({ chance }) => chance, { format: 'percent', decimals: 0 }),
    number('move', 'Expected move, ±', ({ move }) => move, AS_SHARE),
    number('money', `On the position${unit}`, ({ symbol, move }) => ((values.get(symbol) ?? 0) * move) / 100, style),
  ];
  return [
    {
      kind: 'table',
      id: 'events',
      title: 'Events of the positions',
      caption: 'A move is one standard deviation. Without a time of day, past reports tell when the reaction comes.',
      columns,
    },
  ];
}

function contributionsSection(summary: BookSummary): Section {
  const { terms, risk } = summary;
  const { style, unit } = moneyOf(summary);
  const [{ forecast }, { level, horizon, expectedShortfall }] = [terms[terms.length - 1], risk[risk.length - 1]];
  const rows = [...summary.contributions].sort((one, other) => Math.abs(other.volatility) - Math.abs(one.volatility));
  const drawn = rows.slice(0, MOST_BARS);
  const bars = (name: string, valueOf: (row: (typeof rows)[number]) => number) => ({
    mark: 'bars' as const,
    name,
    values: Float64Array.from(drawn, (row) => 100 * valueOf(row)),
  });
  const figure: Figure = {
    kind: 'figure',
    id: 'contribution-bars',
    title: `Shares of the risk over ${formatCount(horizon, 'day')}${rows.length > MOST_BARS ? `, the largest ${MOST_BARS}` : ''}`,
    x: { scale: 'category', label: 'Position', values: drawn.map(({ symbol }) => symbol) },
    panels: [
      {
        label: 'Share of the book (%)',
        series: [
          { ...bars('Weight', (row) => row.weight), tone: 'neutral' },
          { ...bars('Volatility', (row) => row.volatility / forecast), tone: 'accent' },
          { ...bars(`ES ${level}%`, (row) => row.expectedShortfall / expectedShortfall), tone: 'alert' },
        ],
      },
    ],
  };
  const held = rows.reduce((total, row) => total + (row.kind === 'asset' ? row.value : 0), 0);
  const total = {
    symbol: 'Total',
    kind: 'asset',
    value: held,
    weight: held / summary.capital,
    ownVolatility: NaN,
    volatility: forecast,
    expectedShortfall,
  };
  const { text, number } = columnsOver([...rows, total]);
  const table: Table = {
    kind: 'table',
    id: 'contributions',
    title: 'Contributions',
    caption: "The parts add up to the book's volatility and expected shortfall. A negative part is a hedge.",
    markedRows: [rows.length],
    columns: [
      text('symbol', 'Position', ({ symbol, kind }) => (kind === 'currency' ? `${symbol} (currency risk)` : symbol)),
      number('value', `Value${unit}`, ({ value }) => value, style),
      number('weight', 'Weight', ({ weight }) => 100 * weight, AS_SHARE),
      number('own_volatility', 'Own volatility', ({ ownVolatility }) => ownVolatility, AS_SHARE),
      number('volatility', 'Part of volatility', ({ volatility }) => volatility, { format: 'percent', decimals: 2 }),
      number('expected_shortfall', `Part of ES ${level}%${unit}`, (row) => row.expectedShortfall, style),
    ],
  };
  return { title: 'Contributions', blocks: [figure, table] };
}

function stressSection(summary: BookSummary): Section {
  const { worstWeeks, capital } = summary;
  const { style, unit } = moneyOf(summary);
  const { text, number } = columnsOver(worstWeeks);
  const figure: Figure = {
    kind: 'figure',
    id: 'worst-week-bars',
    title: 'Losses in those weeks',
    x: { scale: 'category', label: 'Five days to', values: worstWeeks.map(({ last }) => last) },
    panels: [
      {
        label: `Loss${unit}`,
        series: [
          { mark: 'bars', name: 'Loss', tone: 'alert', values: Float64Array.from(worstWeeks, ({ profit }) => -profit) },
        ],
      },
    ],
  };
  const table: Table = {
    kind: 'table',
    id: 'worst-weeks',
    title: 'Today’s book in its worst past weeks',
    caption:
      'A position that had no prices then counts as unchanged, so where less than 100% had them the loss may be understated.',
    columns: [
      text('first', 'From', ({ first }) => first),
      text('last', 'To', ({ last }) => last),
      number('loss', `Loss${unit}`, ({ profit }) => -profit, style),
      number('share', 'Of the book', ({ profit }) => (-100 * profit) / capital, AS_SHARE),
      text('worst', 'Worst position', ({ worst }) => worst),
      number('worst_loss', `Its loss${unit}`, ({ worstProfit }) => -worstProfit, style),
      number('known', 'Had prices', ({ known }) => known, { format: 'percent', decimals: 0 }),
    ],
  };
  const none: Block = { kind: 'note', text: 'The book would not have lost in any week of these data.' };
  return { title: 'Stress', blocks: worstWeeks.length > 0 ? [table, figure] : [none] };
}

/** A headline is read, and copied, without the warnings beside it. */
function leftOutSentence({ uncovered }: BookSummary): string {
  const shares = uncovered.flatMap(({ part, share }) => (part === 'position' ? Math.abs(share) : []));
  if (shares.length === 0) return '';
  const total = shares.reduce((sum, share) => sum + share);
  return ` This leaves out ${formatCount(shares.length, 'position')}${Number.isNaN(total) ? '' : `, ${percent(total)} of the book`}.`;
}

export function portfolioReport(
  summary: BookSummary,
  forecast: BookForecast,
  before: BeforeTrade | null,
): Omit<Report, 'warnings'> {
  const { terms, risk, events, capital, origin } = summary;
  const { paths } = forecast;
  const { words } = moneyOf(summary);
  const [last, [first]] = [terms[terms.length - 1], endsOf(risk)];
  const cone = termsSection(
    paths,
    { terms, steps: terms, basis: paths.basis, events, position: null },
    scaleOf('volatility', paths.history),
  );
  const headline =
    `${before ? 'After the trade, expect' : 'Expect'} ${percent(last.forecast)} volatility a year over the ${formatCount(terms.length, 'day')} after ${typeof origin === 'string' ? dateInWords(Date.parse(origin)) : origin} ` +
    `(${widestBand(last, percent)}). The one-day ${first.level}% value at risk is ${words(first.valueAtRisk)} on ${words(capital)}.${leftOutSentence(summary)}`;
  return {
    headline,
    sections: [
      riskSection(summary, forecast, before),
      { ...cone, blocks: [...cone.blocks.slice(0, 2), ...eventTables(summary), ...cone.blocks.slice(2)] },
      contributionsSection(summary),
      ...correlationSections(summary),
      stressSection(summary),
    ],
  };
}
