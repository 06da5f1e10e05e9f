import { InputError } from '../core/errors.ts';
import type { MarketSeries } from '../market/series.ts';
import { type DataList, LIST_KINDS } from './list-kinds.ts';

export interface SeriesDataset {
  name: string;
  series: MarketSeries;
}

export interface ListDataset<List extends DataList = DataList> {
  name: string;
  list: List;
  /** The run has it because it is attached to the run's series, and not because it was named. */
  attached?: boolean;
}

export type Dataset = SeriesDataset | ListDataset;

export interface RoleNotes {
  holds: 'series' | DataList['kind'];
  label: string;
  /** The help of its flag, which has the role's name. */
  help: string;
  /** A run may have several data sets in this role. */
  many?: boolean;
}

/** What a data set can be to a run. */
export const ROLES = {
  series: { holds: 'series', label: 'Data set', help: 'The data set that the run is about.' },
  member: { holds: 'series', label: 'Symbol', help: 'One of the many data sets that the run is about.', many: true },
  implied: {
    holds: 'series',
    label: 'Implied volatility',
    help: "An implied-volatility index, the asset's own or the market's.",
  },
  predictor: {
    holds: 'series',
    label: 'Predictor',
    help: 'Any dated numeric series that may foretell volatility.',
    many: true,
  },
  events: {
    holds: 'events',
    label: 'Events',
    help: 'Earnings or announcement dates, with optional symbol, kind and time of day.',
    many: true,
  },
  chain: {
    holds: 'chain',
    label: 'Option chain',
    help: 'Option quotes on the same underlying. Of several, those of the latest day are joined, such as calls and puts.',
    many: true,
  },
  positions: {
    holds: 'positions',
    label: 'Positions',
    help: "A book: symbols with weights, quantities or values, or a broker's export.",
  },
  fx: {
    holds: 'series',
    label: 'Exchange rate',
    help: 'An exchange rate for positions in another currency, named by its pair, such as EURUSD.',
    many: true,
  },
} as const satisfies Record<string, RoleNotes>;

export type Role = keyof typeof ROLES;
export const ROLE_NAMES = Object.keys(ROLES) as Role[];

/** The roles in which a data set informs others, and so can be attached to them. */
export const ATTACHABLE_ROLES = ROLE_NAMES.filter((role) => !['series', 'member', 'positions'].includes(role));

type Holding<Kind> = Kind extends 'series' ? SeriesDataset : ListDataset<Extract<DataList, { kind: Kind }>>;

export type DatasetsByRole = { [Name in Role]?: Holding<(typeof ROLES)[Name]['holds']>[] };

/** Refuses a data set that is not of the kind that its role takes. */
export function checkRole(role: Role, name: string, holds: RoleNotes['holds']): void {
  const inWords = (kind: RoleNotes['holds']) =>
    kind === 'series' ? 'a time series' : `a list of ${LIST_KINDS[kind].rowName}s`;
  if (holds === ROLES[role].holds) return;
  throw new InputError(
    `"${name}" is ${inWords(holds)}, where ${inWords(ROLES[role].holds)} is needed.`,
    'Choose another data set.',
  );
}
