import type { MarketSeries } from '../market/series.ts';

/** What a data set is to a run. `series` is the one that the run is about; the others inform it. */
export const ROLES = ['series', 'implied', 'predictor'] as const;
export type Role = (typeof ROLES)[number];

export interface SeriesDataset {
  name: string;
  series: MarketSeries;
}

export type DatasetsByRole = Partial<Record<Role, SeriesDataset[]>>;
