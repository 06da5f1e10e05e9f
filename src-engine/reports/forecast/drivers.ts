import type { Figure, Section } from '../../core/report.ts';
import { columnsOver } from '../../core/table-columns.ts';
import type { Contribution } from '../../evaluation/forecast/drivers.ts';
import type { PathSummary } from '../../evaluation/forecast/summary.ts';
import type { Scale } from '../../evaluation/scale.ts';

export function driversSection(contributions: Contribution[], { terms }: PathSummary, scale: Scale): Section {
  const rows = [
    ...contributions,
    { source: 'forecast', label: 'Forecast', contribution: terms[terms.length - 1].forecast },
  ];
  const { text, number } = columnsOver(rows);
  const label = scale.name === 'volatility' ? 'Points of annualised volatility' : scale.label;
  const figure: Figure = {
    kind: 'figure',
    id: 'drivers',
    title: 'From the long-run level to the forecast',
    caption:
      'The causes add up to the forecast. Recent shocks carry on the calm or turbulence of the last days and months. ' +
      'Leverage is the tendency of volatility to rise after the price has fallen.',
    x: { scale: 'category', label: '', values: rows.map((row) => row.label) },
    panels: [
      {
        label,
        series: [
          {
            mark: 'bars',
            name: 'Contribution',
            tone: 'accent',
            values: Float64Array.from(rows, (row) => row.contribution),
          },
        ],
      },
    ],
  };
  const columns = [
    text('cause', 'Cause', (row) => row.label),
    number('contribution', label, (row) => row.contribution, { decimals: scale.name === 'volatility' ? 1 : 3 }),
  ];
  return {
    title: 'What drives it',
    blocks: [
      figure,
      { kind: 'table', id: 'drivers-table', title: 'Contributions', columns, markedRows: [contributions.length] },
    ],
  };
}
