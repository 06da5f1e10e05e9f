import { z } from 'zod';
import { MOST_POSITIONS, POSITION_TYPES, type PositionList } from '../../market/positions.ts';
import { looksLikePositions } from '../../reading/positions/columns.ts';
import { readPositions } from '../../reading/positions/read-positions.ts';
import { positionListSection } from '../../reports/portfolio/positions.ts';
import type { ListKind } from '../list-kinds.ts';

const size = z.number().optional();

export const positionsKind: ListKind<PositionList> = {
  rowName: 'position',
  shape: z.object({
    kind: z.literal('positions'),
    currency: z.string().nullable(),
    positions: z
      .array(
        z.object({
          symbol: z.string(),
          type: z.enum(POSITION_TYPES),
          weight: size,
          quantity: size,
          value: size,
          valueCurrency: z.string().optional(),
          currency: z.string().optional(),
        }),
      )
      .max(MOST_POSITIONS),
  }),
  recognise: looksLikePositions,
  read: readPositions,
  extent: ({ positions }) => ({ rows: positions.length, first: null, last: null }),
  section: positionListSection,
};
