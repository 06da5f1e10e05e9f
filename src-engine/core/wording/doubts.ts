/** The warnings that every row of a list has, such as that of a stale predictor. They are said once, and not in each row. */
export function sharedDoubts(rows: { warnings: string[] }[]): string[] {
  return (rows.at(0)?.warnings ?? []).filter((text) => rows.every(({ warnings }) => warnings.includes(text)));
}
