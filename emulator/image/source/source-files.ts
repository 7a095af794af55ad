import type { AddressRange } from '../../mcu/chip.js';

export interface SourceFile {
  /** With `/` between its parts. It is absolute if the compiler recorded its folder so. */
  readonly path: string;
  /** As seen from the folder in which it was compiled. */
  readonly name: string;
}

export interface SourceLine {
  readonly file: SourceFile;
  readonly line: number;
}

/** Addresses from `start` up to, but not including, `end`. Line 0 marks code that belongs to no line. */
export interface LineRange extends SourceLine {
  readonly start: number;
  readonly end: number;
}

/** A function's own code, or one place where it was inlined. */
export interface SourceFunction {
  readonly name: string;
  readonly ranges: readonly AddressRange[];
  readonly declared: SourceLine | undefined;
  readonly inlined: { readonly caller: SourceFunction; readonly calledAt: SourceLine | undefined } | undefined;
}

/** What one format says, code that the linker dropped included. */
export interface DebugInfo {
  readonly sequences: readonly (readonly LineRange[])[];
  /** Each comes after the one that it was inlined into. */
  readonly functions: readonly SourceFunction[];
}

const ABSOLUTE = /^([a-z]:)?[/\\]/i;

/** Joins paths as a compiler on any system wrote them. */
export function joinPath(...paths: readonly string[]): string {
  const used = paths.slice(
    Math.max(
      0,
      paths.findLastIndex((path) => ABSOLUTE.test(path)),
    ),
  );
  const joined = used.filter((path) => path !== '').join('/');
  const root = ABSOLUTE.exec(joined)?.[0] ?? '';
  const parts: string[] = [];
  for (const part of joined.slice(root.length).split(/[/\\]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '' && part !== '.' && !(part === '..' && root !== '')) parts.push(part);
  }
  return root.replace('\\', '/') + parts.join('/');
}

export function sourceFile(compiledIn: string, ...name: readonly string[]): SourceFile {
  const path = joinPath(compiledIn, ...name);
  const prefix = `${joinPath(compiledIn)}/`;
  return { path, name: path.startsWith(prefix) ? path.slice(prefix.length) : joinPath(...name) };
}
