import { findRegion } from './block-region.js';
import { blockSource } from './block-source.js';
import type { Budget } from './budget.js';
import { compile } from './compile.js';
import { Field } from '../instruction.js';
import type { Program } from '../program.js';

/** What a block calls for an access that a peripheral hears of, with the budget brought up to date. */
export interface BlockHooks {
  readonly budget: Budget;
  loadHooked(address: number, isByte: boolean, pc: number): number;
  storeHooked(address: number, isByte: boolean, pc: number, value: number): void;
  /** For when no cycles are left. Returns how many the block may go on for, if any. */
  resume(left: number): number;
}

/** Returns PC. */
export type Block = (slots: Int32Array, bytes: Uint8Array, words: Uint16Array, at: number, hooks: BlockHooks) => number;

/** What the TypeScript engine keeps in its 16 bits of an instruction: its runs so far, or else one of these. */
export const enum Mark {
  NoBlock = 0x8000,
  FirstBlock,
  Mask = 0xffff,
}

/** Code that has run less often than this share of what starts a block is left out of it. */
const WARM_SHARE = 1 / 32;

/** The blocks of one program. Code that changes takes all marks with it, so a stale block is never reached. */
export class BlockCache {
  readonly blocks: Block[] = [];

  constructor(
    private readonly program: Program,
    readonly runsUntilHot: number,
  ) {}

  /** Marks a hot instruction with the block that starts there, if there can be one. */
  translate(address: number): void {
    const { program, blocks } = this;
    const warm = Math.floor(this.runsUntilHot * WARM_SHARE);
    const region = findRegion(program, address, (at) => this.markOf(at) >= warm);
    const isPossible = region.entries.size > 0 && Mark.FirstBlock + blocks.length <= Mark.Mask;
    const block =
      isPossible && compile<Block>(blockSource(program, region), { h: program.hooks, c: program.counts.halves });
    if (!block) return this.mark(address, Mark.NoBlock);
    // What lies inside a block gets one of its own only if it becomes hot again.
    for (const inside of region.instructions.keys()) this.mark(inside, warm);
    const number = blocks.push(block) - 1;
    for (const entry of region.entries) this.mark(entry, Mark.FirstBlock + number);
  }

  private markOf(address: number): number {
    return this.program.table[(address >> 1) * Field.Count + Field.Timing] & Mark.Mask;
  }

  private mark(address: number, mark: number): void {
    const { table } = this.program;
    const at = (address >> 1) * Field.Count + Field.Timing;
    if ((table[at] & Mark.Mask) < Mark.NoBlock) table[at] = (table[at] & ~Mark.Mask) | mark;
  }
}
