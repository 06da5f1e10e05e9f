/** ECharts with only the parts that figures need. It is large: import this lazily. */
import { BarChart, CustomChart, LineChart, ScatterChart } from 'echarts/charts';
import {
  DataZoomInsideComponent,
  GridComponent,
  LegendPlainComponent,
  MarkLineComponent,
  TitleComponent,
} from 'echarts/components';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import type { Figure } from '../../core/report.ts';
import { chartOptions, type ChartSettings } from './options.ts';

use([LineChart, BarChart, ScatterChart, CustomChart, SVGRenderer]);
use([GridComponent, TitleComponent, LegendPlainComponent, MarkLineComponent, DataZoomInsideComponent]);

/** A still picture of the figure. It needs no DOM. */
export function figureAsSvg(figure: Figure, settings: Omit<ChartSettings, 'interactive'>): string {
  const { option, height } = chartOptions(figure, { ...settings, interactive: false });
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: settings.width, height });
  try {
    chart.setOption(option);
    return chart.renderToSVGString();
  } finally {
    chart.dispose();
  }
}
