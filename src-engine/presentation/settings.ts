function pairsOf(name: string, value: unknown): string[] {
  if (value === undefined) return [];
  if (Array.isArray(value) && value.every((item) => typeof item !== 'object')) return [`${name} = ${value.join(', ')}`];
  if (typeof value !== 'object' || value === null) return [`${name} = ${String(value)}`];
  return Object.entries(value).flatMap(([key, inner]) => pairsOf(name ? `${name}.${key}` : key, inner));
}

/** A run's input for reading: "model = harris; levels = 50, 90; options.chains = 2". */
export function describeSettings(input: Record<string, unknown>): string {
  return pairsOf('', input).join('; ') || 'The defaults';
}
