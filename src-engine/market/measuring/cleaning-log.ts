export interface Replacement {
  time: number;
  was: number;
  now: number;
}

/** What each rule changed. */
export interface CleaningLog {
  /** Rows left out. */
  outsideHours: number;
  /** Rows merged with another of the same instant. */
  repeatedTimes: number;
  /** Rows left out because their value is missing, zero or negative. */
  unusable: number;
  /** Prices more than 50 times above or below those before them. */
  grossErrors: Replacement[];
  /** Prices far from their rolling median; in daily bars, from the closes around them. */
  outliers: Replacement[];
  /** Dates left out: a filled-in holiday, or a few stray rows at the weekend. */
  closedDays: number[];
  /** Dates on which trading covered too little of the usual hours to count as a whole day. */
  shortDays: number[];
  /** Slots marked as missing. */
  emptySlots: number;
}

export function createCleaningLog(): CleaningLog {
  const counts = { outsideHours: 0, repeatedTimes: 0, unusable: 0, emptySlots: 0 };
  return { ...counts, grossErrors: [], outliers: [], closedDays: [], shortDays: [] };
}
