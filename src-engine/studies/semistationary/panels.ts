import type { WorkContext } from '../../core/work.ts';
import { NORMS } from '../../processes/semistationary/brownian-bridge.ts';
import { meanEstimate, rejectionRate, rootMeanSquareEstimate, type Experiment } from '../monte-carlo.ts';
import type { StudyTable, Estimate } from '../study.ts';
import { constantVolatilityPValues, estimationErrors, roughnessPValues, type Design } from './experiments.ts';

/** One panel of a printed table. Each row is its heading (a sample size or a step), then the printed values. */
export interface Panel {
  title: string;
  caption?: string;
  rowLabel: string;
  printed: number[][];
  /** The designs of a row, from left to right. */
  designs(heading: number): Design[];
  /** Why a cell would differ from print, where that is known. */
  reason?(design: Design): string | undefined;
}

/** Fills panels from the designs' samples. */
export type Tabulator<Kind extends Panel = Panel> = (
  panels: Kind[],
  replications: number,
  context: WorkContext,
) => Promise<StudyTable[]>;

/** `extend` completes a design for the experiment, and `columns` turns its samples into neighbouring cells of a row. */
function tabulator<Extended extends Design, Kind extends Panel>(
  experiment: Experiment<Extended>,
  extend: (design: Design, panel: Kind) => Extended,
  columns: (samples: Float64Array[], design: Design, panel: Kind) => (Estimate & { column: string })[],
): Tabulator<Kind> {
  return async (panels, replications, context) => {
    const designs = panels.flatMap((panel) =>
      panel.printed.flatMap(([heading]) => panel.designs(heading).map((design) => extend(design, panel))),
    );
    const samples = await experiment(designs, replications, context);
    let next = 0;
    return panels.map((panel) => ({
      title: panel.title,
      caption: panel.caption,
      rowLabel: panel.rowLabel,
      decimals: 3,
      cells: panel.printed.flatMap(([heading, ...printed]) =>
        panel
          .designs(heading)
          .flatMap((design) =>
            columns(samples[next++], design, panel).map((cell) => ({
              ...cell,
              reason: panel.reason?.(design),
            })),
          )
          .map((cell, index) => ({ row: String(heading), ...cell, printed: printed[index] ?? NaN })),
      ),
    }));
  };
}

/** Bias and RMSE of the estimator with p = 2. */
export const tabulateErrors: Tabulator = tabulator(
  estimationErrors,
  (design) => ({ ...design, estimators: [{ power: 2, count: design.count }] }),
  ([errors], { alpha }) => [
    { column: `Bias ${alpha}`, ...meanEstimate(errors) },
    { column: `RMSE ${alpha}`, ...rootMeanSquareEstimate(errors) },
  ],
);

/** Rejection rates of the paper's test or, in a panel without a hypothesis, the size of the test that we report. */
export const tabulateRoughnessTests: Tabulator<Panel & { hypothesis?: number }> = tabulator(
  roughnessPValues,
  (design, { hypothesis }) => ({ ...design, hypothesis: hypothesis ?? design.alpha }),
  ([printed, reported], { alpha }, { hypothesis }) => [
    { column: String(alpha), ...rejectionRate(hypothesis === undefined ? reported : printed, 0.05) },
  ],
);

/** `levels` are in percent. */
export const tabulateVolatilityTests: Tabulator<Panel & { levels: number[] }> = tabulator(
  constantVolatilityPValues,
  (design) => design,
  (pValues, _, { levels }) =>
    NORMS.flatMap((norm, k) =>
      levels.map((level) => ({ column: `${norm} ${level}%`, ...rejectionRate(pValues[k], level / 100) })),
    ),
);
