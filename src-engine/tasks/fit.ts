import { stageOf } from '../core/work.ts';
import type { Step } from '../market/history.ts';
import type { FitDescription } from '../models/model.ts';
import { fitInput, fitModel, fitSections, parameterTable, prepareModel } from './modelling/fitting.ts';
import type { FitInput } from './modelling/fitting.ts';
import { requireDataset } from './resources.ts';
import type { Task } from './task.ts';

export type { FitInput };

export interface FitSummary extends Pick<FitDescription, 'parameters' | 'diagnostics' | 'warnings' | 'parameterSet'> {
  model: string;
  step: Step;
  days: number;
}

export const fitTask: Task<FitInput, FitSummary> = {
  name: 'fit',
  input: fitInput,
  async run(input, resources, context) {
    const dataset = requireDataset(resources);
    const prepared = prepareModel(input, dataset.series);
    const { model, step, history } = prepared;
    const state = await fitModel(prepared, stageOf(context, 'fit', 0, 0.95));
    const description = model.describe(state.fit, history);
    const { headline, parameters, diagnostics, parameterSet } = description;
    const warnings = [...prepared.dataWarnings, ...description.warnings];
    const title = `${model.label} fitted to ${dataset.name}`;
    return {
      title,
      summary: {
        model: model.name,
        step,
        days: history.days.time.length,
        parameters,
        diagnostics,
        warnings,
        parameterSet,
      },
      report: { headline, warnings, sections: fitSections(prepared, description) },
      exports: [parameterTable(description)],
      state,
      ...(parameterSet && { parameterSet: { ...parameterSet, name: title } }),
    };
  },
};
