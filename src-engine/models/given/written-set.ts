import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { describeFields, parseOptions } from '../../core/options.ts';
import { type Step, STEPS } from '../../market/history.ts';
import { specifications } from './registry.ts';
import type { Specification, Values } from './specification.ts';

const values = z.record(z.string(), z.unknown());

/** The forms that are read: typed values with their model, a simulator's set, and the JSON of a fit or a simulation. */
const writtenSet = z.object({
  model: z.string().optional(),
  simulator: z.string().optional(),
  step: z.enum(STEPS).optional(),
  parameters: values,
  parameterSet: z.object({ parameters: values }).optional(),
});

export interface ReadSet {
  specification: Specification;
  /** Checked against the specification's schema. */
  parameters: Values;
  /** The step that a fit was made at. */
  step?: Step;
  /** Names that were typed but are not read. */
  unread: string[];
}

const namesOf = (key: 'model' | 'simulator'): string =>
  [...new Set(specifications.flatMap((entry) => entry[key] ?? []))].join(', ');

function specificationFor(model: string | undefined, simulator: string | undefined): Specification {
  const found = specifications.find(
    (entry) =>
      (model ?? (simulator && entry.model)) === entry.model && (simulator ?? entry.simulator) === entry.simulator,
  );
  if (found) return found;
  if (simulator !== undefined) {
    throw new InputError(
      `A parameter set of the "${simulator}" simulator does not describe ${model ? `the ${model} model` : 'a forecasting model'}.`,
      `Use a set of ${namesOf('simulator')} with its own model.`,
    );
  }
  throw new InputError(
    model === undefined
      ? 'The parameters do not say which model they belong to.'
      : `The "${model}" model has no parameters that can be given.`,
    `Name one of ${namesOf('model')} as their "model".`,
  );
}

/** A fit reports a1, a2, ... and b0, b1, ... one by one, and leaves out the highest b, which is 1. */
function withLists(named: Values): Values {
  if (!('a1' in named)) return named;
  const rest = { ...named };
  const take = (letter: string, first: number): unknown[] => {
    const list = [];
    for (let k = first; `${letter}${k}` in rest; k++) {
      list.push(rest[`${letter}${k}`]);
      Reflect.deleteProperty(rest, `${letter}${k}`);
    }
    return list;
  };
  const [a, b] = [take('a', 1), take('b', 0)];
  const faulty = a.findIndex((value) => !(typeof value === 'number' && value > 0));
  if (faulty >= 0)
    throw new InputError(
      `"a${faulty + 1}" is not a positive number, so shocks would not die out.`,
      'Make it positive.',
    );
  return { a, b: b.length < a.length ? [...b, 1] : b, ...rest };
}

const isEstimate = (value: unknown): value is { estimate: unknown } =>
  typeof value === 'object' && value !== null && 'estimate' in value;

/** Most parameters have no default, so the usual remedy of leaving one out does not apply. */
function checked({ parameters, model }: Specification, written: Values): Values {
  try {
    return parseOptions(parameters, written, `the ${model} model`) as Values;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.problem,
      `Its parameters are ${describeFields(parameters)
        .map(({ name }) => name)
        .join(', ')}.`,
    );
  }
}

/** `chosen` is the model that the user named beside the set, if any. */
export function readSet(written: Values, chosen?: string): ReadSet {
  const { model: own, step: ownStep, ...flat } = written;
  const nested =
    'parameters' in written || 'simulator' in written
      ? { parameters: {}, ...written }
      : { model: own, step: ownStep, parameters: flat };
  const {
    model = chosen,
    simulator,
    step,
    parameters,
    parameterSet,
  } = parseOptions(writtenSet, nested, 'a parameter set');
  if (chosen !== undefined && model !== chosen) {
    throw new InputError(
      `The parameters are those of the ${model} model, but ${chosen} was chosen.`,
      `Choose ${model}, or leave the model out.`,
    );
  }
  const specification = specificationFor(model, simulator);
  const isUnread = (name: string): boolean => simulator === undefined && specification.unread?.includes(name) === true;
  const entries = Object.entries(parameters);
  const plain = Object.fromEntries(
    entries
      .filter(([name]) => !isUnread(name))
      .map(([name, value]) => [name, isEstimate(value) ? value.estimate : value]),
  );
  // A fit names its driver only in the set that it saves for Simulate.
  const driver = specification.model === 'carma' && parameterSet?.parameters.driver;
  const translated =
    simulator === undefined
      ? withLists({ ...(driver ? { driver } : {}), ...plain })
      : (specification.fromSimulator?.(plain) ?? plain);
  return {
    specification,
    parameters: checked(specification, translated),
    step,
    unread: entries.filter(([name, value]) => isUnread(name) && !isEstimate(value)).map(([name]) => name),
  };
}
