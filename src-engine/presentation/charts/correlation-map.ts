/** A table of correlations as a picture. It is plain SVG, in which each cell has its own tooltip. */
import type { Table } from '../../core/report.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import { escapeHtml } from '../html.ts';
import { FONT_FAMILY, type Palette } from './palette.ts';

const WIDTH = 860;
const LABEL_ROOM = 84;
const LARGEST_CELL = 44;
const LEAST_NUMBERED_CELL = 27;
const LONGEST_LABEL = 11;
const SCALE_STEPS = [1, 0.75, 0.5, 0.25, 0, -0.25, -0.5, -0.75, -1];
const SCALE_STEP_HEIGHT = 16;

export function correlationMapSvg({ columns: [names, ...columns] }: Table, palette: Palette): string {
  const size = Math.min(LARGEST_CELL, Math.floor((WIDTH - 3 * LABEL_ROOM) / columns.length));
  const fontSize = Math.min(11, size - 1);
  const [end, symbols] = [LABEL_ROOM + size * columns.length, Array.from(names.values as string[], String)];
  const swatch = (x: number, y: number, width: number, height: number, value: number, content = '') =>
    `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${palette.tones[value < 0 ? 'alert' : 'accent']}" ` +
    `fill-opacity="${Math.abs(value).toFixed(2)}">${content}</rect>`;
  const text = (content: string, attributes: string, colour = palette.text) =>
    `<text ${attributes} fill="${colour}" dominant-baseline="central" pointer-events="none">${escapeHtml(content)}</text>`;
  const labels = symbols.map((symbol, i) => {
    const short = symbol.length > LONGEST_LABEL ? `${symbol.slice(0, LONGEST_LABEL - 1)}…` : symbol;
    const middle = LABEL_ROOM + size * (i + 0.5);
    return (
      text(short, `x="${LABEL_ROOM - 5}" y="${middle}" text-anchor="end"`) +
      text(short, `transform="translate(${middle} ${LABEL_ROOM - 5}) rotate(-90)"`)
    );
  });
  const cells = columns.flatMap(({ values }, column) =>
    symbols.map((symbol, row) => {
      const [x, y, value] = [LABEL_ROOM + size * column, LABEL_ROOM + size * row, Number(values[row])];
      const tip = `<title>${escapeHtml(`${symbol} and ${symbols[column]}: ${formatFixed(value, 2)}`)}</title>`;
      const place = `x="${x + size / 2}" y="${y + size / 2}" text-anchor="middle" font-size="10"`;
      const colour = Math.abs(value) > 0.7 ? palette.background : palette.text;
      return (
        swatch(x, y, size - 1, size - 1, value, tip) +
        (size < LEAST_NUMBERED_CELL ? '' : text(formatFixed(value, 2), place, colour))
      );
    }),
  );
  const scale = SCALE_STEPS.map((value, i) => {
    const y = LABEL_ROOM + SCALE_STEP_HEIGHT * i;
    const label = text(
      formatFixed(value, 1),
      `x="${end + 42}" y="${y + SCALE_STEP_HEIGHT / 2}" font-size="11"`,
      palette.mutedText,
    );
    return swatch(end + 24, y, 12, SCALE_STEP_HEIGHT, value) + (i % 2 === 0 ? label : '');
  });
  const height = Math.max(end, LABEL_ROOM + SCALE_STEP_HEIGHT * SCALE_STEPS.length) + 4;
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" ` +
    `font-family="${escapeHtml(FONT_FAMILY)}" font-size="${fontSize}">` +
    `<rect width="${WIDTH}" height="${height}" fill="${palette.background}"/>${[...labels, ...cells, ...scale].join('')}</svg>`
  );
}
