/** Results are never edited, so a fit of format 1 takes today's shape as it is read. */
import type { Blend, TargetBlend } from '../../src-engine/models/auto/blend.ts';
import type { LearnedWeights } from '../../src-engine/models/auto/weights.ts';

// Format 1 knew its covariates by their places in these two lists.
const CALENDAR_NAMES = [
  'monday',
  'tuesday',
  'wednesday',
  'thursday',
  'friday',
  'saturday',
  'sunday',
  'afterHoliday',
  'usHoliday',
  'usHalfDay',
  'beforeUsHoliday',
  'yearEnd',
  'monthStart',
  'monthEnd',
];
const MARKET_NAMES = ['leverage', 'returnSize', 'overnight', 'downside', 'jumps', 'quarticity', 'lateDay'];

interface Format1Plan {
  calendar: boolean;
  market: { term: number }[];
}

function isPlan(key: string, value: unknown): value is Format1Plan {
  const { calendar, market } = (value ?? {}) as Partial<Format1Plan>;
  return key === 'plan' && typeof calendar === 'boolean' && Array.isArray(market);
}

/** `auto` had one set of weights, and one width for each horizon. It had none where it had made no trials. */
interface Format1Blend
  extends LearnedWeights, Pick<TargetBlend, 'records' | 'origins'>, Pick<Blend, 'time' | 'horizons'> {
  priors: Float64Array;
  widths: number[];
}

function blendOf({ point, hessian, priors, time, widths, records, origins, ...rest }: Format1Blend): Blend {
  const horizons = rest.horizons.length > 0 ? rest.horizons : [1];
  const stretches = horizons.map((_, i) => ({ lower: widths[i] ?? 1, upper: widths[i] ?? 1 }));
  const common = { priors: horizons.map(() => priors), weights: horizons.map(() => ({ point, hessian })) };
  const unstretched = horizons.map(() => ({ lower: 1, upper: 1 }));
  const targets = {
    measured: { ...common, records, origins, stretches: { calm: stretches, turbulent: stretches } },
    'close-to-close': { ...common, records: [], origins, stretches: { calm: unstretched, turbulent: unstretched } },
  };
  return { time, horizons, targets };
}

/** A reviver for the JSON of a stored state. */
export function fromFormat1(key: string, value: unknown): unknown {
  if (key === 'blend' && Array.isArray((value as Format1Blend | null)?.widths)) return blendOf(value as Format1Blend);
  if (!isPlan(key, value)) return value;
  const market = value.market.map(({ term, ...scaling }) => ({ name: MARKET_NAMES[term], ...scaling }));
  return { ...value, calendar: value.calendar ? CALENDAR_NAMES : [], market };
}
