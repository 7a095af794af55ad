import type { CycleTable } from '../cpu/cycles.js';
import { decode } from '../cpu/decode.js';
import { MSP430X_CYCLES } from '../cpu/extended-cycles.js';
import { MAX_INSTRUCTION_WORDS, Mode, Op, Size, type Instruction } from '../cpu/instruction.js';
import { Register } from '../cpu/state.js';
import { contains, storedAt, isFlash, type AddressRange, type MemoryMap } from '../mcu/chip.js';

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

  /** Whether an MSP430X has the instruction here, and this CPU has not. */
  needsMsp430x(address: number): boolean {
    const decodes = (cycles: CycleTable): boolean => decode((at) => this.word(at), address, cycles) !== undefined;
    return !decodes(this.cycles) && decodes(MSP430X_CYCLES);
  }

  /** Each instruction of a stretch of code, in order. A word that is none is passed over. */
  sweep({ start, end }: AddressRange): [number, Instruction][] {
    const found: [number, Instruction][] = [];
    for (let address = start; address < end;) {
      const instruction = this.at(address);
      if (instruction) found.push([address, instruction]);
      address += 2 * (instruction?.words ?? 1);
    }
    return found;
  }

  /** The address of the call, of this size, that returns to `address`. */
  callBefore(address: number, size: Size): number | undefined {
    return [address - 4, address - 2].find((start) => {
      const instruction = this.at(start);
      return instruction?.op === Op.Call && instruction.size === size && start + 2 * instruction.words === address;
    });
  }

  /**
   * Up to `count` instructions that end at `address`, the nearest first. Decoding starts well before them, since it
   * falls into step within a few words.
   */
  before(address: number, count: number): Instruction[] {
    for (let start = address - 2 * MAX_INSTRUCTION_WORDS * count; start < address; start += 2) {
      let found: Instruction[] = [];
      let at = start;
      for (let next = this.at(at); next && at < address; next = this.at(at)) {
        found = [next, ...found];
        at += 2 * next.words;
      }
      if (at === address) return found.slice(0, count);
    }
    return [];
  }
}

/** RET, RETA or RETI. */
export function isReturn({ op, source, destination }: Instruction): boolean {
  const pops = source.mode === Mode.Increment && source.register === Register.Sp;
  return op === Op.Reti || (op === Op.Mov && pops && destination.mode === Mode.ProgramCounter);
}

/** What an instruction that pushes or pops moves SP by. */
export function stackBytes({ op, size, source }: Instruction): number {
  return (size === Size.Address ? 4 : 2) * (op === Op.PushMany || op === Op.PopMany ? source.value : 1);
}
