import ts from 'typescript';
import { Classes } from './classes.js';
import { WHOLE, type Operand, type Rep } from './operand.js';
import { Unsupported, type Source } from './source.js';
import type { Variables } from './variables.js';

/** As native/runtime/objects.h has them. */
export const MAX_ARGUMENTS = 5;
const MAX_NAMES = 512;
const MAX_PROPERTIES = 32;

export const VIEWS = ['Uint8Array', 'Uint16Array', 'Uint32Array', 'Int32Array', 'Float64Array'];
const STANDARD_REPS: Readonly<Record<string, Rep | undefined>> = {
  ...Object.fromEntries(VIEWS.map((view) => [view, `${view}*`])),
  ArrayBuffer: 'Buffer*',
  Map: 'Table*',
  Set: 'Table*',
};

/** What one pass over the program leaves for the next. Passes go on until one adds nothing. */
export class Findings {
  /** The numbers that may be other than whole. Any other variable, field, parameter or result is an integer. */
  readonly fractional = new Set<ts.Node>();
  /** Those that have instances. */
  readonly classes: ts.ClassDeclaration[] = [];
  /** The same, under each class that they are or extend. */
  readonly instantiated = new Map<ts.ClassDeclaration, ts.ClassDeclaration[]>();

  get size(): number {
    return this.fractional.size + this.classes.length;
  }
}

/** Gives each key a number, in the order in which they come. */
export class Numbering<Key> extends Map<Key, number> {
  of(key: Key): number {
    if (!this.has(key)) this.set(key, this.size);
    return this.get(key) ?? 0;
  }
}

export interface Definition {
  readonly head: string;
  readonly lines: readonly string[];
}

/** One pass: all the C++ that is reached from the root. */
export class Unit {
  readonly classes: Classes;
  readonly names = new Numbering<string>();
  readonly texts = new Numbering<string>();
  /** By their names' numbers, joined. */
  readonly shapes = new Numbering<string>();
  readonly globals = new Numbering<ts.Node>();
  readonly definitions: Definition[] = [];
  /** Those of which some code is compiled. */
  readonly files = new Set<ts.SourceFile>();
  /** A mistake, unless a later pass finds more. */
  doubt: Unsupported | undefined = undefined;
  private readonly identifiers = new Numbering<ts.Node>();
  private readonly requested = new Set<string>();
  private readonly waiting: (() => Definition)[] = [];

  constructor(
    readonly source: Source,
    readonly variables: Variables,
    readonly findings: Findings,
  ) {
    this.classes = new Classes(this);
  }

  /** A C++ name for a declaration. */
  identifier(node: ts.Node, hint: string): string {
    return `${hint.replace(/\W/g, '')}_${this.identifiers.of(node)}`;
  }

  /** The number of a property's name. */
  name(text: string, where: ts.Node): string {
    if (this.names.of(text) >= MAX_NAMES) throw new Unsupported(where, `more than ${MAX_NAMES} names of properties`);
    return `${this.names.of(text)} /* ${text} */`;
  }

  shape(names: readonly string[], where: ts.Node): string {
    if (names.length > MAX_PROPERTIES) throw new Unsupported(where, `more than ${MAX_PROPERTIES} properties`);
    return `shape${this.shapes.of(names.map((name) => this.name(name, where)).join(', '))}`;
  }

  /** Has a function defined once, later, and returns its name. */
  request(name: string, define: () => Definition): string {
    if (!this.requested.has(name)) this.waiting.push(define);
    this.requested.add(name);
    return name;
  }

  defineRequested(): void {
    for (let define = this.waiting.shift(); define; define = this.waiting.shift()) this.definitions.push(define());
  }

  /** Any number is a double, unless it is an enum's. */
  repOf(type: ts.Type): Rep {
    const { checker } = this.source;
    if (type.flags & (ts.TypeFlags.Void | ts.TypeFlags.Never)) return 'void';
    const parts = type.isUnion() ? type.types : [type];
    const areAll = (flags: ts.TypeFlags): boolean => parts.every((part) => part.flags & flags);
    if (areAll(ts.TypeFlags.EnumLike)) return WHOLE;
    if (areAll(ts.TypeFlags.NumberLike)) return 'double';
    if (areAll(ts.TypeFlags.BooleanLike)) return 'bool';
    const objects = parts.filter((part) => !(part.flags & ts.TypeFlags.Undefined));
    const reps = new Set(objects.map((part) => this.repOfObject(checker.getBaseConstraintOfType(part) ?? part)));
    return reps.size === 1 ? [...reps][0] : 'Value';
  }

  /** Whether it may be a string, a number, a function, or an object of which the runtime has its own kind. */
  mayBeBuiltIn(type: ts.Type): boolean {
    const bound = this.source.checker.getBaseConstraintOfType(type) ?? type;
    const primitives = ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike;
    return (bound.isUnion() ? bound.types : [bound]).some(
      (part) =>
        part.flags & primitives ||
        this.isPlainFunction(part) ||
        (this.repOfObject(part) !== 'Value' && !this.classes.of(part)),
    );
  }

  /** For a variable, a field, a parameter or a function's result. */
  repOfStorage(owner: ts.Node, type: ts.Type): Rep {
    const rep = this.repOf(type);
    return rep === 'double' && !this.findings.fractional.has(owner) ? WHOLE : rep;
  }

  /** Call for each value that goes into one of those. */
  noteStored(owner: ts.Node, type: ts.Type, { rep }: Operand): void {
    if (rep !== WHOLE && this.repOf(type) === 'double') this.findings.fractional.add(owner);
  }

  private isPlainFunction(type: ts.Type): boolean {
    return type.getCallSignatures().length > 0 && this.source.standardNameOf(type) === undefined;
  }

  private repOfObject(type: ts.Type): Rep {
    const { source } = this;
    if (source.checker.isArrayType(type) || source.checker.isTupleType(type)) return 'Array*';
    const compiled = this.classes.of(type);
    return compiled ? this.classes.repOf(compiled) : (STANDARD_REPS[source.standardNameOf(type) ?? ''] ?? 'Value');
  }
}
