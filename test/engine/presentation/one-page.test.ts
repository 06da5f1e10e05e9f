import { expect, test } from 'vitest';
import type { Table } from '../../../src-engine/core/report.ts';
import { onePage } from '../../../src-engine/presentation/page/one-page.ts';

const tableOf = (title: string, rowCount: number): Table => ({
  kind: 'table',
  id: title,
  title,
  columns: [{ key: 'row', label: 'Row', values: new Float64Array(rowCount).map((_, row) => row) }],
});

test('one page says what it has cut, and its main table gives way to warnings and other tables', () => {
  const brief = (warnings: string[], blocks: Table[]) =>
    onePage({ headline: '', warnings, sections: [{ title: 'Symbols', blocks }] });
  expect(brief([], [tableOf('Rows', 500)]).sections[0].blocks).toMatchObject([{ title: 'Rows: the first 26 of 500' }]);
  const crowded = brief([...'abcde'], [tableOf('Rows', 500), tableOf('Doubts', 9)]);
  expect(crowded.warnings).toEqual(['a', 'b', 'And 3 more warnings.']);
  expect(crowded.sections[0].blocks).toMatchObject([
    { title: 'Rows: the first 13 of 500' },
    { title: 'Doubts: the first 2 of 9' },
  ]);
});
