import { init, type EChartsType } from 'echarts/core';
import { figureAsSvg } from '../../src-engine/presentation/charts/library.ts';
import { chartOptions } from '../../src-engine/presentation/charts/options.ts';
import { LIGHT_PALETTE } from '../../src-engine/presentation/charts/palette.ts';
import type { VisibleRange } from '../../src-engine/presentation/charts/positions.ts';
import type { Figure } from '../../src-engine/core/report.ts';
import { saveAs } from '../components/results/saving.ts';

/** Pictures go into documents, so they are light and of one size whatever the window looks like. */
function pictureSettings(figure: Figure, span: VisibleRange | undefined) {
  return { palette: LIGHT_PALETTE, width: figure.width === 'half' ? 600 : 1000, titled: true, span };
}

export function saveSvg(figure: Figure, span: VisibleRange | undefined): Promise<void> {
  return saveAs(figure.title, 'svg', figureAsSvg(figure, pictureSettings(figure, span)));
}

function drawUnseen(figure: Figure, span: VisibleRange | undefined): EChartsType {
  const settings = { ...pictureSettings(figure, span), interactive: false };
  const { option, height } = chartOptions(figure, settings);
  const chart = init(document.createElement('div'), null, { width: settings.width, height, devicePixelRatio: 2 });
  chart.setOption(option);
  return chart;
}

/** ECharts' first chart takes twice as long as its second, so the first is a small one, drawn while the window is idle. */
export function warmUpCharts(): void {
  const values = Float64Array.from({ length: 200 }, (_, index) => index * 86_400_000);
  const series = (['line', 'bars', 'points'] as const).map((mark) => ({ mark, name: mark, values }));
  const x = { scale: 'time', format: 'date', zone: 'America/New_York', values } as const;
  const figure: Figure = { kind: 'figure', id: '', title: '', width: 'half', x, panels: [{ label: '', series }] };
  drawUnseen(figure, undefined).dispose();
}

export function savePng(figure: Figure, span: VisibleRange | undefined): Promise<void> {
  const chart = drawUnseen(figure, span);
  const [, base64] = chart.getDataURL({ type: 'png', pixelRatio: 2 }).split(',');
  chart.dispose();
  return saveAs(
    figure.title,
    'png',
    Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)),
  );
}
