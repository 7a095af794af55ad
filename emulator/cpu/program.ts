import { Field, Flag, isBranch, MAX_INSTRUCTION_WORDS, writeInstruction, type Instruction } from './instruction.js';
import { RunCounts } from './run-counts.js';
import { IO_END } from './state.js';

/** A jump reaches 512 words either way, and must land in the table even from the ends of memory. */
export const TABLE_MARGIN_WORDS = 520;

/**
 * What all motes that run one image have in common: its decoded instructions and its special addresses.
 * Instructions are decoded when they first run.
 */
export class Program {
  /** The table with its margins, which stay undecoded. */
  readonly buffer: ArrayBuffer;
  readonly table: Int32Array;
  /** The words from which each checked instruction was decoded. */
  readonly sources: Uint16Array;
  /** Hook bits for each address. */
  readonly hooks: Uint8Array;
  /** For each peripheral address, how many motes want its reads logged for now. */
  readonly readDemand = new Uint32Array(IO_END);
  readonly counts: RunCounts;
  private counting = false;
  private stopsAtBranches = false;
  /** For each word, whether some mote has changed it from the image. */
  private readonly rewritten: Uint8Array;

  constructor(readonly memorySize: number) {
    const words = memorySize / 2;
    const entryBytes = Field.Count * 4;
    this.buffer = new ArrayBuffer((words + 2 * TABLE_MARGIN_WORDS) * entryBytes);
    this.table = new Int32Array(this.buffer, TABLE_MARGIN_WORDS * entryBytes, words * Field.Count);
    this.sources = new Uint16Array(words * MAX_INSTRUCTION_WORDS);
    this.hooks = new Uint8Array(memorySize);
    this.rewritten = new Uint8Array(words);
    this.counts = new RunCounts(memorySize);
  }

  get isCounting(): boolean {
    return this.counting;
  }

  /** Has every instruction counted from now on. All are decoded afresh, which drops what was translated. */
  startCounting(): void {
    this.counting = true;
    this.table.fill(0);
  }

  /** Has the engine return after every branch from now on, for a tracer that follows calls. */
  stopAtBranches(): void {
    this.stopsAtBranches = true;
    this.table.fill(0);
  }

  has(address: number): boolean {
    return (this.table[(address >> 1) * Field.Count + Field.Shape] & 0xff) !== 0;
  }

  /** Keeps an instruction. It is `constant` if it lies in flash. */
  add(address: number, instruction: Instruction, source: Uint16Array, constant: boolean): void {
    const first = address >> 1;
    let checked = !constant;
    for (let i = 0; i < instruction.words; i++) checked ||= this.rewritten[first + i] === 1;
    if (checked) this.sources.set(source, first * MAX_INSTRUCTION_WORDS);
    const stops = this.stopsAtBranches && isBranch(instruction) ? Flag.Stops : 0;
    writeInstruction(
      this.table,
      address,
      instruction,
      (checked ? Flag.Checked : 0) | (this.counting ? Flag.Counted : 0) | stops,
    );
  }

  /** Says that flash now differs between motes, or over time, so code there must be checked from now on. */
  markRewritten(address: number, length: number): void {
    const first = address >> 1;
    const end = (address + length + 1) >> 1;
    if (!this.rewritten.subarray(first, end).includes(0)) return;
    this.rewritten.fill(1, first, end);
    for (let word = Math.max(0, first - MAX_INSTRUCTION_WORDS + 1); word < end; word++) {
      const timing = this.table[word * Field.Count + Field.Timing];
      const reachesIn = this.has(2 * word) && word + ((timing >> 24) & 7) > first;
      // Translated blocks are joined to each other, so they can only be dropped all together.
      if (reachesIn && !(timing & Flag.Checked)) this.table.fill(0);
    }
  }
}
