import type { Axis, Figure, FigureSeries } from '../../core/report.ts';
import { escapeHtml } from '../html.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import { columnsOf } from '../thinning.ts';
import { spanOf } from './positions.ts';
import { formatTick } from './ticks.ts';

const MOST_ROWS_A_PANEL = 14;

function headingAt(axis: Axis, index: number): string {
  if (axis.scale === 'time') return formatInstant(axis.values[index], axis.format, axis.zone);
  if (axis.scale === 'category') return axis.values[index];
  return `${axis.label}: ${formatTick(Number(axis.values[index].toPrecision(6)))}`;
}

/** Prices are large beside their own range, and need more digits before two of them differ. */
function digitsFor(column: Float64Array): number {
  const { from, to } = spanOf(column);
  return from > 100 ? 6 : from > 0.5 && from < to && from > 3 * (to - from) ? 5 : 4;
}

function valueAt(series: FigureSeries, index: number): string {
  const columns = columnsOf(series);
  if (columns.some((column) => Number.isNaN(column[index]))) return '';
  const values = columns.map((column) => column[index]);
  const digits = digitsFor(columns[0]);
  // A band's ends get the same decimals, those of the larger.
  const largest = formatNumber(Math.max(...values.map(Math.abs)), digits);
  const decimals = largest.split('.')[1]?.length ?? 0;
  const format = (value: number) =>
    largest.includes('e') ? formatNumber(value, digits) : formatFixed(value, decimals);
  return values.map(format).join(' to ');
}

function swatchOf({ mark }: FigureSeries, colour: string): string {
  const shape = mark === 'band' ? 'opacity:.4' : 'border-radius:50%';
  return `<span style="display:inline-block;width:9px;height:9px;margin-right:3px;background:${colour};${shape}"></span>`;
}

/** Every series and band of every panel at one x value, as HTML in which names stay text. */
export function tooltipAt(figure: Figure, colours: string[][], index: number): string {
  const panels = figure.panels.map((panel, panelIndex) => {
    const rows = panel.series.flatMap((series, seriesIndex) => {
      const value = valueAt(series, index);
      const swatch = swatchOf(series, colours[panelIndex][seriesIndex]);
      const cells = `<td>${swatch} ${escapeHtml(series.name)}</td><td style="text-align:right;padding-left:16px">${value}</td>`;
      return value ? `<tr>${cells}</tr>` : [];
    });
    const label = `<tr><td colspan="2" style="opacity:.75;padding-top:4px">${escapeHtml(panel.label)}</td></tr>`;
    return rows.length > 0 ? label + rows.slice(0, MOST_ROWS_A_PANEL).join('') : '';
  });
  return `<strong>${escapeHtml(headingAt(figure.x, index))}</strong><table style="width:100%">${panels.join('')}</table>`;
}
