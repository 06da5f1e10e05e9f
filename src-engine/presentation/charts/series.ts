import type { BarSeriesOption, CustomSeriesOption, LineSeriesOption, ScatterSeriesOption } from 'echarts/charts';
import type { FigureSeries } from '../../core/report.ts';
import { spanOf, type VisibleRange } from './positions.ts';

export type SeriesOption = LineSeriesOption | BarSeriesOption | ScatterSeriesOption | CustomSeriesOption;
type Band = Extract<FigureSeries, { mark: 'band' }>;
type Trace = Exclude<FigureSeries, Band>;

const LONE_INTERVAL_HALF_WIDTH = 5;
/** A line that travels this many times its own range for each pixel of width would be a blot at full thickness. */
const CROWDED_TRAVEL = 0.06;

export interface SeriesSetting {
  positions: Float64Array;
  /** The part in view. */
  span: VisibleRange;
  colour: string;
  bandOpacity: number;
  /** Of the picture, in pixels. */
  width: number;
  logScale: boolean;
  /** Categories are apart from each other, so a band over them is a row of intervals. */
  categorical: boolean;
}

const isDrawable = (value: number, { logScale }: SeriesSetting) => Number.isFinite(value) && (!logScale || value > 0);

/** Unbroken stretches of a band, as [x, lower, upper] rows. */
function stretchesOf(band: Band, setting: SeriesSetting): number[][][] {
  const stretches: number[][][] = [[]];
  setting.positions.forEach((position, index) => {
    const ends = [band.lower[index], band.upper[index]];
    const drawable = ends.every((end) => isDrawable(end, setting));
    if (!drawable || setting.categorical) stretches.push([]);
    if (drawable) stretches[stretches.length - 1].push([position, ...ends]);
  });
  return stretches.filter((stretch) => stretch.length > 0);
}

/** ECharts stacks along x when both axes hold values, so a band is drawn as a polygon and not as two stacked lines. */
function bandOption(band: Band, setting: SeriesSetting): CustomSeriesOption {
  const stretches = stretchesOf(band, setting);
  return {
    type: 'custom',
    data: stretches.flat(),
    encode: { x: 0, y: [1, 2] },
    clip: true,
    z: 1,
    renderItem: ({ dataIndexInside }, api) => {
      if (dataIndexInside > 0) return null;
      const children = stretches.map((stretch) => {
        const edge = (end: number) => {
          const points = stretch.map((row) => api.coord([row[0], row[end]]));
          const [[x, y]] = points;
          return points.length > 1 ? points : [-1, 1].map((side) => [x + side * LONE_INTERVAL_HALF_WIDTH, y]);
        };
        const style = { fill: setting.colour, opacity: (stretch.length > 1 ? 1 : 2) * setting.bandOpacity };
        return { type: 'polygon' as const, shape: { points: [...edge(1), ...edge(2).reverse()] }, style };
      });
      return { type: 'group', children };
    },
  };
}

/** x and y in turn, the form that ECharts reads fastest. A line needs its gaps; bars and dots do not. */
function flatPoints(values: Float64Array, setting: SeriesSetting, keepsGaps: boolean) {
  const points = new Float64Array(2 * values.length);
  let length = 0;
  values.forEach((value, index) => {
    const drawable = isDrawable(value, setting);
    if (!drawable && !keepsGaps) return;
    points[length++] = setting.positions[index];
    points[length++] = drawable ? value : NaN;
  });
  // ECharts takes a typed array for any series, but its typings allow one for dots alone.
  return { data: points.subarray(0, length) as unknown as number[], dimensions: ['x', 'y'] };
}

function isCrowded(column: Float64Array, { positions, span, width }: SeriesSetting): boolean {
  const values = column.filter((_, index) => positions[index] >= span.from && positions[index] <= span.to);
  const { from, to } = spanOf(values);
  let travel = 0;
  for (let index = 1; index < values.length; index++) travel += Math.abs(values[index] - values[index - 1]) || 0;
  return travel > CROWDED_TRAVEL * width * (to - from);
}

function traceOption({ mark, values, tone }: Trace, setting: SeriesSetting): SeriesOption {
  const present = flatPoints(values, setting, false);
  const count = present.data.length / 2;
  // Many bars or dots are drawn as one shape, without which a zoom stutters.
  const inBulk = { ...present, large: true, largeThreshold: 150 };
  if (mark === 'bars') {
    return { type: 'bar', ...inBulk, barMinWidth: 1, barMaxWidth: 56, barCategoryGap: '12%', barGap: '8%', z: 1 };
  }
  if (mark === 'points' || count === 1) {
    const symbolSize = count > setting.width / 7 ? 4 : 6;
    return { type: 'scatter', ...inBulk, symbolSize, itemStyle: { opacity: 0.9 }, z: 4 };
  }
  const isThin = isCrowded(values, setting);
  return {
    type: 'line',
    ...flatPoints(values, setting, true),
    showSymbol: false,
    step: mark === 'steps' ? 'end' : false,
    lineStyle: {
      width: isThin ? 1 : tone === 'neutral' ? 1.3 : 1.7,
      type: mark === 'dashed' ? [5, 4] : 'solid',
      opacity: isThin && tone === 'neutral' ? 0.7 : 1,
    },
    areaStyle: mark === 'area' ? { opacity: setting.bandOpacity } : undefined,
    z: tone === 'neutral' ? 2 : 3,
  };
}

export function seriesOption(series: FigureSeries, setting: SeriesSetting): SeriesOption {
  const drawing = series.mark === 'band' ? bandOption(series, setting) : traceOption(series, setting);
  return {
    ...drawing,
    name: series.name,
    color: setting.colour,
    silent: true,
    emphasis: { disabled: true },
    progressive: 0,
  } as SeriesOption;
}
