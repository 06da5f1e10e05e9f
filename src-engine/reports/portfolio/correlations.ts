import type { Block, Section, Table } from '../../core/report.ts';
import { clusterOrder } from '../../evaluation/portfolio/clustering.ts';
import type { BookSummary, CorrelationMatrix } from '../../evaluation/portfolio/summary.ts';

/** More labels than this cannot be read. */
const MOST_MAPPED = 60;

function matrixTable(
  heading: Omit<Table, 'kind' | 'columns'>,
  symbols: string[],
  valueAt: (row: number, column: number) => number,
): Table {
  const columns = symbols.map((symbol, column) => ({
    key: symbol,
    label: symbol,
    values: Float64Array.from(symbols, (_, row) => valueAt(row, column)),
  }));
  return { kind: 'table', ...heading, columns: [{ key: 'symbol', label: 'Symbol', values: symbols }, ...columns] };
}

export function covarianceExport({ correlations: { symbols } }: BookSummary, covariance: Float64Array): Table {
  const heading = {
    id: 'covariance',
    title: 'Covariance matrix',
    caption: 'The mean over the horizon, in percent squared a day.',
  };
  return matrixTable(heading, symbols, (row, column) => covariance[row * symbols.length + column]);
}

export function correlationSections({
  contributions,
  correlations,
  weeklyCorrelations,
  terms,
}: BookSummary): Section[] {
  if (contributions.length < 2) return [];
  const riskOf = (i: number) => Math.abs(contributions[i].value) * contributions[i].ownVolatility;
  const kept = [...contributions.keys()].sort((one, other) => riskOf(other) - riskOf(one)).slice(0, MOST_MAPPED);
  const among = Float64Array.from(kept.flatMap((row) => kept.map((column) => correlations.matrix[row][column])));
  const order = clusterOrder(among, kept.length).map((i) => kept[i]);
  const mapOf = ({ symbols, matrix }: CorrelationMatrix, id: string, title: string, caption: string) =>
    matrixTable(
      { id, title, caption, shownAs: 'correlation-map' },
      order.map((i) => symbols[i]),
      (row, column) => matrix[order[row]][order[column]],
    );
  const caption =
    `Positions that move alike stand together. Recent days count most${correlations.realized ? ', measured from their intraday bars' : ''}.` +
    (kept.length < contributions.length
      ? ` These are the ${kept.length} riskiest positions; the covariance matrix under Export has all.`
      : '');
  const blocks: Block[] = [
    mapOf(
      correlations,
      'correlations',
      `Correlations of daily returns, ${terms.length === 1 ? 'next day' : `next ${terms.length} days`}`,
      caption,
    ),
  ];
  if (weeklyCorrelations) {
    const why =
      "The markets close at different hours, so one day's returns understate how they move together. Value at risk beyond one day allows for that.";
    blocks.push(mapOf(weeklyCorrelations, 'weekly-correlations', 'Correlations of weekly returns', why));
  }
  return [{ title: 'Correlations', blocks }];
}
