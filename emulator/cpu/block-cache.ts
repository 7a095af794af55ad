import { blockSource } from './block-source.js';
import { Field } from './instruction.js';
import type { Program } from './program.js';

export type Block = (slots: Int32Array, bytes: Uint8Array, words: Uint16Array, left: number) => number;

/** What the TypeScript engine keeps in its 16 bits of an instruction: its runs so far, or else one of these. */
export const enum Mark {
  Hot = 200,
  NoBlock = 201,
  FirstBlock = 202,
  Mask = 0xffff,
}

/** The blocks of one program. Code that changes loses its mark with its decoding, so a stale block is never reached. */
export class BlockCache {
  readonly blocks: Block[] = [];

  constructor(private readonly program: Program) {}

  /** Marks a hot instruction with the block that starts there, if there can be one. */
  translate(address: number): void {
    const { program, blocks } = this;
    const source = Mark.FirstBlock + blocks.length <= Mark.Mask ? blockSource(program, address) : undefined;
    const block = source === undefined ? undefined : compile(source, program);
    const at = (address >> 1) * Field.Count + Field.Timing;
    program.table[at] =
      (program.table[at] & ~Mark.Mask) | (block ? Mark.FirstBlock + blocks.push(block) - 1 : Mark.NoBlock);
  }
}

function compile(source: string, { hooks, counts }: Program): Block | undefined {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the text is ours, with only numbers from the image
    const make = new Function('h', 'c', `return (function (s, b, w, left) {\n${source}\n});`) as (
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
