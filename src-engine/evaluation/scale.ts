export const SCALES = ['volatility', 'variance'] as const;

/** How a variance in percent squared a day is shown. */
export interface Scale {
  name: (typeof SCALES)[number];
  /** The quantity, to start a sentence. */
  title: string;
  unit: string;
  /** The quantity and its unit, for an axis. */
  label: string;
  /** Follows a number in a sentence. */
  suffix: string;
  show(variance: number): number;
}

export function scaleOf(name: Scale['name'], daysPerYear: number): Scale {
  if (name === 'variance') {
    const unit = 'percent squared per day';
    return { name, title: 'Variance', unit, label: 'Variance (%² a day)', suffix: '', show: (variance) => variance };
  }
  return {
    name,
    title: 'Volatility',
    unit: `annualised volatility in percent (${daysPerYear} days a year)`,
    label: 'Annualised volatility (%)',
    suffix: '%',
    show: (variance) => Math.sqrt(variance * daysPerYear),
  };
}
