import { InputError, messageOf } from '../../src-engine/core/errors.ts';
import type { Question } from '../../src-engine/core/errors.ts';

/** An error in a form that can cross processes. `input` is the user's to mend; `fault` is ours. */
export interface Failure {
  kind: 'input' | 'cancelled' | 'fault';
  problem: string;
  remedy: string;
  question?: Question;
}

export class CancelledError extends Error {
  constructor() {
    super('The job was cancelled.');
  }
}

export function toFailure(error: unknown): Failure {
  if (error instanceof InputError) {
    return { kind: 'input', problem: error.problem, remedy: error.remedy, question: error.question };
  }
  if (error instanceof CancelledError) return { kind: 'cancelled', problem: error.message, remedy: '' };
  if (process.env.VOLSCOPE_DEBUG) console.error(error);
  return {
    kind: 'fault',
    problem: messageOf(error),
    remedy: 'Earlier work is unharmed. Try again, and report it if it happens again.',
  };
}

export function fromFailure({ kind, problem, remedy, question }: Failure): Error {
  if (kind === 'input') return new InputError(problem, remedy, question);
  return kind === 'cancelled' ? new CancelledError() : new Error(problem);
}
