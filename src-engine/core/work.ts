/** What a computation gets from whoever runs it. It needs no cancellation checks: cancelling ends its process. */
export interface WorkContext {
  /** Names this work's random streams: pass it to `createStream`. */
  readonly seed: string;
  /** Reports the share done, from 0 to 1. Cheap enough to call thousands of times a second. */
  progress(fraction: number, label?: string): void;
  /**
   * Runs `chunk` on each input, in parallel where there is a pool, and reports their joint progress. Inputs and outputs
   * are copied between processes, so they must be plain data. Chunk i is seeded by (seed, chunk name, i) alone.
   */
  map<Input, Output>(chunk: ParallelStep<Input, Output>, inputs: Input[]): Promise<Output[]>;
}

export interface ParallelStep<Input, Output> {
  readonly name: string;
  run(input: Input, context: WorkContext): Output | Promise<Output>;
}

export type ProgressListener = (fraction: number, label?: string) => void;

/** The part of the whole work's progress that a context fills. */
export interface ProgressRange {
  from: number;
  to: number;
}

export interface ChunkItem<Input = unknown> {
  input: Input;
  seed: string;
}

/** Runs one chunk an item and gives the outputs in order. `progress` is the context's own, and `span` its place. */
export type ChunkRunner = <Input, Output>(
  chunk: ParallelStep<Input, Output>,
  items: ChunkItem<Input>[],
  progress: ProgressListener,
  span: ProgressRange,
) => Promise<Output[]>;

const chunks = new Map<string, ParallelStep<unknown, unknown>>();
const settings = new WeakMap<WorkContext, { runner: ChunkRunner; span: ProgressRange }>();
const WHOLE: ProgressRange = { from: 0, to: 1 };

/** Call at a module's top level, so that every worker knows the chunk by name. */
export function defineParallelStep<Input, Output>(
  name: string,
  run: ParallelStep<Input, Output>['run'],
): ParallelStep<Input, Output> {
  if (chunks.has(name)) throw new Error(`Two chunks are named ${name}.`);
  const chunk = { name, run };
  chunks.set(name, chunk);
  return chunk;
}

export function findParallelStep(name: string): ParallelStep<unknown, unknown> {
  const chunk = chunks.get(name);
  if (!chunk) throw new Error(`No chunk is named ${name}.`);
  return chunk;
}

export const runInTurn: ChunkRunner = async (chunk, items, progress) => {
  const outputs = [];
  for (const [index, { input, seed }] of items.entries()) {
    const context = createContext(seed, (fraction, label) => progress((index + fraction) / items.length, label));
    outputs.push(await chunk.run(input, context));
    progress((index + 1) / items.length);
  }
  return outputs;
};

/** With the seed alone, a context that is silent and runs its chunks one after another. */
export function createContext(
  seed: string,
  progress: ProgressListener = () => {},
  runner: ChunkRunner = runInTurn,
  span: ProgressRange = WHOLE,
): WorkContext {
  const context: WorkContext = {
    seed,
    progress,
    map: (chunk, inputs) =>
      runner(
        chunk,
        inputs.map((input, index) => ({ input, seed: `${seed}/${chunk.name}/${index}` })),
        progress,
        span,
      ),
  };
  settings.set(context, { runner, span });
  return context;
}

export function within({ from, to }: ProgressRange, fraction: number): number {
  return from + (to - from) * fraction;
}

/** One stage of the work: it has its own streams, and its progress fills the range [from, to] of its parent's. */
export function stageOf(context: WorkContext, name: string, from: number, to: number): WorkContext {
  const { runner, span = WHOLE } = settings.get(context) ?? {};
  const progress: ProgressListener = (fraction, label) => context.progress(within({ from, to }, fraction), label);
  return createContext(`${context.seed}/${name}`, progress, runner, { from: within(span, from), to: within(span, to) });
}
