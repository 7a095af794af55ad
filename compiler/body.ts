import ts from 'typescript';
import { as, commonRep, convert, UNDEFINED, type Operand, type Rep } from './operand.js';
import type { Source } from './source.js';
import type { Unit } from './unit.js';

export interface Branch {
  /** C++ with no effect. The last branch needs none. */
  readonly when?: string;
  value(): Operand;
}

/**
 * The statements of one C++ function. Whatever has an effect, or reads what may change, gets a statement of its own,
 * since C++ would not keep JavaScript's order within an expression.
 */
export class Body {
  readonly source: Source;
  /** Where `continue` goes, innermost last. */
  readonly loopEnds: string[] = [];
  /** Where the optional chain that is being written goes if a link is undefined. */
  chainEnd: string | undefined = undefined;
  /** The shared variables that have their box. */
  readonly boxed = new Set<ts.Node>();
  lines: string[] = [];
  private labels = 0;
  /** The outermost of those that are being written, and what is worked out before it. */
  private loop: { readonly node: ts.Node; readonly invariants: Map<string, string> } | undefined = undefined;

  constructor(
    readonly unit: Unit,
    /** Writes a `return`. */
    readonly leave: (body: Body, result: Operand) => void,
  ) {
    this.source = unit.source;
  }

  add(...lines: string[]): void {
    this.lines.push(...lines);
  }

  label(hint: string): string {
    return `${hint}${this.labels++}`;
  }

  /** Works out `code` now. */
  evaluate(code: string, rep: Rep): Operand {
    if (rep === 'void') {
      this.add(`${code};`);
      return UNDEFINED;
    }
    const name = this.label('t');
    this.add(`${rep} ${name} = ${code};`);
    return { code: name, rep };
  }

  /** Returns the lines that `write` adds, in place of adding them. */
  apart<Result>(write: () => Result): { lines: string[]; result: Result } {
    const outer = this.lines;
    this.lines = [];
    const result = write();
    const lines = this.lines.map((line) => `  ${line}`);
    this.lines = outer;
    return { lines, result };
  }

  block(head: string, write: () => void): void {
    this.add(`${head} {`.trim(), ...this.apart(write).lines, '}');
  }

  /** Writes a loop. */
  withInvariants(node: ts.Node, write: () => void): void {
    if (this.loop) return this.block('', write);
    const { invariants } = (this.loop = { node, invariants: new Map<string, string>() });
    const { lines } = this.apart(write);
    this.loop = undefined;
    this.add('{', ...[...invariants].map(([code, name]) => `  auto ${name} = ${code};`), ...lines, '}');
  }

  isBeforeLoop(node: ts.Node): boolean {
    return this.loop !== undefined && node.end <= this.loop.node.pos;
  }

  /**
   * Works out code with a fixed value before the loop, if there is one. The C++ compiler cannot, since to it a store in
   * a typed array may change anything.
   */
  invariant(code: string): string | undefined {
    const invariants = this.loop?.invariants;
    if (invariants && !invariants.has(code)) invariants.set(code, this.label('invariant'));
    return invariants?.get(code);
  }

  /** The value of the first branch whose condition holds. */
  choose(branches: readonly Branch[]): Operand {
    if (branches.length === 1) return branches[0].value();
    const written = branches.map((branch) => this.apart(() => branch.value()));
    const hasValue = written.some(({ result }) => result !== UNDEFINED);
    const rep = commonRep(written.map(({ result }) => result));
    const chosen = hasValue ? this.evaluate('{}', rep) : UNDEFINED;
    for (const [index, { lines, result }] of written.entries()) {
      const test = index === branches.length - 1 ? '' : `if (${branches[index].when}) `;
      this.add(`${index === 0 ? '' : '} else '}${test}{`, ...lines);
      if (hasValue) this.add(`  ${chosen.code} = ${convert(result, rep)};`);
    }
    this.add('}');
    return chosen;
  }

  /** The code to store in a variable, a field, a parameter or a result. */
  stored(owner: ts.Node, type: ts.Type, value: Operand): Operand {
    this.unit.noteStored(owner, type, value);
    return as(value, this.unit.repOfStorage(owner, type));
  }
}
