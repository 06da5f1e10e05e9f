import type { Units } from '../market/history.ts';
import { formatCount } from '../core/wording/numbers.ts';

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

export function scaleOf(name: Scale['name'], { daysPerYear, period = 'day', inPoints }: Units): Scale {
  const [word, sign] = inPoints ? ['points', 'points'] : ['percent', '%'];
  if (name === 'variance') {
    const [unit, label] = [`${word} squared per ${period}`, `Variance (${sign}² a ${period})`];
    return { name, title: 'Variance', unit, label, suffix: '', show: (variance) => variance };
  }
  return {
    name,
    title: 'Volatility',
    unit: `annualised volatility in ${word} (${formatCount(daysPerYear, period)} a year)`,
    label: `Annualised volatility (${sign})`,
    suffix: inPoints ? ' points' : '%',
    show: (variance) => Math.sqrt(variance * daysPerYear),
  };
}
