/** About what a unit was worth in dollars in 2025. It only sizes a position that is left out for want of a real rate. */
const ROUGH_DOLLARS: Record<string, number> = {
  USD: 1,
  EUR: 1.1,
  GBP: 1.3,
  JPY: 0.0067,
  CHF: 1.2,
  CAD: 0.72,
  AUD: 0.65,
  NZD: 0.6,
  HKD: 0.13,
  SGD: 0.77,
  SEK: 0.1,
  NOK: 0.1,
  DKK: 0.15,
  CNY: 0.14,
  CNH: 0.14,
  INR: 0.012,
  KRW: 0.0007,
  MXN: 0.052,
  BRL: 0.18,
  ZAR: 0.056,
  PLN: 0.27,
  CZK: 0.046,
  HUF: 0.0028,
  ILS: 0.29,
  TWD: 0.032,
};

/** Exchanges quote shares in these hundredths of a currency. */
const HUNDREDTHS: Record<string, string> = { GBX: 'GBP', ZAC: 'ZAR', ILA: 'ILS' };

export function isCurrency(code: string): boolean {
  return Object.hasOwn(ROUGH_DOLLARS, code);
}

/** The currency behind a code, and how much of it a unit of the code is. */
export function unitOf(code: string): { currency: string; size: number } {
  return Object.hasOwn(HUNDREDTHS, code) ? { currency: HUNDREDTHS[code], size: 0.01 } : { currency: code, size: 1 };
}

/** NaN unless both currencies are known. */
export function roughRate(foreign: string, home: string): number {
  return ROUGH_DOLLARS[foreign] / ROUGH_DOLLARS[home];
}
