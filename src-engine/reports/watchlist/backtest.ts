import { groupsOf } from '../../core/groups.ts';
import type { Figure, Report, Table } from '../../core/report.ts';
import { AS_INTEGER, AS_P_VALUE, AS_PERCENT, AS_RATIO, columnsOver } from '../../core/table-columns.ts';
import { formatCount, formatFixed } from '../../core/wording/numbers.ts';
import { quartilesOf, type Skill, type SkillSpread, type SymbolScores } from '../../evaluation/watchlist/skill.ts';
import { finite } from '../../numeric/statistics.ts';
import { type FailedSymbol, failureTables, failureWarnings } from '../import-each.ts';

export interface ListBacktest {
  benchmark: string;
  /** Across the symbols, for each model and horizon. */
  summary: SkillSpread[];
  symbols: (SymbolScores & { symbol: string })[];
  failures: FailedSymbol[];
}

type Labeller = (model: string) => string;

function spreadTable(rows: SkillSpread[], labelOf: Labeller, rival: string): Table {
  const { text, number } = columnsOver(rows);
  return {
    kind: 'table',
    id: 'spread',
    title: `QLIKE over that of ${rival}, and coverage, across the symbols`,
    caption: 'A ratio below 1 is less loss. Coverage is that of the median symbol.',
    columns: [
      text('model', 'Model', (row) => labelOf(row.model)),
      number('horizon', 'Days', (row) => row.horizon, AS_INTEGER),
      number('median', 'Median', (row) => row.qlikeRatio.median, AS_RATIO),
      number('least', 'Best', (row) => row.qlikeRatio.least, AS_RATIO),
      number('lower_quartile', 'Lower quartile', (row) => row.qlikeRatio.lowerQuartile, AS_RATIO),
      number('upper_quartile', 'Upper quartile', (row) => row.qlikeRatio.upperQuartile, AS_RATIO),
      number('most', 'Worst', (row) => row.qlikeRatio.most, AS_RATIO),
      text('better', 'Better on', (row) => `${formatFixed(row.better)} of ${formatFixed(row.symbols)}`),
      ...rows[0].bands.map(({ level }, i) =>
        number(`coverage_${level}`, `In the ${level}% band`, (row) => row.bands[i].coverage.median, AS_PERCENT),
      ),
    ],
  };
}

/** One rising line a horizon, with the symbols in order of the value, against what would be right. */
function spreadFigure(
  heading: Pick<Figure, 'id' | 'title'>,
  label: string,
  scores: Skill[],
  valueOf: (skill: Skill) => number,
  reference: { name: string; value: number },
): Figure {
  const lines = [...groupsOf(scores, ({ horizon }) => horizon)].map(([horizon, group]) => ({
    name: formatCount(horizon, 'day'),
    ascending: finite(Float64Array.from(group, valueOf)).sort(),
  }));
  const count = Math.max(...lines.map(({ ascending }) => ascending.length));
  const shares = new Float64Array(count).map((_, i) => (i + 0.5) / count);
  const series = lines.map(({ name, ascending }) => ({
    mark: 'line' as const,
    name,
    values: shares.map((share) => ascending[Math.floor(share * ascending.length)] ?? NaN),
  }));
  return {
    kind: 'figure',
    ...heading,
    width: 'half',
    x: { scale: 'linear', label: 'Symbols in rising order (%)', values: shares.map((share) => 100 * share) },
    panels: [
      {
        label,
        series: [
          ...series,
          { mark: 'dashed', name: reference.name, tone: 'reference', values: shares.map(() => reference.value) },
        ],
      },
    ],
  };
}

function riskTables({ symbols }: ListBacktest, labelOf: Labeller): Table[] {
  const groups = groupsOf(
    symbols.flatMap(({ risk }) => risk),
    ({ model, level }) => `${model} ${level}`,
  );
  const rows = Array.from(groups.values(), (group) => ({
    ...group[0],
    ...quartilesOf(group.map(({ breachRate }) => breachRate)),
  }));
  const { text, number } = columnsOver(rows);
  const rate = { ...AS_PERCENT, decimals: 2 };
  const columns = [
    text('model', 'Model', (row) => labelOf(row.model)),
    number('expected', 'Should be', (row) => 100 - row.level, rate),
    number('median', 'Median', (row) => row.median, rate),
    number('least', 'Least', (row) => row.least, rate),
    number('most', 'Most', (row) => row.most, rate),
  ];
  return rows.length > 0
    ? [{ kind: 'table', id: 'breaches', title: 'Breaches of the value at risk, across the symbols', columns }]
    : [];
}

/** A row for each symbol, model and horizon. */
export function symbolScoreTable({ symbols, benchmark }: ListBacktest): Table {
  const all = symbols.flatMap(({ symbol, scores }) => scores.map((skill) => ({ symbol, ...skill })));
  const rows = all.some(({ model }) => model !== benchmark) ? all.filter(({ model }) => model !== benchmark) : all;
  const { text, number } = columnsOver(rows);
  return {
    kind: 'table',
    id: 'symbols',
    title: 'Scores of each symbol',
    columns: [
      text('symbol', 'Symbol', (row) => row.symbol),
      text('model', 'Model', (row) => row.model),
      number('horizon', 'Days', (row) => row.horizon, AS_INTEGER),
      number('origins', 'Forecasts', (row) => row.origins, AS_INTEGER),
      number('qlike', 'QLIKE', (row) => row.qlike),
      number('qlike_ratio', 'Over the benchmark', (row) => row.qlikeRatio, AS_RATIO),
      number('p_value', 'p of no difference', (row) => row.pValue, AS_P_VALUE),
      ...rows[0].bands.map(({ level }, i) =>
        number(`coverage_${level}`, `In the ${level}% band`, (row) => row.bands[i].coverage, AS_PERCENT),
      ),
    ],
  };
}

export function listBacktestReport(result: ListBacktest, labelOf: Labeller): Report {
  const { benchmark, summary, symbols, failures } = result;
  const rival = labelOf(benchmark);
  const others = summary.filter(({ model }) => model !== benchmark);
  const shown = others.length > 0 ? others : summary;
  const { model } = shown[0];
  const own = shown.filter((row) => row.model === model);
  const last = own[own.length - 1];
  const { level, coverage } = last.bands[last.bands.length - 1];
  const scores = symbols.flatMap((symbol) => symbol.scores.filter((skill) => skill.model === model));
  const ratios = own.map(
    ({ qlikeRatio, horizon }) => `${formatFixed(qlikeRatio.median, 2)} at ${formatCount(horizon, 'day')}`,
  );
  const skill =
    others.length > 0
      ? `the QLIKE of ${labelOf(model)} over that of ${rival} is ${ratios.join(', ')}. Its`
      : `${labelOf(model)}'s`;
  const figures = [
    spreadFigure(
      { id: 'skill', title: `Skill of ${labelOf(model)}` },
      `QLIKE over ${rival}'s`,
      scores,
      ({ qlikeRatio }) => qlikeRatio,
      { name: rival, value: 1 },
    ),
    spreadFigure(
      { id: 'coverage', title: `Coverage of its ${level}% band` },
      'Inside (%)',
      scores,
      ({ bands }) => bands[bands.length - 1].coverage,
      { name: 'Promised', value: level },
    ),
  ];
  return {
    headline:
      `For the median of ${formatCount(symbols.length, 'symbol')}, ${skill} ${level}% band held ` +
      `${formatFixed(coverage.median)}% of the outcomes at ${formatCount(last.horizon, 'day')}.`,
    warnings: failureWarnings(failures),
    sections: [
      {
        title: 'Spread',
        blocks: [
          spreadTable(shown, labelOf, rival),
          ...(symbols.length > 1 ? figures : []),
          ...riskTables(result, labelOf),
          ...failureTables(failures),
        ],
      },
      { title: 'By symbol', blocks: [symbolScoreTable(result)] },
    ],
  };
}
