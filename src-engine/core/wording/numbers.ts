/** A number for reading: `digits` significant digits, thousands marks, and an exponent only at the extremes. */
export function formatNumber(value: number, digits = 4): string {
  if (Number.isNaN(value)) return '';
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '-∞';
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size < 1e-4 || size >= 1e9) return value.toExponential(digits - 1);
  const magnitude = Math.floor(Math.log10(Number(size.toPrecision(digits))));
  return formatFixed(value, Math.max(0, digits - 1 - magnitude));
}

export function formatFixed(value: number, decimals = 0): string {
  if (!Number.isFinite(value)) return formatNumber(value);
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split('.');
  const text = whole.replace(/\B(?=(\d{3})+$)/g, ',') + (fraction ? `.${fraction}` : '');
  return value < 0 && /[1-9]/.test(text) ? `-${text}` : text;
}

/** "1 day", "1,200 days". */
export function formatCount(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatFixed(count)} ${count === 1 ? singular : plural}`;
}
