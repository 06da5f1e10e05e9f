import type { WorkBook } from '@e965/xlsx';
import type { CalendarName } from './holidays/calendars.ts';
import type { Corrections } from './quality/corrections.ts';
import type { Finding } from './quality/finding.ts';
import type { ReadingOptions } from './reading-options.ts';

/** Minutes after local midnight. A session that starts on the evening before (FX at 17:00) has a negative `open`. */
export interface Session {
  open: number;
  close: number;
}

/** When a market trades. */
export interface Market {
  /** IANA zone of the trading hours. */
  zone: string;
  /** One trading day, in order: two sessions around a lunch break, { open: 0, close: 1440 } for a 24/7 market. */
  sessions: Session[];
  /** Which future days trade, and so the days in a year. */
  calendar: CalendarName;
  /** Further closed dates that the user gave, ascending at 00:00 UTC. */
  holidays?: number[];
}

export type SeriesKind = 'bars' | 'closes' | 'trades' | 'quotes' | 'realized' | 'returns';

/** Each column is as long as `time`. NaN is a missing value. */
export interface SeriesColumns {
  /** The price: a bar's close, a trade's price or the mid quote. Optional for `realized`, absent for `returns`. */
  close?: Float64Array;
  open?: Float64Array;
  high?: Float64Array;
  low?: Float64Array;
  volume?: Float64Array;
  /** What a split or payout on this row multiplies earlier prices by, as the file's adjusted close shows; else 1. */
  adjustment?: Float64Array;
  /** Kind `realized`: daily variance in percent squared, whatever the file's unit. */
  realizedVariance?: Float64Array;
  /** Kind `realized`, where the file has them: in percent squared, and quarticity in percent to the fourth. */
  bipowerVariation?: Float64Array;
  downsideSemivariance?: Float64Array;
  quarticity?: Float64Array;
  /** Log returns in percent: the data of kind `returns`, or a `realized` file's own returns. */
  returns?: Float64Array;
}

/** A data set as it is stored: read and put in order, but not cleaned. */
export interface MarketSeries {
  kind: SeriesKind;
  frequency: 'intraday' | 'daily';
  /**
   * Ascending UTC milliseconds. A daily row stands at 00:00 UTC of its date, whatever the market's zone. Undated rows
   * get consecutive weekdays, which are never shown. Only trades and quotes may share an instant.
   */
  time: Float64Array;
  dated: boolean;
  /** The length of an intraday bar in milliseconds; 0 for trades, quotes and daily rows. */
  barLength: number;
  /** Whether an intraday bar's time is its start or its end. */
  stamp: 'start' | 'end';
  market: Market;
  columns: SeriesColumns;
  /** The chosen column's name in the file. */
  valueColumn: string;
  /** What `realizedVariance` or `returns` was multiplied by to reach percent; 1 for prices. */
  unitFactor: number;
  simulated: boolean;
  /** How its file was read, so that appended files are read alike. */
  reading?: ReadingOptions;
  /** The values are levels that may be zero or negative, whose changes are measured in their own points. */
  inPoints?: boolean;
  /** The date of a daily row whose time stamp shows that its day was not over. */
  unfinishedDate?: number;
  /** What the reader found that the stored rows cannot show. Data sets of project format 1 have no such record. */
  findings?: Finding[];
  /** Where the user has overruled the checks. */
  corrections?: Corrections;
}

/** A file, as the host lends it to the engine. */
export interface ByteSource {
  /** The file's name without its folder. */
  name: string;
  size: number;
  /** A fresh array of up to `length` bytes; shorter only at the end of the file. */
  read(offset: number, length: number): Uint8Array;
  /** The host's native gunzip, several times faster than ours. Throws on damage or past `maximumLength`. */
  gunzip?(bytes: Uint8Array, maximumLength: number): Uint8Array;
  /** SheetJS, which the host loads only when it is needed, since that takes longer than reading most files. */
  parseOldWorkbook?: (bytes: Uint8Array) => WorkBook;
}
