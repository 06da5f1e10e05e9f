import type { Figure, Tone } from '../../core/report.ts';

export interface Palette {
  background: string;
  text: string;
  mutedText: string;
  gridLine: string;
  axisLine: string;
  bandOpacity: number;
  tones: Record<Tone, string>;
  /** After Okabe and Ito's set, which colour-blind readers can tell apart. */
  series: string[];
}

export const FONT_FAMILY = "-apple-system, BlinkMacSystemFont, 'Segoe UI', Roboto, 'Noto Sans', Arial, sans-serif";

export const LIGHT_PALETTE: Palette = {
  background: '#ffffff',
  text: '#1c2530',
  mutedText: '#566270',
  gridLine: '#eceff3',
  axisLine: '#c3cad3',
  bandOpacity: 0.17,
  tones: { accent: '#0f5fa8', neutral: '#8591a0', reference: '#1c2530', alert: '#d55e00' },
  series: ['#0f5fa8', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#6b4c9a', '#8c7a1e'],
};

export const DARK_PALETTE: Palette = {
  background: '#1b2027',
  text: '#e4e8ed',
  mutedText: '#a0abb8',
  gridLine: '#282f39',
  axisLine: '#46505d',
  bandOpacity: 0.23,
  tones: { accent: '#6cb2f0', neutral: '#8591a0', reference: '#e4e8ed', alert: '#f58a3c' },
  series: ['#6cb2f0', '#f0b429', '#2fc49a', '#e09ac4', '#b7e0fa', '#f58a3c', '#a98fe0', '#d9d26a'],
};

/** A colour for each series of each panel. A name keeps its colour from panel to panel. */
export function colourSeries(figure: Figure, palette: Palette): string[][] {
  const byName = new Map<string, string>();
  return figure.panels.map((panel) => {
    const taken = new Set(
      panel.series
        .filter((series) => series.mark !== 'band')
        .map((series) => (series.tone ? palette.tones[series.tone] : byName.get(series.name))),
    );
    return panel.series.map((series, index) => {
      if (series.tone || series.mark === 'band') return palette.tones[series.tone ?? 'accent'];
      const colour =
        byName.get(series.name) ??
        palette.series.find((candidate) => !taken.has(candidate)) ??
        palette.series[index % palette.series.length];
      byName.set(series.name, colour);
      taken.add(colour);
      return colour;
    });
  });
}
