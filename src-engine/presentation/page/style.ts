import { FONT_FAMILY, LIGHT_PALETTE } from '../charts/palette.ts';

const { text, mutedText, gridLine, axisLine, tones } = LIGHT_PALETTE;

export const PAGE_STYLE = `
@page { margin: 16mm 14mm; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { max-width: 908px; margin: 0 auto; padding: 40px 24px; background: #fff; color: ${text};
  font: 13px/1.5 ${FONT_FAMILY}; font-variant-numeric: tabular-nums; overflow-wrap: break-word; }
h1, h2, h3, h4 { margin: 0; font-weight: 600; line-height: 1.3; break-after: avoid; }
h1 { font-size: 26px; }
h2 { padding-top: 14px; border-top: 2px solid ${tones.accent}; font-size: 19px; }
h3 { margin: 26px 0 10px; padding-bottom: 4px; border-bottom: 1px solid ${axisLine}; color: ${tones.accent}; font-size: 15px; }
h4 { margin-bottom: 4px; font-size: 13px; }
p { margin: 8px 0; }
a { color: ${tones.accent}; font-weight: 600; text-decoration: none; }
ol { margin: 20px 0; padding-left: 22px; }
li p { margin: 0 0 8px; }
article { margin-top: 36px; }
.headline { font-size: 15px; break-after: avoid; }
.muted, figcaption, dt, th { color: ${mutedText}; font-size: 12px; font-weight: 400; }
.warning { padding: 6px 12px; border-left: 3px solid #e69f00; background: #fdf6e7; break-inside: avoid; }
figure { margin: 14px 0; }
figure:not(.long), dl, tr { break-inside: avoid; }
.half { display: inline-block; width: 50%; padding-right: 12px; vertical-align: top; }
.long, .short { overflow-x: auto; }
svg { display: block; width: 100%; height: auto; }
figcaption { margin-top: 4px; }
dl { display: flex; flex-wrap: wrap; gap: 8px 16px; margin: 14px 0; }
dl div { flex: 1 1 120px; min-width: 0; padding-left: 10px; border-left: 2px solid ${gridLine}; }
dd { margin: 0; font-size: 14px; font-weight: 600; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 3px 8px; border-bottom: 1px solid ${gridLine}; text-align: left; vertical-align: top; }
th { border-color: ${axisLine}; vertical-align: bottom; }
.dense th, .dense td { padding: 3px 4px; font-size: 11px; }
.number { text-align: right; }
td.number { white-space: nowrap; }
.marked { background: #e4eef8; font-weight: 600; }
.marked.fault { background: #fdf1d8; }
@media print {
  body { max-width: none; padding: 0; zoom: 0.8; }
  .long, .short { overflow: visible; }
  article + article { margin-top: 0; break-before: page; }
  section { orphans: 1; widows: 1; }
}
`;
