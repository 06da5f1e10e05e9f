import { InputError } from '../core/errors.ts';

// Arithmetic that a user types. The text is parsed into closures over a fixed list of names and functions, and is never
// run as code. JavaScript's expression parsers were passed over because they read -x^2 as (-x)^2 or refuse it.

/** Takes the variables' values, in the order of their names. */
export type Formula = (values: Float64Array) => number;

const FUNCTIONS = new Map<string, (...values: number[]) => number>([
  ['abs', Math.abs],
  ['sign', Math.sign],
  ['sqrt', Math.sqrt],
  ['exp', Math.exp],
  ['ln', Math.log],
  ['log', Math.log],
  ['sin', Math.sin],
  ['cos', Math.cos],
  ['tanh', Math.tanh],
  ['min', Math.min],
  ['max', Math.max],
  ['pow', Math.pow],
]);

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z_]\w*|\*\*|\S/giu;
const SPELLINGS = new Map([
  ['**', '^'],
  ['−', '-'],
  ['×', '*'],
  ['·', '*'],
]);

/** Recursive descent. From the loosest binding to the tightest: + and -, * and /, a sign, then ^ from the right. */
class Parser {
  private readonly tokens: { text: string; index: number }[];
  private readonly variables: string[];
  private readonly subject: string;
  private position = 0;

  constructor(text: string, variables: string[], subject: string) {
    this.tokens = Array.from(text.matchAll(TOKEN), ({ 0: token, index }) => ({
      text: SPELLINGS.get(token) ?? token,
      index,
    }));
    this.variables = variables;
    this.subject = subject;
  }

  rows(): Formula[][] {
    const rows = [this.list()];
    while (this.accept(';')) rows.push(this.list());
    if (this.position < this.tokens.length)
      this.fail('an operator', 'Write every product with *, and pair the brackets.');
    return rows;
  }

  private accept(text: string): boolean {
    if (this.tokens.at(this.position)?.text !== text) return false;
    this.position++;
    return true;
  }

  private fail(expected: string, remedy: string): never {
    const token = this.tokens.at(this.position);
    const found = token ? `has "${token.text}" at character ${token.index + 1},` : 'ends';
    throw new InputError(`${this.subject} ${found} where ${expected} should be.`, remedy);
  }

  private list(): Formula[] {
    const items = [this.sum()];
    while (this.accept(',')) items.push(this.sum());
    return items;
  }

  private sum(left = this.product()): Formula {
    const sign = this.accept('+') ? 1 : this.accept('-') ? -1 : 0;
    if (sign === 0) return left;
    const right = this.product();
    return this.sum((values) => left(values) + sign * right(values));
  }

  private product(left = this.signed()): Formula {
    const divides = this.accept('/');
    if (!divides && !this.accept('*')) return left;
    const right = this.signed();
    return this.product(divides ? (values) => left(values) / right(values) : (values) => left(values) * right(values));
  }

  private signed(): Formula {
    if (this.accept('+')) return this.signed();
    if (!this.accept('-')) return this.power();
    const operand = this.signed();
    return (values) => -operand(values);
  }

  private power(): Formula {
    const base = this.operand();
    if (!this.accept('^')) return base;
    const exponent = this.signed();
    return (values) => base(values) ** exponent(values);
  }

  private closed<Inner>(inner: Inner): Inner {
    return this.accept(')') ? inner : this.fail('")"', 'Close every bracket, and write every product with *.');
  }

  private operand(): Formula {
    if (this.accept('(')) return this.closed(this.sum());
    const text = this.tokens.at(this.position)?.text ?? '';
    if (!/^(\w|\.\d)/.test(text)) this.fail('a number or a name', 'Use numbers, names, brackets and + - * / ^.');
    this.position++;
    const name = text.toLowerCase();
    const constant = name === 'pi' ? Math.PI : /^[\d.]/.test(text) ? Number(text) : undefined;
    if (constant !== undefined) return () => constant;
    const index = this.variables.findIndex((variable) => variable.toLowerCase() === name);
    return index >= 0 ? (values) => values[index] : this.call(text);
  }

  private call(name: string): Formula {
    const apply = FUNCTIONS.get(name.toLowerCase());
    if (!apply) {
      throw new InputError(
        `${this.subject} uses "${name}", which has no meaning there.`,
        `Use the names ${this.variables.join(', ')} and pi, and the functions ${[...FUNCTIONS.keys()].join(', ')}.`,
      );
    }
    if (!this.accept('(')) this.fail('"("', `Put the argument of ${name} in brackets.`);
    const operands = this.closed(this.list());
    if (operands.length !== apply.length) {
      throw new InputError(
        `${this.subject} gives ${name} the wrong number of arguments.`,
        apply.length === 1
          ? 'Give it one, and write decimals with a point.'
          : 'Give it two, with a comma between them.',
      );
    }
    const [first, second] = operands;
    return second ? (values) => apply(first(values), second(values)) : (values) => apply(first(values));
  }
}

/**
 * Formulas in rows, with semicolons between rows and commas within them. Names match in either case. `subject` starts
 * the sentence of an error, as in "The drift formula".
 */
export function parseFormulaRows(text: string, variables: string[], subject: string): Formula[][] {
  return new Parser(text, variables, subject).rows();
}

export function parseFormula(text: string, variables: string[], subject: string): Formula {
  const formulas = parseFormulaRows(text, variables, subject).flat();
  if (formulas.length === 1) return formulas[0];
  throw new InputError(
    `${subject} is a list of ${formulas.length} formulas.`,
    'Give one, and write decimals with a point.',
  );
}
