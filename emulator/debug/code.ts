import type { CycleTable } from '../cpu/cycles.js';
import { decode } from '../cpu/decode.js';
import { MAX_INSTRUCTION_WORDS, type Instruction } from '../cpu/instruction.js';
import { contains, storedAt, isFlash, type MemoryMap } from '../mcu/chip.js';

/** Reads a memory as instructions, without running them. */
export class Code {
  constructor(
    private readonly words: Uint16Array,
    private readonly map: MemoryMap,
    private readonly cycles: CycleTable,
  ) {}

  /** With no access to any peripheral. Past the end of memory it is 0. */
  word(address: number): number {
    return this.words[storedAt(this.map, address) >> 1] ?? 0;
  }

  isMemory(address: number): boolean {
    return isFlash(this.map, address) || contains(this.map.ram, storedAt(this.map, address));
  }

  /** Undefined where the CPU could run nothing. */
  at(address: number): Instruction | undefined {
    if (address & 1 || !this.isMemory(address)) return undefined;
    if (this.word(address) === 0xffff && this.word(address + 2) === 0xffff) return undefined;
    return decode((at) => this.word(at), address, this.cycles);
  }

  /**
   * Up to `count` instructions that end at `address`, the nearest first. Decoding starts well before them, since it
   * falls into step within a few words.
   */
  before(address: number, count: number): Instruction[] {
    for (let start = address - 2 * MAX_INSTRUCTION_WORDS * count; start < address; start += 2) {
      const found: Instruction[] = [];
      let at = start;
      for (let next = this.at(at); next && at < address; next = this.at(at)) {
        found.push(next);
        at += 2 * next.words;
      }
      if (at === address) return found.reverse().slice(0, count);
    }
    return [];
  }
}
