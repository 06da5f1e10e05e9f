/** "halfLife1" as "half life 1". Symbols such as "a1" stay as they are. */
export function spaced(name: string): string {
  return name.replace(/(?<=[a-z]{2})[A-Z](?=[a-z])|(?<=[a-z]{3})\d$/g, (letter) => ` ${letter.toLowerCase()}`);
}
