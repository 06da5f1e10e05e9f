export interface TradeLeg {
  symbol: string;
  /** In the book's money. Negative for a sale. */
  value: number;
}

export const TRADE_HINT = 'Write each symbol with an amount of money, such as AAPL -5000, MSFT 3k.';

const LEG =
  /^(?:(buy|sell|short)\s+)?(.+?)(?:\s*[:=]\s*|\s+)([+\-−]?)\$?((?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?)([km]?)$/i;
const MULTIPLIERS: Record<string, number> = { '': 1, k: 1e3, m: 1e6 };

/** Reads "AAPL -5,000, buy MSFT 3k". Null if a part of it cannot be read. */
export function parseTrade(text: string): TradeLeg[] | null {
  const parts = text.split(/;|,(?!\d{3}(?:\b|[km]))/i).map((part) => part.trim());
  const matches = parts.filter((part) => part !== '').map((part) => LEG.exec(part));
  if (!matches.every((match) => match !== null)) return null;
  return matches.map(([, side = '', symbol, sign, digits, suffix]) => {
    const isSale = /^s/i.test(side) || /[-−]/.test(sign);
    return {
      symbol,
      value: (isSale ? -1 : 1) * Number(digits.replaceAll(',', '')) * MULTIPLIERS[suffix.toLowerCase()],
    };
  });
}
