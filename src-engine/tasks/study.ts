import { z } from 'zod';
import { field } from '../core/options.ts';
import type { Block, Section } from '../core/report.ts';
import { formatCount, formatFixed } from '../core/wording/numbers.ts';
import {
  cellTable,
  comparisonTable,
  DISAGREEMENT_MARK,
  judgeCells,
  type JudgedCell,
  TOLERANCE,
} from '../studies/comparison.ts';
import {
  type Differences,
  differencesInWords,
  differencesOf,
  differencesTable,
  largestGapInWords,
} from '../studies/differences.ts';
import { findStudy } from '../studies/registry.ts';
import type { Study } from '../studies/study.ts';
import { requireDataset } from './resources.ts';
import type { Task } from './task.ts';

const input = z.strictObject({
  name: z.string(),
  replications: field(z.int().min(10).max(100_000).optional(), {
    label: 'Replications',
    help: 'Simulated samples in each cell. Left out, it is a quick run; the error falls with its square root.',
  }),
});

export type StudyInput = z.infer<typeof input>;

export interface StudySummary {
  name: string;
  paper: string;
  replications: number;
  printedReplications: number;
  /** How many cells have a printed value. */
  compared: number;
  disagreements: number;
  /** Over all cells; null if none is printed or they are of different kinds. */
  differences: Differences | null;
  panelDifferences: (Differences & { panel: string })[];
  cells: JudgedCell[];
  /** The numbers behind the study's figures: one entry a series. */
  curves: { figure: string; panel: string; name: string; x: (number | string)[]; y: number[] }[];
}

function curvesOf(blocks: Block[]): StudySummary['curves'] {
  return blocks
    .filter((block) => block.kind === 'figure')
    .flatMap(({ title, x, panels }) =>
      panels.flatMap(({ label, series }) =>
        series
          .filter((line) => line.mark !== 'band')
          .map(({ name, values }) => ({ figure: title, panel: label, name, x: [...x.values], y: [...values] })),
      ),
    );
}

function verdict({ differences, cells, compared, disagreements, replications }: StudySummary): string[] {
  if (replications === 0 && compared > 0 && disagreements === 0)
    return [`All ${compared} values round to the printed ones.`];
  return [
    differences ? differencesInWords(differences) : largestGapInWords(cells, 'print'),
    largestGapInWords(cells, 'theory'),
  ];
}

function introduction(study: Study, { compared, replications }: StudySummary): Block[] {
  const items = [{ label: 'Paper', value: study.paper, detail: study.label }];
  if (replications > 0) {
    const detail = study.printedReplications > 0 ? `${formatFixed(study.printedReplications)} in print` : '';
    items.push({ label: 'Replications', value: formatFixed(replications), detail });
  }
  const allowance = replications > 0 ? `rounding and ${TOLERANCE} standard errors of the difference` : 'rounding';
  const legend = compared > 0 ? ` ${DISAGREEMENT_MARK} marks a cell further from print than ${allowance}.` : '';
  return [
    { kind: 'facts', items },
    { kind: 'note', text: study.description + legend },
  ];
}

/** One table for each reason, and one for the cells that have none. */
function disagreementSections(cells: JudgedCell[], { compared, replications }: StudySummary): Section[] {
  const disagreeing = cells.filter((cell) => cell.agrees === false);
  const byChance = `Chance alone marks about one cell in 370, and this study has ${compared}.`;
  const blocks = [...new Set(disagreeing.map((cell) => cell.reason))].map((reason, index) => {
    const group = disagreeing.filter((cell) => cell.reason === reason);
    const title = `${formatCount(group.length, 'cell')} ${reason ? 'with a likely' : 'without a known'} reason`;
    const caption = reason ?? (replications > 0 ? byChance : undefined);
    return { ...cellTable(`disagreements-${index + 1}`, title, group), caption };
  });
  return blocks.length > 0 ? [{ title: 'Disagreements', blocks }] : [];
}

export const studyTask: Task<StudyInput, StudySummary> = {
  name: 'study',
  label: 'Study',
  view: 'studies',
  input,
  async run({ name, replications: requested }, resources, context) {
    const study = findStudy(name);
    const { paper, printedReplications, defaultReplications } = study;
    const replications = defaultReplications === 0 ? 0 : (requested ?? defaultReplications);
    const dataset = study.needsDataset ? requireDataset(resources) : (resources.datasets.series?.[0] ?? null);
    const {
      comparisons,
      blocks = [],
      sections = [],
      finding,
      mixedUnits,
      warnings = [],
    } = await study.run({ replications, dataset }, context);

    const errorRatio = printedReplications > 0 ? Math.sqrt(replications / printedReplications) : 0;
    const panels = comparisons.map((comparison) => judgeCells(comparison, errorRatio));
    const cells = panels.flat();
    const summary: StudySummary = {
      name,
      paper,
      replications,
      printedReplications,
      compared: cells.filter((cell) => cell.agrees !== null).length,
      disagreements: cells.filter((cell) => cell.agrees === false).length,
      differences: mixedUnits ? null : differencesOf(cells),
      panelDifferences: panels.flatMap((own) => {
        const differences = differencesOf(own);
        return differences ? { panel: own[0].panel, ...differences } : [];
      }),
      cells,
      curves: curvesOf([...blocks, ...sections.flatMap((section) => section.blocks)]),
    };
    const tables = comparisons.map((comparison, i) => comparisonTable(`panel-${i + 1}`, comparison, panels[i]));
    const overview = summary.panelDifferences.length > 1 ? [differencesTable(summary.panelDifferences)] : [];
    return {
      title: `${study.label} (${paper})`,
      summary,
      report: {
        headline: [finding, ...verdict(summary)].filter(Boolean).join(' ') || study.description,
        warnings,
        sections: [
          { title: 'Results', blocks: [...introduction(study, summary), ...overview, ...tables, ...blocks] },
          ...sections,
          ...disagreementSections(cells, summary),
        ],
      },
      exports: cells.length > 0 ? [cellTable('cells', 'Every cell', cells)] : [],
    };
  },
};
