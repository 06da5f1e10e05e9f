import { InputError, messageOf, type Question } from '../../core/errors.ts';
import { type ParallelStep, stageOf, type WorkContext } from '../../core/work.ts';

/** The most symbols that one command takes. */
export const MOST_SYMBOLS = 5000;

/** A symbol that could not be read or forecast. It stops nothing. */
export interface SymbolFailure {
  symbol: string;
  message: string;
  question?: Question;
}

export function checkSymbolCount(count: number): void {
  if (count <= MOST_SYMBOLS) return;
  throw new InputError(
    `There are ${count} symbols, and ${MOST_SYMBOLS} is the limit.`,
    'Split them into several lists.',
  );
}

/** What `work` gives, or why it could not. */
export async function orFailure<Value>(
  symbol: string,
  work: () => Value | Promise<Value>,
): Promise<Value | SymbolFailure> {
  try {
    return await work();
  } catch (error) {
    return { symbol, message: messageOf(error), ...(error instanceof InputError && { question: error.question }) };
  }
}

export function isFailure(outcome: object): outcome is SymbolFailure {
  return 'message' in outcome;
}

const BATCH_SIZE = 12;

/**
 * Runs `step` on each item. Inputs are made and outputs taken a batch at a time, in order, which bounds what is being
 * copied between processes. The next batch is handed out early, so that no worker waits for the end of one.
 */
export async function mapInBatches<Item, Input, Output>(
  context: WorkContext,
  step: ParallelStep<Input, Output>,
  items: Item[],
  inputsOf: (batch: Item[]) => Input[],
  take: (outputs: Output[], items: Item[]) => void,
): Promise<void> {
  const start = (first: number): Promise<Output[]> | undefined => {
    if (first >= items.length) return undefined;
    const end = Math.min(items.length, first + BATCH_SIZE);
    const stage = stageOf(context, `batch/${first}`, first / items.length, end / items.length);
    const running = stage.map(step, inputsOf(items.slice(first, end)));
    // It is awaited in its turn, but may fail before that.
    running.catch(() => {});
    return running;
  };
  for (let first = 0, running = start(0); running; first += BATCH_SIZE) {
    const next = start(first + BATCH_SIZE);
    take(await running, items.slice(first, first + BATCH_SIZE));
    running = next;
  }
}
