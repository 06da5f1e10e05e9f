import { strToU8, zipSync } from 'fflate';

/** A date is written as a spreadsheet does: a serial number with a date style. */
export type Cell = string | number | Date | null;

const escape = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** A minimal .xlsx file. */
export function makeWorkbook(sheets: Record<string, Cell[][]>, { from1904 = false, inline = false } = {}) {
  const texts: string[] = [];
  const cellXml = (cell: Cell, reference: string) => {
    if (cell === null) return '';
    if (typeof cell === 'number') return `<c r="${reference}"><v>${cell}</v></c>`;
    if (cell instanceof Date) {
      return `<c r="${reference}" s="1"><v>${cell.getTime() / 86_400_000 + (from1904 ? 24_107 : 25_569)}</v></c>`;
    }
    if (inline) return `<c r="${reference}" t="inlineStr"><is><t>${escape(cell)}</t></is></c>`;
    return `<c r="${reference}" t="s"><v>${texts.push(cell) - 1}</v></c>`;
  };
  const rowXml = (cells: Cell[], row: number) => {
    const content = cells
      .map((cell, column) => cellXml(cell, `${String.fromCharCode(65 + column)}${row + 1}`))
      .join('');
    return content && `<row r="${row + 1}">${content}</row>`;
  };
  const names = Object.keys(sheets);
  const parts: Record<string, string> = {
    'xl/workbook.xml': `<workbook><workbookPr date1904="${from1904}"/><sheets>${names
      .map((name, index) => `<sheet name="${escape(name)}" sheetId="${index + 1}" r:id="link${index}"/>`)
      .join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names
      .map((_, index) => `<Relationship Id="link${index}" Target="worksheets/sheet${index}.xml"/>`)
      .join('')}</Relationships>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy hh:mm"/></numFmts>' +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>',
  };
  names.forEach((name, index) => {
    parts[`xl/worksheets/sheet${index}.xml`] =
      `<worksheet><sheetData>${sheets[name].map(rowXml).join('')}</sheetData></worksheet>`;
  });
  parts['xl/sharedStrings.xml'] = `<sst>${texts.map((text) => `<si><t>${escape(text)}</t></si>`).join('')}</sst>`;
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}
