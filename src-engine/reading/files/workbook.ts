import { LIMITS, lineTooLong, tooLarge, tooMany } from '../limits.ts';
import { serialToLocal } from '../cells/numeric-times.ts';
import type { StreamPiece, Stream } from './chunks.ts';
import type { ZipMember } from './zip.ts';

// The parts and attributes are those of ECMA-376, part 1, section 18.
const BUILT_IN_TIME_FORMATS = /^(1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
export const DAYS_FROM_1900_TO_1904 = 1462;
const LAST_SHEET_ROW = 2 ** 20;

interface Workbook {
  texts: string[];
  /** By style index. */
  isTime: boolean[];
  serialShift: number;
}

interface Element {
  attributes: string;
  content: string;
}

function unescape(xml: string): string {
  return xml.replace(/&(?:#(x?)([\da-f]{1,5})|(\w+));/gi, (whole, hex: string, code: string, name?: string) =>
    name ? (ENTITIES[name] ?? whole) : String.fromCodePoint(parseInt(code, hex ? 16 : 10) || 32),
  );
}

/** Writers differ in whether they prefix their tags. */
function withoutPrefixes(xml: string): string {
  return xml.replace(/<(\/?)\w+:/g, '<$1');
}

/** The elements of a tag that never nests in itself. */
function elements(xml: string, tag: string): Element[] {
  const found = [];
  for (let start = xml.indexOf(`<${tag}`); start >= 0; start = xml.indexOf(`<${tag}`, start)) {
    start += tag.length + 1;
    if (xml[start] > '>') continue;
    const open = xml.indexOf('>', start);
    const close = xml[open - 1] === '/' ? open + 1 : xml.indexOf(`</${tag}>`, open);
    if (open < 0 || close < 0) break;
    found.push({ attributes: xml.slice(start, open), content: xml.slice(open + 1, close) });
    start = close;
  }
  return found;
}

function attribute({ attributes }: Element, name: string): string {
  for (let at = attributes.indexOf(`${name}=`); at > 0; at = attributes.indexOf(`${name}=`, at + 1)) {
    const start = at + name.length + 2;
    if (attributes[at - 1] <= ':') return attributes.slice(start, attributes.indexOf(attributes[start - 1], start));
  }
  return '';
}

function textOf(xml: string): string {
  const runs = elements(xml.split('<rPh')[0], 't');
  return unescape(runs.map(({ content }) => content).join('')).replace(/_x000D_|[\t\r\n]/g, ' ');
}

function readPart(members: ZipMember[], path: string, file: string): string {
  const member = members.find(({ name }) => name.toLowerCase() === path.toLowerCase());
  if (!member) return '';
  if (member.size > LIMITS.heldBytes) throw tooLarge(file, 'unpacks to', LIMITS.heldBytes);
  const decoder = new TextDecoder();
  return withoutPrefixes(Array.from(member.chunks(), ({ bytes }) => decoder.decode(bytes, { stream: true })).join(''));
}

/** Whether a number format shows a date or a time, apart from its quoted text, colours and escapes. */
export function isTimeFormat(code: string): boolean {
  return /[dmyh]/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, ''));
}

/** A spreadsheet's count of days as a date, a time of day or both. */
export function serialText(serial: number, serialShift: number): string {
  const stamp = new Date(serialToLocal(serial + serialShift)).toISOString();
  return stamp
    .slice(serial < 1 ? 11 : 0, -1)
    .replace('T', ' ')
    .replace(/( 00:00:00)?\.000$/, '');
}

function timeStyles(styles: string): boolean[] {
  const codes = new Map(
    elements(styles, 'numFmt').map((format) => [attribute(format, 'numFmtId'), attribute(format, 'formatCode')]),
  );
  return elements(elements(styles, 'cellXfs')[0]?.content ?? '', 'xf').map((style) => {
    const id = attribute(style, 'numFmtId');
    const code = codes.get(id)?.slice(0, 255);
    if (code === undefined) return BUILT_IN_TIME_FORMATS.test(id);
    return isTimeFormat(unescape(code));
  });
}

function cellText(cell: Element, workbook: Workbook): string {
  const type = attribute(cell, 't');
  if (type === 'inlineStr') return textOf(cell.content);
  const value = elements(cell.content, 'v')[0]?.content ?? '';
  if (type === 's') return workbook.texts[Number(value)] ?? '';
  const serial = value === '' || (type !== '' && type !== 'n') ? NaN : Number(value);
  if (!workbook.isTime[Number(attribute(cell, 's'))] || !(serial >= 0 && serial < 2e6)) {
    return unescape(value).replace(/[\t\r\n]/g, ' ');
  }
  return serialText(serial, workbook.serialShift);
}

function rowText(row: Element, workbook: Workbook, name: string): string {
  const cells: string[] = [];
  for (const cell of elements(row.content, 'c')) {
    const letters = /^[A-Z]*/.exec(attribute(cell, 'r'))?.[0] ?? '';
    const column = letters
      ? [...letters].reduce((n, letter) => 26 * n + letter.charCodeAt(0) - 64, 0) - 1
      : cells.length;
    const text = cellText(cell, workbook);
    if (column < LIMITS.columns) cells[column] = text;
    else if (text) throw tooMany(name, 'columns');
  }
  return cells.join('\t');
}

/** A sheet as tab-separated UTF-8, one line a row, so that line numbers are the sheet's row numbers. */
function* sheetChunks(sheet: ZipMember, workbook: Workbook, name: string): Iterable<StreamPiece> {
  const decoder = new TextDecoder();
  const encoder = new TextEncoder();
  let pending = '';
  let line = 0;
  for (const { bytes, done } of sheet.chunks()) {
    const xml = withoutPrefixes(pending + decoder.decode(bytes, { stream: true }));
    const last = xml.lastIndexOf('</row>');
    const end = last < 0 ? 0 : last + '</row>'.length;
    pending = xml.slice(end);
    if (pending.length > 16 * LIMITS.lineBytes) {
      if (pending.includes('</sheetData>')) return;
      throw lineTooLong(name, line + 1);
    }
    for (const row of elements(xml.slice(0, end), 'row')) {
      const number = Math.max(line + 1, Math.min(LAST_SHEET_ROW, Number(attribute(row, 'r')) || 0));
      yield { bytes: encoder.encode(`${'\n'.repeat(number - line - 1)}${rowText(row, workbook, name)}\n`), done };
      line = number;
    }
  }
}

export function isWorkbook(members: ZipMember[]): boolean {
  return members.some(({ name }) => name.toLowerCase() === 'xl/workbook.xml');
}

/** The worksheets by name, the visible ones first. */
export function sheetsOf(members: ZipMember[], file: string): Map<string, Stream> {
  const part = (path: string) => readPart(members, `xl/${path}`, file);
  const index = part('workbook.xml');
  const workbook = {
    texts: elements(part('sharedStrings.xml'), 'si').map(({ content }) => textOf(content)),
    isTime: timeStyles(part('styles.xml')),
    serialShift: /date1904=["'](1|true)/.test(index) ? DAYS_FROM_1900_TO_1904 : 0,
  };
  const links = elements(part('_rels/workbook.xml.rels'), 'Relationship');
  const targets = new Map(links.map((link) => [attribute(link, 'Id'), attribute(link, 'Target')]));
  const isHidden = (sheet: Element) => Number(/hidden/i.test(attribute(sheet, 'state')));
  const sheets = new Map<string, Stream>();
  for (const sheet of elements(index, 'sheet').sort((a, b) => isHidden(a) - isHidden(b))) {
    const path = `xl/${targets.get(attribute(sheet, 'id'))?.replace(/^\/?xl\//, '')}`;
    const member = members.find(({ name }) => name === path);
    if (member)
      sheets.set(unescape(attribute(sheet, 'name')), { name: file, chunks: () => sheetChunks(member, workbook, file) });
  }
  return sheets;
}
