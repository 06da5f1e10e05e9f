import { formatFixed } from '../core/wording/numbers.ts';

/** What a reading has to tell the user, a sentence each. Sets, since several files often say the same. */
export interface Notes {
  assumptions: Set<string>;
  warnings: Set<string>;
}

/** The user's text within a message: quoted, short and on one line. */
export function quote(text: string): string {
  const line = text.replace(/\p{Cc}/gu, ' ');
  return `"${line.length > 60 ? `${line.slice(0, 59)}…` : line}"`;
}

export function listOf(names: string[], most = 8): string {
  const shown = names.slice(0, most).map(quote).join(', ');
  return names.length > most ? `${shown} and ${formatFixed(names.length - most)} more` : shown;
}
