/** The rows below `count` that pass the test. Many times faster than filtering the keys of an array. */
export function rowsWhere(count: number, holds: (row: number) => boolean): number[] {
  const rows = [];
  for (let row = 0; row < count; row++) if (holds(row)) rows.push(row);
  return rows;
}
