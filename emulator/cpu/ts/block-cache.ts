import { blockSource } from './block-source.js';
import type { Budget } from './budget.js';
import { Field } from '../instruction.js';
import type { Program } from '../program.js';

/** What a block calls for an access that a peripheral hears of, with the budget brought up to date. */
export interface BlockHooks {
  readonly budget: Budget;
  loadHooked(address: number, isByte: boolean, pc: number): number;
  storeHooked(address: number, isByte: boolean, pc: number, value: number): void;
}

export type Block = (
  slots: Int32Array,
  bytes: Uint8Array,
  words: Uint16Array,
  at: number,
  left: number,
  hooks: BlockHooks,
) => number;

/** What the TypeScript engine keeps in its 16 bits of an instruction: its runs so far, or else one of these. */
export const enum Mark {
  NoBlock = 0x8000,
  FirstBlock,
  Mask = 0xffff,
}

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
    const source = Mark.FirstBlock + blocks.length <= Mark.Mask ? blockSource(program, address) : undefined;
    const block = source && compile(source.body, program);
    if (!source || !block) return this.mark(address, Mark.NoBlock);
    // What lies inside a block gets one of its own only if it becomes hot again.
    for (const inside of source.covered) this.mark(inside, 0);
    const number = blocks.push(block) - 1;
    for (const start of source.starts) this.mark(start, Mark.FirstBlock + number);
  }

  private mark(address: number, mark: number): void {
    const { table } = this.program;
    const at = (address >> 1) * Field.Count + Field.Timing;
    if ((table[at] & Mark.Mask) < Mark.NoBlock) table[at] = (table[at] & ~Mark.Mask) | mark;
  }
}

function compile(source: string, { hooks, counts }: Program): Block | undefined {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the text is ours, with only numbers from the image
    const make = new Function('h', 'c', `return (function (s, b, w, at, left, m) {\n${source}\n});`) as (
      hooks: Uint8Array,
      counts: Uint32Array,
    ) => Block;
    return make(hooks, counts.halves);
  } catch (error) {
    // A host that forbids making code leaves everything to the interpreter.
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}
