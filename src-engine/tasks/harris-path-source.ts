import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/wording/numbers.ts';
import type { PathSource } from '../evaluation/harris-path/estimation.ts';
import type { HarrisPathOptions } from '../evaluation/harris-path/options.ts';
import { roughnessOptions } from '../evaluation/roughness/options.ts';
import { sampleOf } from '../evaluation/roughness/sample.ts';
import { DAY } from '../market/zone.ts';
import { mergeNearValues } from '../processes/harris/observed/path.ts';
import { stepEnds } from '../processes/harris/simulation/path.ts';
import { pathOf, type SimulatedPaths } from '../reports/simulation.ts';
import { requireDataset } from './resources.ts';
import type { TaskResources } from './task.ts';

const LEAST_CHANGES = 3;
const UNDATED_WARNING =
  'The rows have no dates, so they are taken to be one day apart and the rate is per row. Give the time between rows ' +
  '(--spacing), or dates or timestamps if it is irregular.';

function fromSimulation(state: SimulatedPaths, { path }: HarrisPathOptions): PathSource {
  if (path > state.paths) {
    throw new InputError(`The simulation has no path ${path}.`, `Choose a number from 1 to ${state.paths}.`);
  }
  const columns = pathOf(state, path - 1);
  const { label, values } =
    columns.find(({ key }) => key === 'adjusted_variance') ??
    columns.find(({ key }) => key === 'spot_variance') ??
    columns[0];
  const clock = `The path is seen ${formatCount(state.stepsPerDay, 'time')} a day.`;
  return { name: state.name, label, values, times: stepEnds(state.days, state.stepsPerDay), clock };
}

function fromDataset(resources: TaskResources, { spacing }: HarrisPathOptions): PathSource {
  const { name, series } = requireDataset(resources);
  const { label, values } = sampleOf(series, roughnessOptions.parse({ of: 'value' }));
  if (spacing === undefined && series.dated) {
    const times = series.time.map((instant) => (instant - series.time[0]) / DAY);
    return {
      name,
      label,
      values,
      times,
      clock: 'Time is in calendar days since the first row, closed hours included.',
    };
  }
  const clock = `Rows are taken to be ${spacing ?? 1} ${(spacing ?? 1) === 1 ? 'day' : 'days'} apart.`;
  const warning = spacing === undefined ? UNDATED_WARNING : undefined;
  return { name, label, values, warning, times: values.map((_, row) => row * (spacing ?? 1)), clock };
}

/** A simulation's path if the run builds on one, else the data set's column as it stands. */
export function sourceOf(resources: TaskResources, options: HarrisPathOptions): PathSource {
  const [simulation] = resources.earlierRuns;
  const source =
    simulation?.task === 'simulate'
      ? fromSimulation(simulation.result.state as SimulatedPaths, options)
      : fromDataset(resources, options);
  // Of the rows that share an instant, the last stands.
  const kept = (_: number, row: number): boolean =>
    Number.isFinite(source.values[row]) && source.times[row] !== source.times[row + 1];
  const values = mergeNearValues(source.values.filter(kept), options.tolerance);
  const changes = values.filter((value, row) => row > 0 && value !== values[row - 1]).length;
  if (changes < LEAST_CHANGES) {
    throw new InputError(
      `The path changes ${formatCount(changes, 'time')}, and at least ${LEAST_CHANGES} changes are needed to estimate its jumps.`,
      'Use a longer path, or a smaller tolerance.',
    );
  }
  return { ...source, values, times: source.times.filter(kept) };
}
