/** A reading that only the user can settle, such as the order of day and month. */
export interface Question {
  /** The input field that answers it, such as `dateOrder`. */
  field: string;
  choices: { value: string; label: string }[];
}

/** A failure that the user can mend. Anything else that is thrown is a fault of ours. */
export class InputError extends Error {
  /** What is wrong and where, as a full sentence. */
  readonly problem: string;
  /** What to do about it, as a full sentence that suits the window and the command line alike. */
  readonly remedy: string;
  readonly question: Question | undefined;

  constructor(problem: string, remedy: string, question?: Question) {
    super(`${problem} ${remedy}`);
    this.name = 'InputError';
    this.problem = problem;
    this.remedy = remedy;
    this.question = question;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
