import { basename } from 'node:path';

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

/** A name that every system takes as one file's name, with no way into another folder. */
export function safeFileName(name: string): string {
  const cleaned = name
    .replace(/[\\/:*?"<>|\p{Cc}]+/gu, ' ')
    .slice(0, 100)
    .replace(/^[\s.]+|[\s.]+$/g, '')
    .replace(/ +/g, ' ');
  return cleaned || 'Untitled';
}
