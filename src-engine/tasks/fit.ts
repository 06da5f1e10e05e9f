import { stageOf } from '../core/work.ts';
import type { Step } from '../market/history.ts';
import type { FitSummary } from '../models/model.ts';
import { fitSections, parameterTable } from '../reports/fit.ts';
import { inOwnUnits, rewording } from '../reports/own-units.ts';
import { type FitInput, fitInput, fitModel, prepareModel } from './modelling/fitting.ts';
import { INFORMING_ROLES, outsideInputsOf } from './modelling/outside-inputs.ts';
import { requireDataset } from './resources.ts';
import type { Task } from './task.ts';

export type { FitInput };

export interface FitRunSummary extends Pick<FitSummary, 'parameters' | 'diagnostics' | 'warnings' | 'parameterSet'> {
  model: string;
  step: Step;
  days: number;
}

export const fitTask: Task<FitInput, FitRunSummary> = {
  name: 'fit',
  label: 'Fit',
  view: 'fit',
  onDataset: true,
  roles: INFORMING_ROLES,
  reportRank: 3,
  command: {
    description: 'Fit a model and show its parameters with intervals.',
    example: 'fit ibm.csv --model harris --save desk.volscope',
    modelOptions: 'one',
  },
  input: fitInput,
  async run(input, resources, context) {
    const dataset = requireDataset(resources);
    const prepared = prepareModel(input, dataset, outsideInputsOf(resources, input));
    const { model, step, history } = prepared;
    const state = await fitModel(prepared, stageOf(context, 'fit', 0, 0.95));
    const summary = model.summarise(state.fit, history);
    const { headline, diagnostics, parameterSet } = summary;
    const reword = rewording(history);
    const parameters = Object.fromEntries(
      Object.entries(summary.parameters).map(([name, one]) => [name, { ...one, meaning: reword(one.meaning) }]),
    );
    const warnings = [...prepared.dataWarnings, ...summary.warnings.map(reword)];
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
      report: inOwnUnits(
        { headline, warnings, sections: fitSections({ ...prepared, fit: state.fit }, summary) },
        history,
      ),
      exports: [parameterTable({ ...summary, parameters })],
      state,
      ...(parameterSet && { parameterSet: { ...parameterSet, name: title } }),
    };
  },
};
