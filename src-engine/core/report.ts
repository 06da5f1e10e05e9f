/** Results describe themselves as plain data. The window, the terminal and the HTML report all draw from these types. */

export type NumberFormat =
  | 'number' // four significant digits; the default
  | 'integer'
  | 'percent' // the value is already in percent
  | 'probability' // a p-value: three decimals, or "< 0.001"
  | 'date' // the value is an instant, shown in the zone of its table or axis
  | 'dateTime';

export interface TableColumn {
  /** The CSV header. Scripts depend on it. */
  key: string;
  /** The heading on screen, with the unit. */
  label: string;
  format?: NumberFormat;
  /** Fixes the decimals of a `number` or `percent`. */
  decimals?: number;
  /** NaN is an empty cell. */
  values: Float64Array | string[];
}

export interface Table {
  kind: 'table';
  id: string;
  title: string;
  caption?: string;
  /** IANA zone of the date columns; UTC if absent. */
  zone?: string;
  columns: TableColumn[];
  /** Rows to draw the eye to, such as the best model. */
  markedRows?: number[];
  /** The marked rows are those that fail a check. */
  marksFaults?: boolean;
  /** A square table of correlations, after a first column of names, that is drawn as a map. */
  shownAs?: 'correlation-map';
}

export type Axis =
  | { scale: 'linear' | 'log'; label: string; values: Float64Array }
  /** Instants, drawn evenly spaced so that closed hours take no room. */
  | { scale: 'time'; format: 'date' | 'dateTime'; zone: string; values: Float64Array }
  | { scale: 'category'; label: string; values: string[] };

/** The palette is the renderer's; a series without a tone takes the next colour. */
export type Tone = 'accent' | 'neutral' | 'reference' | 'alert';

/** Every series has one value for each of the figure's x values, NaN where it has none. */
export type FigureSeries =
  | { mark: 'line' | 'dashed' | 'steps' | 'points' | 'bars' | 'area'; name: string; tone?: Tone; values: Float64Array }
  /** List nested bands from the widest in. */
  | { mark: 'band'; name: string; tone?: Tone; lower: Float64Array; upper: Float64Array };

export interface Panel {
  /** The quantity and its unit. */
  label: string;
  scale?: 'linear' | 'log';
  series: FigureSeries[];
}

/** Panels are stacked over one x axis and zoom together. Give every point: long figures are thinned on their way out. */
export interface Figure {
  kind: 'figure';
  id: string;
  title: string;
  caption?: string;
  x: Axis;
  panels: Panel[];
  /** A labelled vertical line at an index of `x`, such as the forecast's origin. */
  marker?: { index: number; label: string };
  /** Half-width figures sit side by side. */
  width?: 'full' | 'half';
  /** Set by thinning alone: where each point stands in the whole figure, and how many that has. */
  thinned?: { indices: Float64Array; fullLength: number };
}

/** A row of headline figures, already put into words. */
export interface Facts {
  kind: 'facts';
  items: { label: string; value: string; detail?: string }[];
}

export interface Note {
  kind: 'note';
  text: string;
}

export type Block = Table | Figure | Facts | Note;

export interface Section {
  title: string;
  blocks: Block[];
}

export interface Report {
  /** The answer in one or two plain sentences. */
  headline: string;
  warnings: string[];
  /** The window shows one tab a section; the terminal prints the first. Ids are unique within a report. */
  sections: Section[];
}
