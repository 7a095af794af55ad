// Turns the runs of instructions into those of source lines, functions and branches.
import { Op } from '../../../emulator/cpu/instruction.js';
import { Count, type RunCounts } from '../../../emulator/cpu/run-counts.js';
import type { Code } from '../../../emulator/debug/code.js';
import type { SourceFile, SourceFunction, SourceLine } from '../../../emulator/image/source/source-files.js';
import type { SourceMap } from '../../../emulator/image/source/source-map.js';

export interface Branch {
  taken: number;
  notTaken: number;
}

export interface LineCoverage {
  runs: number;
  /** Its conditional jumps, in order of address. */
  readonly branches: Branch[];
}

export class FileCoverage {
  readonly lines = new Map<number, LineCoverage>();
  readonly functions = new Map<string, { readonly line: number; calls: number }>();

  addLine(line: number, { runs, branches }: LineCoverage): void {
    const total = this.lines.get(line) ?? { runs: 0, branches: [] };
    this.lines.set(line, total);
    total.runs += runs;
    for (const [index, { taken, notTaken }] of branches.entries()) {
      const branch = (total.branches[index] ??= { taken: 0, notTaken: 0 });
      branch.taken += taken;
      branch.notTaken += notTaken;
    }
  }

  addFunction(name: string, line: number, calls: number): void {
    const known = this.functions.get(name);
    if (known) known.calls += calls;
    else this.functions.set(name, { line, calls });
  }
}

/** The lines of one function, or of one place where it was inlined. Each has run as often as its busiest instruction. */
class Copy {
  readonly lines = new Map<string, SourceLine & LineCoverage>();

  ran({ file, line }: SourceLine, runs: number): LineCoverage {
    const key = `${line} ${file.path}`;
    const found = this.lines.get(key) ?? { file, line, runs, branches: [] };
    found.runs = Math.max(found.runs, runs);
    this.lines.set(key, found);
    return found;
  }
}

/** By the number of a word. */
function innermostFunctions({ functions }: SourceMap): (SourceFunction | undefined)[] {
  const owners: (SourceFunction | undefined)[] = [];
  for (const owner of functions) {
    for (const { start, end } of owner.ranges) for (let at = start; at < end; at += 2) owners[at >> 1] = owner;
  }
  return owners;
}

/** The runs of its first instruction that ran: a compiler may put a rare path of an inlined function first. */
function entriesOf({ ranges }: SourceFunction, counts: RunCounts): number {
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    for (let at = start; at < end; at += 2) if (counts.get(at, Count.Runs) > 0) return counts.get(at, Count.Runs);
  }
  return 0;
}

/** Adds what one image has run to the files that `coverageOf` gives. */
export function tally(
  map: SourceMap,
  code: Code,
  counts: RunCounts,
  coverageOf: (file: SourceFile) => FileCoverage,
): void {
  const owners = innermostFunctions(map);
  const copies = new Map<SourceFunction | undefined, Copy>();
  const copyOf = (owner: SourceFunction | undefined): Copy => {
    const copy = copies.get(owner) ?? new Copy();
    copies.set(owner, copy);
    return copy;
  };
  for (const range of map.lines.filter(({ line }) => line > 0)) {
    // Code that is meant for RAM may never have been copied there.
    copyOf(owners[range.start >> 1]).ran(range, 0);
    for (const [address, { op }] of code.sweep(range)) {
      const [runs, taken] = [counts.get(address, Count.Runs), counts.get(address, Count.Taken)];
      const { branches } = copyOf(owners[address >> 1]).ran(range, runs);
      if (op >= Op.Jne && op !== Op.Jmp) branches.push({ taken, notTaken: runs - taken });
    }
  }
  for (const each of map.functions) {
    const { name, declared, inlined } = each;
    const entries = entriesOf(each, counts);
    if (declared) coverageOf(declared.file).addFunction(name, declared.line, entries);
    if (inlined?.calledAt) copyOf(inlined.caller).ran(inlined.calledAt, entries);
  }
  for (const { lines } of copies.values()) {
    for (const found of lines.values()) coverageOf(found.file).addLine(found.line, found);
  }
}
