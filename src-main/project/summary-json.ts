/** A summary as scripts see it: columns become arrays, and a missing number null. */
export function summaryJson(summary: unknown, indent?: number): string {
  return JSON.stringify(summary ?? null, (_, value) => (value instanceof Float64Array ? [...value] : value), indent);
}
