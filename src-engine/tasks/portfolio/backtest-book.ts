import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { field } from '../../core/options.ts';
import { stageOf } from '../../core/work.ts';
import { comparedRecords, scoreBacktest } from '../../evaluation/backtest/score.ts';
import { backtestBook } from '../../evaluation/portfolio/backtest.ts';
import type { Uncovered } from '../../evaluation/portfolio/book.ts';
import { type TrafficLight, trafficLights } from '../../evaluation/risk/traffic-light.ts';
import { Timeline } from '../../evaluation/timeline.ts';
import { backtestExports } from '../../reports/backtest/exports.ts';
import { backtestReport } from '../../reports/backtest/report.ts';
import { labelOf } from '../../reports/backtest/scored-backtest.ts';
import { gatherNotes, notesSections, noteWarnings, uncoveredWarnings } from '../../reports/portfolio/positions.ts';
import { trafficLightTable } from '../../reports/portfolio/traffic-light.ts';
import { type BacktestSummary, namedModels, summaryOf } from '../backtest.ts';
import { checkModels } from '../many/backtest-each.ts';
import { backtestInput } from '../modelling/backtest-input.ts';
import { KNOWN_EVENTS_CAUTION } from '../modelling/outside-inputs.ts';
import type { Task } from '../task.ts';
import { BOOK_ROLES, bookFields, holdingsOf } from './holdings.ts';
import { walkBook } from './walk-book.ts';

const backtestBookInput = z.strictObject({
  ...backtestInput.omit({ step: true, alsoAlone: true, train: true }).shape,
  ...bookFields,
  target: field(z.enum(['close-to-close']).default('close-to-close'), {
    label: 'Score against',
    help: 'A book is scored against its squared close-to-close returns.',
    advanced: true,
  }),
});

export interface BookBacktestSummary extends BacktestSummary {
  trafficLights: TrafficLight[];
  uncovered: Uncovered[];
}

export const backtestBookTask: Task<z.infer<typeof backtestBookInput>, BookBacktestSummary> = {
  name: 'backtest-portfolio',
  label: 'Backtest of a portfolio',
  view: 'portfolio',
  takesMembers: true,
  takesList: 'reads',
  roles: BOOK_ROLES,
  reportRank: 2,
  command: {
    description: 'Test a book at constant weights beside RiskMetrics and historical simulation.',
    example: 'backtest stocks.csv --positions book.csv',
    modelOptions: 'each',
    variant: { of: 'backtest', flag: 'positions' },
  },
  input: backtestBookInput,
  async run(asked, resources, context) {
    const input = { ...asked, alsoAlone: false };
    const named = namedModels(input);
    checkModels(named, input);
    const walked = await walkBook(
      input,
      holdingsOf(input, resources, resources.listMemory?.()?.shared),
      named,
      stageOf(context, 'assets', 0, 0.9),
    );
    const { holdings, test, contenders } = walked;
    const backtest = backtestBook(test, contenders, stageOf(context, 'book', 0.9, 1));
    const [first] = backtest.records;
    if (comparedRecords(backtest).length <= backtest.records.length - named.length) {
      throw new InputError(
        `${first.label} gave too few forecasts. ${first.failures[0]?.message ?? ''}`.trim(),
        'Choose another model or a longer window.',
      );
    }
    const scored = {
      history: test.history,
      backtest,
      scores: scoreBacktest(backtest, context.seed),
      timeline: new Timeline(test.history, 'day'),
    };
    const report = backtestReport(scored);
    const lights = trafficLights(backtest);
    if (lights.length > 0)
      report.sections[0].blocks.unshift(trafficLightTable(lights, (model) => labelOf(scored, model)));
    const { uncovered } = holdings.book;
    const notes = gatherNotes(walked.pasts);
    const warnings = [
      ...uncoveredWarnings(uncovered),
      ...holdings.book.warnings,
      ...walked.warnings,
      ...report.warnings,
      ...(holdings.members.some(({ inputs }) => inputs.events?.length) ? [KNOWN_EVENTS_CAUTION] : []),
      ...noteWarnings(notes),
    ];
    return {
      title: `Backtest of the portfolio ${holdings.name}`,
      summary: { ...summaryOf(scored, report.headline, warnings), trafficLights: lights, uncovered },
      report: { ...report, warnings, sections: [...report.sections, ...notesSections(notes, uncovered)] },
      exports: backtestExports(scored),
    };
  },
};
