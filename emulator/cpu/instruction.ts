// A decoded instruction, as both engines read it. native/instruction.h describes the same layout.

export const enum Op {
  Undecoded,
  Mov,
  Add,
  Addc,
  Subc,
  Sub,
  Cmp,
  Dadd,
  Bit,
  Bic,
  Bis,
  Xor,
  And,
  Rrc,
  Swpb,
  Rra,
  Sxt,
  Push,
  Call,
  Reti,
  /** The source value is the number of registers, and the destination register is the first. */
  PushMany,
  PopMany,
  /** A jump's destination value is its distance in words, from its own address. */
  Jne,
  Jeq,
  Jnc,
  Jc,
  Jn,
  Jge,
  Jl,
  Jmp,
}

/** Absolute, symbolic and indirect operands all decode to Indexed, and PC as a source to Constant. */
export const enum Mode {
  Register,
  Constant,
  /** Wraps at 64 KiB while the register points below that (SLAU144 4.4.2). */
  Indexed,
  Increment,
  Status,
  /** SP as a destination, where bit 0 stays clear. */
  StackPointer,
  ProgramCounter,
  /** The 20-bit sum of the MSP430X's extended instructions. */
  IndexedWide,
}

export const enum Size {
  Word,
  Byte,
  /** 20 bits, kept in two words. */
  Address,
}

/** How an MSP430X register instruction repeats. It takes the place of the destination value. */
export const enum Repeat {
  /** The number of extra rounds, or the register that holds it. */
  Count = 0x0f,
  FromRegister = 0x10,
  ZeroCarry = 0x20,
  /** Each extra round takes a cycle. */
  Timed = 0x40,
}

export interface Operand {
  readonly mode: Mode;
  readonly register: number;
  readonly value: number;
}

export interface Instruction {
  readonly op: Op;
  readonly size: Size;
  readonly source: Operand;
  readonly destination: Operand;
  readonly words: number;
  readonly cycles: number;
  readonly repeat?: number;
}

/** The four 32-bit fields that an instruction takes in a program's table. */
export const enum Field {
  /** The engine's own 16 bits, then the cycles, then the words with the flags below. */
  Timing,
  /** The operation, both registers, then both modes with the size. */
  Shape,
  SourceValue,
  DestinationValue,
  Count,
}

export const enum Flag {
  /** The code may change, so its words are compared with memory each time that it runs. */
  Checked = 0x10 << 24,
  Repeated = 0x20 << 24,
  /** Each run is added to the program's counts. */
  Counted = 0x40 << 24,
  /** The engine returns after it. */
  Stops = 0x80 << 24,
}

export const MAX_INSTRUCTION_WORDS = 4;

/** Whether it calls, returns or otherwise writes PC. A jump is no branch. */
export function isBranch({ op, destination }: Instruction): boolean {
  if (op === Op.Call || op === Op.Reti) return true;
  return destination.mode === Mode.ProgramCounter && op !== Op.Cmp && op !== Op.Bit;
}

export function writeInstruction(table: Int32Array, address: number, instruction: Instruction, marks: number): void {
  const { op, size, source, destination, words, cycles, repeat } = instruction;
  const at = (address >> 1) * Field.Count;
  const flags = marks | (repeat === undefined ? 0 : Flag.Repeated);
  const modes = source.mode | (destination.mode << 3) | (size << 6);
  table[at + Field.Timing] = (cycles << 16) | (words << 24) | flags;
  table[at + Field.Shape] = op | (source.register << 8) | (destination.register << 16) | (modes << 24);
  table[at + Field.SourceValue] = source.value;
  table[at + Field.DestinationValue] = repeat ?? destination.value;
}

/** Undefined unless the instruction is decoded, and does not need the interpreter for its flags. */
export function readInstruction(table: Int32Array, address: number): Instruction | undefined {
  const at = (address >> 1) * Field.Count;
  if (at >= table.length) return undefined;
  const timing = table[at + Field.Timing];
  const shape = table[at + Field.Shape];
  const op: Op = shape & 0xff;
  if (op === Op.Undecoded || timing & (Flag.Checked | Flag.Repeated | Flag.Stops)) return undefined;
  return {
    op,
    size: shape >>> 30,
    source: { mode: (shape >> 24) & 7, register: (shape >> 8) & 15, value: table[at + Field.SourceValue] },
    destination: { mode: (shape >> 27) & 7, register: (shape >> 16) & 15, value: table[at + Field.DestinationValue] },
    words: (timing >> 24) & 7,
    cycles: (timing >> 16) & 0xff,
  };
}
