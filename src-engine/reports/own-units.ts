/**
 * Models and their reports speak of days and of percent. A history of weeks, or of changes in points, goes through the
 * same mathematics, so only the words have to follow.
 */
import type { Block, Report, Table } from '../core/report.ts';
import type { Units } from '../market/history.ts';
import { PERIODS } from '../market/period.ts';

type Reword = (text: string) => string;

const POINT_WORDS: [RegExp, string][] = [
  [/(?<=\d)% (?=(volatility )?a year)/g, ' points '],
  [/\(%(?=[²⁴)]| a year)/g, '(points'],
  [/(?<=\d)%²/g, ' points²'],
  [/%²/g, 'points²'],
  [/% of the position/g, 'points'],
  [/in percent of a long position/g, 'in points, of a long position'],
  [/percent squared/g, 'points squared'],
];

function sameCase(word: string, like: string): string {
  return like[0] === like[0].toUpperCase() ? word[0].toUpperCase() + word.slice(1) : word;
}

/** Text in double quotes is the user's own, and stays as it is. */
export function rewording({ period, inPoints }: Units): Reword {
  const reword: Reword = (text) => {
    const inUnit = inPoints ? POINT_WORDS.reduce((done, [words, now]) => done.replace(words, now), text) : text;
    if (!period) return inUnit;
    return inUnit
      .replace(/\b(?:trading )?(day)(?=s?\b)/gi, (found) => sameCase(period, found))
      .replace(/\bdaily\b/gi, (found) => sameCase(PERIODS[period].adjective, found));
  };
  return (text) => text.replace(/"[^"]*"|[^"]+/g, (part) => (part.startsWith('"') ? part : reword(part)));
}

function rewordTable(table: Table, reword: Reword): Table {
  const columns = table.columns.map((column) => ({
    ...column,
    label: reword(column.label),
    values: Array.isArray(column.values) ? column.values.map(reword) : column.values,
  }));
  return { ...table, title: reword(table.title), caption: table.caption && reword(table.caption), columns };
}

function rewordBlock(block: Block, reword: Reword): Block {
  switch (block.kind) {
    case 'note':
      return { ...block, text: reword(block.text) };
    case 'table':
      return rewordTable(block, reword);
    case 'facts': {
      const items = block.items.map(({ label, value, detail }) => ({
        label: reword(label),
        value: reword(value),
        detail: detail && reword(detail),
      }));
      return { ...block, items };
    }
    case 'figure': {
      const { title, caption, x } = block;
      const panels = block.panels.map((panel) => ({
        ...panel,
        label: reword(panel.label),
        series: panel.series.map((series) => ({ ...series, name: reword(series.name) })),
      }));
      return {
        ...block,
        title: reword(title),
        caption: caption && reword(caption),
        panels,
        x: 'label' in x ? { ...x, label: reword(x.label) } : x,
      };
    }
  }
}

/** The warnings are left alone, as those about the data know its units. */
export function inOwnUnits(report: Report, units: Units): Report {
  if (!units.period && !units.inPoints) return report;
  const reword = rewording(units);
  const sections = report.sections.map(({ title, blocks }) =>
    title === 'Quality'
      ? { title, blocks }
      : { title: reword(title), blocks: blocks.map((block) => rewordBlock(block, reword)) },
  );
  return { ...report, headline: reword(report.headline), sections };
}
