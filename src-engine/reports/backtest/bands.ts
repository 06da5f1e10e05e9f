import type { Figure, FigureSeries, Section, Table } from '../../core/report.ts';
import { AS_INTEGER, AS_P_VALUE, AS_PERCENT, columnsOver } from '../../core/table-columns.ts';
import { formatCount, formatFixed } from '../../core/wording/numbers.ts';
import { CHART_LEVEL } from '../../evaluation/backtest/record.ts';
import type { ModelRecord } from '../../evaluation/backtest/run.ts';
import { commonActual, type ModelScore, PIT_BINS } from '../../evaluation/backtest/score.ts';
import { scaleOf } from '../../evaluation/scale.ts';
import { finite } from '../../numeric/statistics.ts';
import { decimalsFor } from '../forecast/fan.ts';
import { timeAxis } from '../time-axis.ts';
import { labelOf, ranked, rankedRecords, rowsAhead, type ScoredBacktest, SIGNIFICANCE } from './scored-backtest.ts';

function coverageTables(scored: ScoredBacktest): Table[] {
  const { horizons } = scored.scores;
  const rows = horizons
    .filter(({ origins }) => origins > 0)
    .flatMap((scores) =>
      ranked(scores).flatMap(({ model, bands }) => bands.map((band) => ({ model, horizon: scores.horizon, ...band }))),
    );
  const { text, number } = columnsOver(rows);
  const keys = [
    text('model', 'Model', ({ model }) => labelOf(scored, model)),
    number('horizon', `Horizon (${scored.timeline.unit}s)`, ({ horizon }) => horizon, AS_INTEGER),
    text('level', 'Band', ({ level }) => `${level}%`),
  ];
  const [{ origins, turbulentOrigins }] = horizons;
  const asWidth = {
    decimals: decimalsFor(
      rows.map(({ width }) => width),
      4,
    ),
  };
  return [
    {
      kind: 'table',
      id: 'coverage',
      title: 'Do the bands hold what they claim?',
      caption:
        "Widths are variances, in percent squared a day. A small Kupiec's p (marked) says that coverage is off its level; " +
        "a small Christoffersen's p, that breaches come in clusters. They are blank where overlapping forecasts are too few to test.",
      marksFaults: true,
      markedRows: [...rows.keys()].filter((row) => rows[row].kupiec.p < SIGNIFICANCE),
      columns: [
        ...keys,
        number('coverage', 'Coverage', ({ coverage }) => coverage, AS_PERCENT),
        number('width', 'Width', ({ width }) => width, asWidth),
        number('kupiec_p', 'Kupiec p', ({ kupiec }) => kupiec.p, AS_P_VALUE),
        number('christoffersen_p', 'Christoffersen p', ({ christoffersen }) => christoffersen.p, AS_P_VALUE),
      ],
    },
    {
      kind: 'table',
      id: 'coverage-by-period',
      title: 'Calm and turbulent periods',
      caption:
        "An origin is turbulent if the last week's variance was above the last year's: " +
        `${formatFixed(turbulentOrigins)} of ${formatFixed(origins)} were.`,
      columns: [
        ...keys,
        number('calm_coverage', 'Calm coverage', ({ calm }) => calm.coverage, AS_PERCENT),
        number('calm_width', 'Calm width', ({ calm }) => calm.width, asWidth),
        number('turbulent_coverage', 'Turbulent coverage', ({ turbulent }) => turbulent.coverage, AS_PERCENT),
        number('turbulent_width', 'Turbulent width', ({ turbulent }) => turbulent.width, asWidth),
      ],
    },
  ];
}

function coverageFigure(scored: ScoredBacktest): Figure {
  const [{ horizon, models }] = scored.scores.horizons;
  const series = models.map(({ model, bands }): FigureSeries => {
    const values = Float64Array.from(bands, ({ coverage, level }) => coverage - level);
    return {
      mark: 'bars',
      name: labelOf(scored, model),
      values,
      ...(model === scored.scores.benchmark && { tone: 'reference' }),
    };
  });
  return {
    kind: 'figure',
    id: 'coverage-against-nominal',
    title: `Coverage against nominal, ${scored.timeline.span(horizon)} ahead`,
    caption: 'Below zero a band is too narrow, above it too wide.',
    x: { scale: 'category', label: 'Band', values: scored.backtest.plan.levels.map((level) => `${level}%`) },
    panels: [{ label: 'Coverage less level (points)', series }],
  };
}

function pitFigure(scored: ScoredBacktest, { model, pit }: ModelScore): Figure {
  const share = 100 / PIT_BINS;
  const series: FigureSeries[] = [
    { mark: 'bars', name: 'Outcomes', tone: 'accent', values: Float64Array.from(pit) },
    { mark: 'dashed', name: 'Calibrated', tone: 'reference', values: new Float64Array(PIT_BINS).fill(share) },
  ];
  return {
    kind: 'figure',
    id: `pit-${model}`,
    title: `PIT histogram: ${labelOf(scored, model)}`,
    caption: 'Flat is right. A U means bands too narrow, a hump too wide, and a slope a bias.',
    width: 'half',
    x: {
      scale: 'category',
      label: 'Predictive percentile of the outcome',
      values: pit.map((_, bin) => `${bin * share}-${(bin + 1) * share}`),
    },
    panels: [{ label: 'Share of outcomes (%)', series }],
  };
}

export function bandsSection(scored: ScoredBacktest): Section {
  const histograms = ranked(scored.scores.horizons[0]).map((score) => pitFigure(scored, score));
  return { title: 'Bands', blocks: [coverageFigure(scored), ...coverageTables(scored), ...histograms] };
}

function breachFigure(scored: ScoredBacktest, { name, label, horizons, volatilityBand }: ModelRecord): Figure {
  const { backtest, history, timeline } = scored;
  const scale = scaleOf('volatility', history);
  const annualise = (daily: number) => daily * Math.sqrt(history.daysPerYear);
  const lower = volatilityBand.lower.map(annualise);
  const upper = volatilityBand.upper.map(annualise);
  const observed = commonActual(backtest, 0).map(scale.show);
  const breaches = observed.map((value, i) => (value < lower[i] || value > upper[i] ? value : NaN));
  const series: FigureSeries[] = [
    { mark: 'band', name: `${CHART_LEVEL}% band`, tone: 'accent', lower, upper },
    { mark: 'line', name: 'Observed', tone: 'neutral', values: observed },
    { mark: 'line', name: 'Expected', tone: 'accent', values: horizons[0].mean.map(scale.show) },
    { mark: 'points', name: 'Breach', tone: 'alert', values: breaches },
  ];
  const [horizon] = backtest.plan.horizons;
  return {
    kind: 'figure',
    id: `breaches-${name}`,
    title: `${label}, ${timeline.span(horizon)} ahead`,
    caption:
      `${formatFixed(finite(breaches).length)} of ${formatCount(finite(observed).length, 'outcome')} fell outside the band. ` +
      'It is the shortest for volatility, so its count differs a little from that of the bands for variance.',
    x: timeAxis(timeline, rowsAhead(scored, horizon)),
    panels: [{ label: scale.label, series }],
  };
}

export function breachesSection(scored: ScoredBacktest): Section {
  return {
    title: 'Breaches',
    blocks: rankedRecords(scored).map((record) => breachFigure(scored, record)),
  };
}
