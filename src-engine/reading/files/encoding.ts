import { InputError } from '../../core/errors.ts';
import { countKnownWords } from '../layout/vocabulary.ts';
import type { Stream } from './chunks.ts';

const CODE_PAGES = [
  'windows-1252',
  'windows-1251',
  'gbk',
  'shift_jis',
  'euc-kr',
  'big5',
  'windows-1250',
  'windows-1254',
];

interface Decoder {
  encoding: string;
  decode(bytes: Uint8Array, options?: { stream: boolean }): string;
}

/** The standard decoder knows no UTF-32, which some PowerShell scripts write. */
function utf32Decoder(encoding: string): Decoder {
  let unit = 0;
  let filled = 0;
  return {
    encoding,
    decode(bytes) {
      let text = '';
      for (const byte of bytes) {
        unit += byte * 256 ** (encoding.endsWith('le') ? filled : 3 - filled);
        if (++filled < 4) continue;
        if (unit !== 0xfeff) text += String.fromCodePoint(unit <= 0x10ffff ? unit : 0xfffd);
        unit = filled = 0;
      }
      return text;
    },
  };
}

function decoderFor(encoding: string): Decoder {
  if (/^utf-32[lb]e$/.test(encoding)) return utf32Decoder(encoding);
  try {
    return new TextDecoder(encoding.replace(/^cp-?(125\d)$/i, 'windows-$1').replace(/^latin-1$/i, 'latin1'));
  } catch {
    throw new InputError(
      `"${encoding}" is not a known text encoding.`,
      'Give a name such as utf-8, utf-16le, windows-1252 or gbk, or leave it to be detected.',
    );
  }
}

/** `head` may end within a character. */
export function decodeHead(head: Uint8Array, encoding: string): string {
  return decoderFor(encoding).decode(head, { stream: true });
}

/** By the byte-order mark, or by the zero bytes that digits have in UTF-16 and UTF-32. */
function wideEncoding(head: Uint8Array): string | null {
  const start = head.subarray(0, 4096);
  const zeros = [0, 0, 0, 0];
  start.forEach((byte, index) => (zeros[index % 4] += Number(byte === 0)));
  const pattern = zeros.map((count) => Number(count > start.length / 8)).join('');
  const byZeros = { '0111': 'utf-32le', '1110': 'utf-32be', '0101': 'utf-16le', '1010': 'utf-16be' }[pattern];
  if (byZeros) return byZeros;
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  return head[0] === 0xfe && head[1] === 0xff ? 'utf-16be' : null;
}

/** Known column names count most. Failing those, wrong code pages show as runs of accented letters and symbols. */
function plausibility(text: string): number {
  const oddities = text.match(/[\ufffd\uff61-\uff9f\ue000-\uf8ff]|[\x80-\u024f]{3}|[a-z][\u0400-\uffff]/gi);
  return countKnownWords(text) - Math.min(0.9, (oddities?.length ?? 0) / 100);
}

export function detectEncoding(head: Uint8Array): string {
  const wide = wideEncoding(head);
  if (wide) return wide;
  const text = decodeHead(head, 'utf-8');
  const broken = text.split('\ufffd').length - 1;
  const hasMark = head[0] === 0xef && head[1] === 0xbb;
  if (broken === 0 || hasMark || (text.match(/[\x80-\ufffc]/g)?.length ?? 0) > 10 * broken) return 'utf-8';
  const scores = CODE_PAGES.map((page) => plausibility(decodeHead(head.subarray(0, 2048), page)));
  return CODE_PAGES[scores.indexOf(Math.max(...scores))];
}

/** The scanner works on UTF-8, in which no byte of a letter looks like a separator. */
export function* utf8Chunks(stream: Stream, encoding: string): ReturnType<Stream['chunks']> {
  const decoder = decoderFor(encoding);
  if (decoder.encoding === 'utf-8') return yield* stream.chunks();
  const encoder = new TextEncoder();
  for (const { bytes, done } of stream.chunks()) {
    yield { bytes: encoder.encode(decoder.decode(bytes, { stream: true })), done };
  }
}
