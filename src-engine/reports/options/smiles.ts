/** The smile and the price distribution of a few expiries, the market's alone or beside the forecast's. */
import type { Figure, FigureSeries, Section, Table } from '../../core/report.ts';
import { columnsOver } from '../../core/table-columns.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import type { ExpiryAnalysis } from '../../evaluation/options/chain-analysis.ts';
import { marketDensity } from '../../evaluation/options/market-density.ts';
import { modelDeviation } from '../../evaluation/options/model-smile.ts';
import { annualised } from '../../evaluation/options/thirty-day.ts';
import { kernelDensity } from '../../numeric/kde.ts';
import { evenlySpaced } from '../../numeric/statistics.ts';
import { inMoney } from './chain.ts';

export interface ShownExpiry {
  expiry: ExpiryAnalysis;
  /** The forecast's prices at expiry, centred on the forward. */
  prices?: Float64Array;
}

const USUAL_DAYS = [7, 30, 91, 182];
/** In standard deviations below and above the forward. */
const [REACH_BELOW, REACH_ABOVE] = [4, 3];
const DENSITY_POINTS = 121;
const ERRORS_IN_BAND = 1.96;

/** The expiries nearest to a week, a month, a quarter and half a year, or to each of `days`. */
export function expiriesToShow(expiries: ExpiryAnalysis[], days: number[] = USUAL_DAYS): ExpiryAnalysis[] {
  const nearest = days.map((wanted) =>
    expiries.reduce((best, one) => (Math.abs(one.days - wanted) < Math.abs(best.days - wanted) ? one : best)),
  );
  return expiries.filter((expiry) => nearest.includes(expiry));
}

function rangeOf({ forward, atTheMoney }: ExpiryAnalysis): [number, number] {
  const deviation = Math.sqrt(atTheMoney);
  return [forward * Math.exp(-REACH_BELOW * deviation), forward * Math.min(3, Math.exp(REACH_ABOVE * deviation))];
}

function figureOf(
  name: string,
  { date, days, forward }: ExpiryAnalysis,
  label: string,
  values: Float64Array,
): Omit<Figure, 'panels'> {
  const day = formatInstant(date, 'date');
  return {
    kind: 'figure',
    id: `${name}-${day}`,
    title: `${day}, in ${formatCount(Math.round(days), 'day')}`,
    caption: `The forward is ${inMoney(forward)}.`,
    x: { scale: 'linear', label, values },
    width: 'half',
  };
}

function smileFigure({ expiry, prices }: ShownExpiry): Figure {
  const [lowest, highest] = rangeOf(expiry);
  const near = expiry.smile.filter(({ strike }) => strike >= lowest && strike <= highest);
  const points = near.length > 0 ? near : expiry.smile;
  const shown = (deviation: number) => annualised(deviation ** 2, expiry.days);
  const series: FigureSeries[] = [
    { mark: 'points', name: 'Ask', tone: 'alert', values: Float64Array.from(points, ({ ask }) => shown(ask)) },
    { mark: 'points', name: 'Bid', tone: 'neutral', values: Float64Array.from(points, ({ bid }) => shown(bid)) },
  ];
  if (prices) {
    const model = points.map(({ strike }) => modelDeviation(prices, expiry.forward, strike));
    const offset = (errors: number) =>
      Float64Array.from(model, ({ deviation, standardError }) => shown(deviation + errors * standardError));
    series.push(
      { mark: 'line', name: 'Forecast', tone: 'accent', values: offset(0) },
      { mark: 'band', name: 'Monte Carlo error (95%)', lower: offset(-ERRORS_IN_BAND), upper: offset(ERRORS_IN_BAND) },
    );
  }
  const strikes = Float64Array.from(points, ({ strike }) => strike);
  return {
    ...figureOf('smile', expiry, 'Strike', strikes),
    panels: [{ label: 'Implied volatility (% a year)', series }],
  };
}

function densityFigure({ expiry, prices }: ShownExpiry): Figure[] {
  const grid = evenlySpaced(...rangeOf(expiry), DENSITY_POINTS);
  const shown = (density: Float64Array) => density.map((value) => value * expiry.forward);
  const market = shown(marketDensity(expiry, grid));
  if (!prices && market.every(Number.isNaN)) return [];
  const series: FigureSeries[] = [{ mark: 'line', name: 'Options', tone: 'alert', values: market }];
  if (prices)
    series.push({ mark: 'area', name: 'Forecast', tone: 'accent', values: shown(kernelDensity(prices, grid)) });
  return [
    {
      ...figureOf('density', expiry, 'Price at expiry', grid),
      panels: [{ label: 'Chance (%) per 1% of the forward', series }],
    },
  ];
}

export function smileSections(shown: ShownExpiry[]): Section[] {
  const hasForecast = shown.some(({ prices }) => prices);
  const smileNote = hasForecast
    ? " The forecast's smile comes from its own price paths, centred on the forward, and holds no risk premium. Its band is the error of the simulation alone."
    : '';
  return [
    {
      title: 'Smile',
      blocks: [
        ...shown.map(smileFigure),
        {
          kind: 'note',
          text: `Bids and asks are of puts below the forward and of calls above it, annualised over calendar days.${smileNote}`,
        },
      ],
    },
    {
      title: 'Price distribution',
      blocks: [
        ...shown.flatMap(densityFigure),
        {
          kind: 'note',
          text: `The options' distribution comes from the smoothed smile, between the quoted strikes, and needs seven of them. It weighs each outcome by what insurance against it costs, so it overstates the chance of a fall.${hasForecast ? " The forecast's is centred on the same forward." : ''}`,
        },
      ],
    },
  ];
}

/** Every strike's implied volatility, for export. */
export function surfaceExport(expiries: ExpiryAnalysis[]): Table {
  const { text, number } = columnsOver(
    expiries.flatMap((expiry) => expiry.smile.map((point) => ({ ...point, expiry }))),
  );
  return {
    kind: 'table',
    id: 'surface',
    title: 'Implied volatility by strike',
    columns: [
      number('expiry', 'Expiry', ({ expiry }) => expiry.date, { format: 'date' }),
      number('strike', 'Strike', ({ strike }) => strike),
      text('type', 'Type', ({ type }) => type),
      ...(['bid', 'mid', 'ask'] as const).map((side) =>
        number(side, side, (point) => annualised(point[side] ** 2, point.expiry.days)),
      ),
    ],
  };
}
