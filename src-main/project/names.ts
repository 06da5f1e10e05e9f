import { basename, extname } from 'node:path';

export const PROJECT_EXTENSION = '.volscope';

export function isProjectPath(path: string): boolean {
  return path.toLowerCase().endsWith(PROJECT_EXTENSION);
}

export function projectName(path: string): string {
  return basename(isProjectPath(path) ? path.slice(0, -PROJECT_EXTENSION.length) : path);
}

/** `wanted`, or else the first of "wanted (2)", "wanted (3)", ... that `accepts` takes. */
export function firstAcceptedName(wanted: string, accepts: (name: string) => boolean): string {
  let name = wanted;
  for (let number = 2; !accepts(name); number++) name = `${wanted} (${number})`;
  return name;
}

/** File systems allow 255 bytes, and a number, an extension and the ending of a backup or part file may follow. */
const LONGEST_STEM_BYTES = 150;

/** A name that every system takes as one file's name, with no way into another folder. */
export function safeFileName(name: string): string {
  const cleaned = name.replace(/[\\/:*?"<>|\p{Cc}\p{Cs} ]+/gu, ' ');
  const { read } = new TextEncoder().encodeInto(cleaned, new Uint8Array(LONGEST_STEM_BYTES));
  const trimmed = cleaned.slice(0, read).replace(/^[\s.]+|[\s.]+$/g, '');
  // Windows takes these for devices, whatever their extension.
  return trimmed.replace(/^(con|prn|aux|nul|com\d|lpt\d)(?= *(\.|$))/i, '$1_') || 'Untitled';
}

/** As `safeFileName`, keeping the extension of a name that is cut short. */
export function safeNameWithExtension(name: string): string {
  const extension = /^\.\w{1,12}$/.test(extname(name)) ? extname(name) : '';
  return safeFileName(name.slice(0, name.length - extension.length)) + extension;
}
