import { Register, Status } from '../../../emulator/cpu/state.js';
import { accessesOf, type DataAccess } from '../../../emulator/debug/accesses.js';
import { type AddressRange, storedAt } from '../../../emulator/mcu/chip.js';
import type { Tracer } from '../../../emulator/mcu/supervision.js';
import type { Mote } from '../../../emulator/mote.js';

export interface Watchpoint extends AddressRange {
  /** GDB's names for a write, a read and either. */
  readonly kind: 'watch' | 'rwatch' | 'awatch';
}

/** Why a mote has stopped: at a watchpoint, or else at a breakpoint or after a step. */
export interface Stop {
  readonly watchpoint?: Watchpoint | undefined;
}

const INTERRUPT_FRAME_BYTES = 4;

/** Follows a mote an instruction at a time, while there is anything that it could stop at. */
export class Stops implements Tracer {
  readonly breakpoints = new Set<number>();
  readonly watchpoints = new Map<string, Watchpoint>();
  private awaited: 'step' | 'reset' | undefined = undefined;
  private accesses: readonly DataAccess[] = [];
  private endTracing: (() => void) | undefined = undefined;

  constructor(
    private readonly mote: Mote,
    private readonly onStop: (stop: Stop) => void,
  ) {}

  get awaitsReset(): boolean {
    return this.awaited === 'reset';
  }

  /** Call before the mote runs on. It also stops at what is `awaited`. */
  arm(awaited?: 'step' | 'reset'): void {
    this.awaited = awaited;
    this.endTracing?.();
    const isNeeded = awaited !== undefined || this.breakpoints.size + this.watchpoints.size > 0;
    this.endTracing = isNeeded ? this.mote.core.trace(this) : undefined;
  }

  clear(): void {
    this.breakpoints.clear();
    this.watchpoints.clear();
    this.arm();
  }

  beforeInstruction(): void {
    const { code, core } = this.mote;
    const instruction = this.watchpoints.size > 0 ? code.at(core.pc) : undefined;
    this.accesses = instruction ? accessesOf(instruction, core.state.slots) : [];
  }

  afterInstruction(): void {
    this.check(this.accesses);
  }

  afterInterrupt(): void {
    const start = this.mote.core.state.slots[Register.Sp];
    this.check([{ start, end: start + INTERRUPT_FRAME_BYTES, reads: false, writes: true }]);
  }

  afterReset(): void {
    if (!this.mote.isPowered) return;
    if (this.awaited === 'reset') this.onStop({});
    else this.check([]);
  }

  private check(accesses: readonly DataAccess[]): void {
    const { core } = this.mote;
    const watchpoint = accesses.length > 0 ? this.watchpointFor(accesses) : undefined;
    const isAtBreakpoint = this.breakpoints.has(core.pc) && !(core.state.slots[Register.Sr] & Status.CpuOff);
    if (watchpoint || isAtBreakpoint || this.awaited === 'step') this.onStop({ watchpoint });
  }

  private watchpointFor(accesses: readonly DataAccess[]): Watchpoint | undefined {
    const { memory } = this.mote.firmware.board.chip;
    const overlap = (a: AddressRange, b: AddressRange): boolean => {
      const distance = storedAt(memory, a.start) - storedAt(memory, b.start);
      return distance < b.end - b.start && -distance < a.end - a.start;
    };
    for (const watchpoint of this.watchpoints.values()) {
      const { kind } = watchpoint;
      const hits = (access: DataAccess): boolean =>
        ((access.reads && kind !== 'watch') || (access.writes && kind !== 'rwatch')) && overlap(access, watchpoint);
      if (accesses.some(hits)) return watchpoint;
    }
    return undefined;
  }
}
