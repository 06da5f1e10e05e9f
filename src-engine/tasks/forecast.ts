import { dateInWords, formatInstant } from '../core/wording/instants.ts';
import { confidenceLevels, inOrder } from '../evaluation/fields.ts';
import { probableReport } from '../evaluation/forecast/coming-events.ts';
import { type Contribution, splitForecast } from '../evaluation/forecast/drivers.ts';
import { type PathSummary, summarisePaths } from '../evaluation/forecast/summary.ts';
import { scaleOf } from '../evaluation/scale.ts';
import type { Step, Units } from '../market/history.ts';
import { fitSections, parameterTable } from '../reports/fit.ts';
import { drawsExport, forecastExport } from '../reports/forecast/exports.ts';
import { forecastSections } from '../reports/forecast/report.ts';
import { forecastHeadline } from '../reports/forecast/terms.ts';
import { inOwnUnits } from '../reports/own-units.ts';
import { type ForecastInput, forecastInput } from './modelling/forecast-input.ts';
import { simulateFor } from './modelling/forecasting.ts';
import { INFORMING_ROLES } from './modelling/outside-inputs.ts';
import type { ComparisonSummary } from './options/beside-forecast.ts';
import { addChain } from './options/forecast-chain.ts';
import { requireDataset } from './resources.ts';
import type { Task } from './task.ts';

export interface ForecastSummary extends PathSummary, Pick<Units, 'period' | 'inPoints'>, Partial<ComparisonSummary> {
  model: string;
  step: Step;
  scale: ForecastInput['scale'];
  /** Of the times in `origin` and `target`. */
  zone: string;
  /** The causes of the last term's forecast; empty for a forecast by slot. */
  drivers: Contribution[];
  /** The date about which a report is probably due within the horizon, where no report dates were given. */
  probableReport: string | null;
  warnings: string[];
}

function reportWarning(date: number): string {
  return (
    `This price jumps once a quarter, so an earnings report is probably due about ${dateInWords(date)}, and the forecast does not show it. ` +
    'Give its date, or attach a list of earnings dates.'
  );
}

export const forecastTask: Task<ForecastInput, ForecastSummary> = {
  name: 'forecast',
  label: 'Forecast',
  view: 'forecast',
  onDataset: true,
  reportRank: 1,
  command: {
    description: 'Forecast volatility and price, with HPD bands. Several sources give one result each.',
    example: 'forecast ibm.csv --horizon 22 --levels 50,90',
    table: 'the forecast',
    earlierRun: "Forecast from this fit of the project's, instead of fitting afresh.",
    modelOptions: 'one',
    manySources: true,
  },
  roles: [...INFORMING_ROLES, 'chain'],
  takesList: 'follows',
  input: forecastInput,
  async run(asked, resources, context) {
    const simulated = await simulateFor(asked, resources, context);
    const { model, step, history, paths, fitted, fitSummary } = simulated;
    const options = addChain(simulated, asked, resources, context.seed);
    const scale = scaleOf(asked.scale, history);
    const numbers = summarisePaths(paths, {
      scale,
      levels: inOrder(asked.levels),
      riskLevels: confidenceLevels(asked.riskLevels),
      volatilityAbove: inOrder(asked.volatilityAbove ?? []),
      pricePasses: inOrder(asked.pricePasses ?? []),
      position: asked.position,
    });
    const due = model.takesOutside ? probableReport(paths) : null;
    const warnings = [...simulated.warnings, ...(due === null ? [] : [reportWarning(due)]), ...options.warnings];
    const summary = {
      model: model.name,
      step,
      period: history.period,
      inPoints: history.inPoints,
      scale: scale.name,
      zone: paths.timeline.zone,
      ...numbers,
      drivers:
        step === 'day' ? splitForecast(paths, model.drivers?.(fitted.fit, history, paths.future) ?? [], scale) : [],
      probableReport: due === null ? null : formatInstant(due, 'date'),
      ...options.summary,
      warnings,
    };
    const sections = [
      ...forecastSections(paths, summary, scale, fitSummary),
      ...options.sections,
      ...fitSections(fitted, fitSummary, [{ kind: 'note', text: fitSummary.headline }]),
    ];
    return {
      title: `${model.label} forecast of ${requireDataset(resources).name}, ${paths.timeline.span(asked.horizon)}`,
      summary,
      report: inOwnUnits(
        { headline: forecastHeadline(paths, summary, scale) + options.headline, warnings, sections },
        history,
      ),
      exports: [
        forecastExport(paths, summary, scale),
        drawsExport(paths, scale, asked.allPaths),
        parameterTable(fitSummary),
      ],
    };
  },
};
