import type { BarSeriesOption, CustomSeriesOption, LineSeriesOption, ScatterSeriesOption } from 'echarts/charts';
import type { FigureSeries } from '../../report.ts';

export type SeriesOption = LineSeriesOption | BarSeriesOption | ScatterSeriesOption | CustomSeriesOption;
type Band = Extract<FigureSeries, { mark: 'band' }>;
type Trace = Exclude<FigureSeries, Band>;

export const BAND_OPACITY = 0.17;
const LONE_INTERVAL_HALF_WIDTH = 5;

export interface SeriesSetting {
  positions: Float64Array;
  colour: string;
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
        const style = { fill: setting.colour, opacity: stretch.length > 1 ? BAND_OPACITY : 2 * BAND_OPACITY };
        return { type: 'polygon' as const, shape: { points: [...edge(1), ...edge(2).reverse()] }, style };
      });
      return { type: 'group', children };
    },
  };
}

function traceOption({ mark, values, tone }: Trace, setting: SeriesSetting): SeriesOption {
  const all = Array.from(values, (value, index) => [
    setting.positions[index],
    isDrawable(value, setting) ? value : NaN,
  ]);
  const present = all.filter(([, value]) => !Number.isNaN(value));
  const crowded = present.length > 600;
  if (mark === 'bars') {
    return { type: 'bar', data: present, barMinWidth: 1, barMaxWidth: 56, barCategoryGap: '12%', barGap: '8%', z: 1 };
  }
  if (mark === 'points' || present.length === 1) {
    const itemStyle = { opacity: crowded ? 0.6 : 0.9 };
    return { type: 'scatter', data: present, symbolSize: crowded ? 3 : 6, itemStyle, z: 4 };
  }
  return {
    type: 'line',
    data: all,
    showSymbol: false,
    step: mark === 'steps' ? 'end' : false,
    lineStyle: {
      width: crowded ? 1 : tone === 'neutral' ? 1.3 : 1.8,
      type: mark === 'dashed' ? [5, 4] : 'solid',
      opacity: crowded && tone === 'neutral' ? 0.65 : 1,
    },
    areaStyle: mark === 'area' ? { opacity: BAND_OPACITY } : undefined,
    z: tone === 'neutral' ? 2 : 3,
  };
}

export function seriesOption(series: FigureSeries, setting: SeriesSetting): SeriesOption {
  const drawing = series.mark === 'band' ? bandOption(series, setting) : traceOption(series, setting);
  return { ...drawing, name: series.name, color: setting.colour, silent: true, progressive: 0 } as SeriesOption;
}
