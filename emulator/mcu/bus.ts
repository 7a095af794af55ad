import { HookedMemory } from '../cpu/hooked-memory.js';
import { Multiplier, writeMultiplier } from '../cpu/multiplier.js';
import type { Program } from '../cpu/program.js';
import { Access, Hook, IO_END, Layout, Register, Slot, Wide, Counter, type CpuState } from '../cpu/state.js';
import { hex, NO_ACCESS, type Diagnostics } from '../diagnostics.js';
import { contains, isFlash, type MemoryMap } from './chip.js';

const enum Io {
  /** P3IN. Most addresses below it are vacant. */
  FirstPort = 0x18,
  /** Below this, registers are a byte wide (SLAU049 1.4.3). */
  FirstWord = 0x100,
}

export interface RegisterHandlers {
  /** Takes the place of the store, so it keeps whatever should be read back. */
  readonly write?: ((value: number) => void) | 'readOnly';
  readonly afterRead?: () => void;
  /** Reads as the engine's counter of this number. */
  readonly counter?: number;
}

export type MemoryWriteHandler = (address: number, value: number, isByte: boolean) => void;

/** Marks a fresh program's addresses: all that is not RAM is special until a peripheral says otherwise. */
export function markMemoryMap({ hooks }: Program, map: MemoryMap): void {
  hooks.fill(Hook.Read | Hook.Write);
  hooks.fill(0, map.ram.start, map.ram.end);
  hooks.fill(Hook.Mirror, map.mirror.start, map.mirror.end);
  for (const { start, end } of [map.flash, map.information]) hooks.fill(Hook.Write, start, end);
  for (let address = Multiplier.Mpy; address <= Multiplier.Op2; address += 2) {
    hooks[address] = Hook.Multiplier;
    hooks[address + 1] = Hook.Write;
  }
  hooks[Multiplier.Op2] |= Hook.Varies;
  hooks.fill(0, Multiplier.ResLo, Multiplier.SumExt);
}

/** Joins peripherals to addresses. Their registers live in memory, so that a plain read needs no call. */
export class Bus {
  readonly bytes: Uint8Array;
  /** Indexed by address / 2. */
  readonly words: Uint16Array;
  /** For accesses that no instruction makes. Follow them with `deliver`. */
  readonly memory: HookedMemory;
  private readonly slots: Int32Array;
  /** For each address, where its handlers lie in the two lists, or 0 if it is not claimed. Most are not. */
  private readonly places = new Uint16Array(IO_END);
  private readonly writers: (((value: number) => void) | undefined)[] = [undefined];
  private readonly readers: ((() => void) | undefined)[] = [undefined];
  private flashWriter: MemoryWriteHandler | undefined;
  private multiplied: (() => void) | undefined;

  constructor(
    private readonly state: CpuState,
    private readonly program: Program,
    private readonly map: MemoryMap,
    private readonly diagnostics: Diagnostics,
  ) {
    this.bytes = state.bytes;
    this.words = state.words;
    this.slots = state.slots;
    this.memory = new HookedMemory(state, program.hooks);
    this.slots[Slot.MirrorOffset] = map.ram.start - map.mirror.start;
    this.register(Multiplier.SumExt, { write: 'readOnly' });
    this.claim(Multiplier.Op2, undefined, (value) => {
      writeMultiplier(state, Multiplier.Op2, value);
      this.multiplied?.();
    });
  }

  /** Claims a register. With no handlers it is plain storage. */
  register(address: number, { write, afterRead, counter }: RegisterHandlers = {}): void {
    this.claim(address, afterRead, write === 'readOnly' ? () => this.warnReadOnly(address) : write);
    const onLoad = (afterRead ? Hook.Read : 0) | (counter === undefined ? 0 : Hook.Counter0 << counter);
    this.program.hooks[address] = onLoad | (write ? Hook.Write : 0);
    if (address >= Io.FirstWord) this.program.hooks[address + 1] = (onLoad & ~Hook.Read) | Hook.Write;
  }

  /**
   * For a claimed register whose reads matter only at times, which the function that is returned is told of. The
   * engine logs them while any mote with this program wants that, and the others pass over them.
   */
  hearReadsOnDemand(address: number, afterRead: () => void): (wanted: boolean) => void {
    const { hooks, readDemand } = this.program;
    let isWanted = false;
    this.readers[this.places[address]] = () => isWanted && afterRead();
    const otherHooks = hooks[address] | Hook.Varies;
    const hear = (wanted: boolean): void => {
      if (wanted !== isWanted) readDemand[address] += wanted ? 1 : -1;
      isWanted = wanted;
      hooks[address] = readDemand[address] > 0 ? otherHooks | Hook.Read : otherHooks;
    };
    hear(false);
    return hear;
  }

  /** The fields of one of the engine's counters. */
  counter(index: number): Float64Array {
    const first = Wide.Counters + index * Counter.Fields;
    return this.state.wide.subarray(first, first + Counter.Fields);
  }

  onFlashWrite(handler: MemoryWriteHandler): void {
    if (this.flashWriter) throw new Error('two peripherals claim the flash');
    this.flashWriter = handler;
  }

  /** Hears each multiplication. For that, the engine leaves OP2 to the bus on every mote that runs this program. */
  onMultiply(listener: (() => void) | undefined): void {
    this.multiplied = listener;
    this.program.hooks[Multiplier.Op2] = Hook.Write | Hook.Varies;
  }

  /** Changes memory from outside the CPU, flash included. */
  overwrite(address: number, bytes: Uint8Array): void {
    this.bytes.set(bytes, address);
    this.state.markChanged(address, bytes.length);
    if (isFlash(this.map, address)) this.program.markRewritten(address, bytes.length);
  }

  /** Makes a word of RAM ignore writes, on every mote that runs this program. */
  protect(address: number): void {
    this.program.hooks.fill(Hook.Write, address, address + 2);
  }

  /** Hands the logged accesses to their peripherals. */
  deliver(): void {
    const { slots } = this;
    for (let i = 0; i < slots[Slot.AccessCount]; i++) {
      const at = Layout.Accesses / 4 + i * Access.Fields;
      const target = slots[at + Access.Target];
      const address = target & 0xfffff;
      this.diagnostics.pc = slots[at + Access.Pc];
      if (target & Access.IsWrite) {
        const writer = address < IO_END ? this.writers[this.places[address]] : undefined;
        const value = slots[at + Access.Value];
        if (writer) writer(address < Io.FirstWord ? value & 0xff : value);
        else this.writeElsewhere(address, value, (target & Access.IsByte) !== 0);
      } else {
        const reader = address < IO_END ? this.readers[this.places[address]] : undefined;
        if (reader) reader();
        else this.warnUnclaimed('read of', address);
      }
    }
    slots[Slot.AccessCount] = 0;
    this.diagnostics.pc = NO_ACCESS;
  }

  private claim(
    address: number,
    reader: (() => void) | undefined,
    writer: ((value: number) => void) | undefined,
  ): void {
    if (this.places[address] !== 0) throw new Error(`two peripherals claim ${hex(address)}`);
    this.places[address] = this.readers.push(reader) - 1;
    this.writers.push(writer);
  }

  private writeElsewhere(address: number, value: number, isByte: boolean): void {
    if (contains(this.map.ram, address)) return;
    if (isFlash(this.map, address) && this.flashWriter) {
      this.flashWriter(address, value, isByte);
    } else if (address >= IO_END) {
      this.warnUnclaimed('write to', address);
    } else if (address >= Io.FirstWord && address & 1) {
      this.diagnostics.warn(`write to ${hex(address)}, the high byte of a 16-bit register, has no effect`);
    } else {
      this.warnUnclaimed('write to', address);
      if (address < Io.FirstWord) this.bytes[address] = value;
      else this.words[address >> 1] = value;
    }
  }

  private warnUnclaimed(access: string, address: number): void {
    const { diagnostics } = this;
    if (address < Io.FirstPort) {
      const message = `${access} ${hex(address)}, where no register is modelled, perhaps through a null pointer`;
      diagnostics.warnOfAccess(access, address, message);
    } else if (address < IO_END) {
      diagnostics.warn(`${access} ${hex(address)}, where no register is modelled`, hex(address));
    } else {
      const cause = address === this.slots[Register.Sp] ? ': SP points there, outside RAM' : '';
      diagnostics.warnOfAccess(access, address, `${access} unmapped address ${hex(address)}${cause}`);
    }
  }

  private warnReadOnly(address: number): void {
    this.diagnostics.warn(`write to read-only register ${hex(address)} has no effect`);
  }
}
