// The buffer that an engine and the peripherals share. native/machine.h describes the same layout.

export const enum Register {
  Pc = 0,
  Sp = 1,
  Sr = 2,
  /** Always holds 0, so an absolute address is an index on it. */
  Zero = 3,
}

/** Bits of the status register (SLAU049 3.2.3). */
export const enum Status {
  C = 0x001,
  Z = 0x002,
  N = 0x004,
  Gie = 0x008,
  CpuOff = 0x010,
  OscOff = 0x020,
  Scg0 = 0x040,
  Scg1 = 0x080,
  V = 0x100,
  LowPower = CpuOff | OscOff | Scg0 | Scg1,
  Control = Gie | LowPower,
}

/** 32-bit fields. The registers come first; SR's slot holds only its control bits. */
export const enum Slot {
  /** The last result, sign-extended: N is its sign, and Z says that its low 20 bits are 0. */
  Result = 17,
  Carry = 18,
  Overflow = 19,
  /** A bit for each interrupt vector that is requested. */
  Pending = 20,
  /** Set by an engine that stopped because the instruction at PC is not decoded. */
  Undecoded = 21,
  AccessCount = 22,
  MultiplierMode = 23,
  /** An engine starts no instruction once it has used this many cycles. */
  Budget = 24,
  MirrorOffset = 25,
  /** A bit for each reflex that has acted and has a follower. */
  ReflexesRun = 26,
  /** Whether the run may yet be taken back. */
  IsSpeculating = 27,
  /** The last call, return or other write to PC, jumps aside. For an interrupt, its vector's address plus 1. */
  BranchedFrom = 28,
  BranchedTo = 29,
  NoteCount = 30,
  /** A bit for each. */
  ArmedComparators = 31,
  /** An engine returns after a push or a call that leaves SP below this, or a write to SP that leaves the window. */
  StackLow = 78,
  StackHigh = 79,
  /** Then it sets this to the address of that instruction, plus 1. */
  StackMovedBy = 80,
  /** Whether the engine may skip the rounds of a loop that it can work out. */
  SkipsLoops = 81,
  /** Whether it may translate hot code to the host's. */
  TranslatesBlocks = 82,
  /** Set by an engine that returned after an instruction with Flag.Stops. */
  StoppedAtBranch = 83,
  /** Set by an engine that returned because it could not act on a comparator. */
  Refused = 84,
  PowerChangeCount = 85,
  /**
   * The cycles of an interrupt's entry. Unless this is 0, an engine may itself sleep, and enter the vectors that have a
   * reflex.
   */
  InterruptCycles = 86,
  VectorCount = 87,
}

/** 64-bit fields, which hold integers up to 2^53. */
export const enum Wide {
  Cycles = 16,
  /** The cycle count just after the last EINT. The next instruction runs before any interrupt. */
  EnabledAt = 17,
  Counters = 18,
  /** The earliest of the armed comparators. */
  NextDue = 38,
  /** For each counter, when the engine last acted on one of its comparators. */
  ComparedAt = 44,
}

/**
 * A free-running counter. Its position is (Start + floor(((cycles - Base) * Rate + Phase) / Divisor)) mod Period,
 * and a position above Top reads as Period - position.
 */
export const enum Counter {
  Base,
  Rate,
  Phase,
  Divisor,
  Start,
  Period,
  Top,
  /** Set it to 0 with any change to the others. The native engine keeps what it derives from them here and after. */
  Derived,
  Fields = 10,
}

/** An entry in the log of accesses that a peripheral must hear about. */
export const enum Access {
  /** The address, with the flags below. */
  Target,
  Value,
  /** The address of the instruction. */
  Pc,
  Fields = 4,
  IsWrite = 1 << 20,
  IsByte = 1 << 21,
}

/** What is special about an address. It is settled before anything runs, unless the address has Varies. */
export const enum Hook {
  /** The engine logs the read, finishes the instruction and returns. */
  Read = 0x01,
  /** As Read, and the engine does not store the value. */
  Write = 0x02,
  Counter0 = 0x04,
  Counter1 = 0x08,
  Multiplier = 0x10,
  /** Stands for the address that lies Slot.MirrorOffset higher. */
  Mirror = 0x20,
  Varies = 0x40,
  OnLoad = Read | Counter0 | Counter1 | Mirror,
  OnStore = Write | Multiplier | Mirror,
}

/** Offsets in bytes. */
export const enum Layout {
  Comparators = 368,
  Accesses = 624,
  /** For each Trigger, the first step of its reflex, in 16 bits. */
  ReflexTriggers = 1264,
  ReflexSteps = 3392,
  Notes = 7488,
  /** For each interrupt and change of mode that the engine made: its cycle, plus SR's low-power bits / 256. */
  PowerChanges = 8000,
  /** For each page of the first 64 KiB, whether its RAM may have changed since the native engine last copied it. */
  ChangedPages = 10048,
  Cells = 10304,
  Memory = 10496,
}

/** Peripherals' registers lie below this address. */
export const IO_END = 0x200;
export const PAGE_BITS = 8;
export const MAX_BUDGET = 1 << 24;
export const MAX_POWER_CHANGES = 256;

const NEGATIVE = 0x80000000 | 0;

export class CpuState {
  readonly buffer: ArrayBuffer;
  readonly slots: Int32Array;
  readonly wide: Float64Array;
  readonly bytes: Uint8Array;
  readonly words: Uint16Array;

  constructor(memorySize: number) {
    this.buffer = new ArrayBuffer(Layout.Memory + memorySize);
    this.slots = new Int32Array(this.buffer, 0, Layout.Memory / 4);
    this.wide = new Float64Array(this.buffer, 0, Layout.Memory / 8);
    this.bytes = new Uint8Array(this.buffer, Layout.Memory);
    this.words = new Uint16Array(this.buffer, Layout.Memory);
    this.wide[Wide.EnabledAt] = -1;
    this.slots[Slot.StackHigh] = 0xfffff;
    this.wide[Wide.NextDue] = Infinity;
    this.status = 0;
  }

  /** Call after any write to RAM but an engine's own. */
  markChanged(start: number, length: number): void {
    for (let page = start >> PAGE_BITS; page << PAGE_BITS < Math.min(start + length, 0x10000); page++) {
      this.slots[(Layout.ChangedPages + page) >> 2] |= 1 << (8 * (page & 3));
    }
  }

  get cycles(): number {
    return this.wide[Wide.Cycles];
  }

  set cycles(cycles: number) {
    this.wide[Wide.Cycles] = cycles;
  }

  get status(): number {
    const { slots } = this;
    const result = slots[Slot.Result];
    return (
      slots[Register.Sr] |
      slots[Slot.Carry] |
      ((result & 0xfffff) === 0 ? Status.Z : 0) |
      (result < 0 ? Status.N : 0) |
      (slots[Slot.Overflow] !== 0 ? Status.V : 0)
    );
  }

  set status(value: number) {
    const { slots } = this;
    slots[Register.Sr] = value & Status.Control;
    slots[Slot.Carry] = value & Status.C;
    slots[Slot.Result] = (value & Status.N ? NEGATIVE : 0) | (value & Status.Z ? 0 : 1);
    slots[Slot.Overflow] = value & Status.V ? 1 : 0;
  }
}
