import { z } from 'zod';
import { OPTION_TYPES, type OptionChain, QUOTE_UNITS, VENUES } from '../../market/chain.ts';
import { dateAtVenue } from '../../market/option-hours.ts';
import { looksLikeChain } from '../../reading/chain/columns.ts';
import { readChain } from '../../reading/chain/read-chain.ts';
import { chainSection } from '../../reports/options/chain.ts';
import type { ListKind } from '../list-kinds.ts';

const instant = z.number().min(Date.UTC(1700, 0)).max(Date.UTC(2201, 0));
const [price, quoted] = [z.number().positive(), z.number().min(0)];

const snapshot = z.object({
  time: instant.nullable(),
  spot: price.nullable(),
  forwards: z.array(z.object({ expiry: instant, forward: price })),
  quotes: z.array(
    z.object({
      expiry: instant,
      strike: price,
      type: z.enum(OPTION_TYPES),
      bid: quoted,
      ask: quoted,
      root: z.string(),
    }),
  ),
});

export const chainKind: ListKind<OptionChain> = {
  rowName: 'option quote',
  shape: z.object({
    kind: z.literal('chain'),
    underlying: z.string(),
    venue: z.enum(VENUES),
    unit: z.enum(QUOTE_UNITS),
    snapshots: z.array(snapshot).min(1),
    assumptions: z.array(z.string()),
    warnings: z.array(z.string()),
  }),
  recognise: looksLikeChain,
  read: readChain,
  extent({ snapshots, venue }) {
    const dates = snapshots.map(({ time }) => (time === null ? null : dateAtVenue(time, venue)));
    return {
      rows: snapshots.reduce((total, { quotes }) => total + quotes.length, 0),
      first: dates[0],
      last: dates[dates.length - 1],
    };
  },
  section: chainSection,
};
