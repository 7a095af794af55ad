// Finds a CPU's callers from its code alone. Most images have no call frame information for their own functions.

import { isBranch, Mode, Op, Size, type Instruction } from '../cpu/instruction.js';
import { Register, Slot } from '../cpu/state.js';
import { isFlash, type Chip } from '../mcu/chip.js';
import type { Firmware, Mote } from '../mote.js';
import { isReturn, stackBytes, type Code } from './code.js';
import { FRAME_POINTER, walk, type Position, type Terrain } from './flow.js';

export interface StackFrame {
  /** Of a call, or of the instruction that an interrupt came before. */
  readonly address: number;
  readonly isInterrupted: boolean;
}

interface Caller extends StackFrame {
  /** Where it will go on. */
  readonly position: Position;
}

type Entrance = 'call' | 'farCall' | 'interrupt';

const MAX_FRAMES = 6000;
/** How far up the stack to look for a return address that the code does not point to. */
const SEARCH_BYTES = 1024;

/** What the code in flash alone decides, for all of an image's motes: a walk through a main loop is long. */
class Findings {
  readonly neverReturning = new Set<number>();
  /** By the entry and the address. */
  readonly offsets = new Map<string, Position | undefined>();
}

const findings = new WeakMap<Firmware, Findings>();

/** The instruction at `address`, which is the next or has just run, and then its callers as far as they are known. */
export function unwind(mote: Mote, address: number): StackFrame[] {
  const unwinder = new Unwinder(mote);
  const frames: StackFrame[] = [{ address, isInterrupted: false }];
  let position = unwinder.positionAt(address);
  while (position && frames.length < MAX_FRAMES) {
    const caller = unwinder.callerOf(position);
    if (caller) frames.push({ address: caller.address, isInterrupted: caller.isInterrupted });
    position = caller?.position;
  }
  return frames;
}

class Unwinder {
  private readonly code: Code;
  private readonly chip: Chip;
  private readonly top: number;
  private readonly known: Findings;

  constructor(private readonly mote: Mote) {
    this.code = mote.code;
    this.chip = mote.firmware.board.chip;
    this.top = mote.stackTop ?? 0;
    findings.set(mote.firmware, (this.known = findings.get(mote.firmware) ?? new Findings()));
  }

  /** Takes back a call or an interrupt that has just happened there. */
  positionAt(address: number): Position | undefined {
    const { slots } = this.mote.core.state;
    const now = { pc: slots[Register.Pc], sp: slots[Register.Sp], fp: slots[FRAME_POINTER] };
    const instruction = this.code.at(address);
    if (address === now.pc) return now;
    if (slots[Slot.BranchedFrom] & 1 && slots[Slot.BranchedTo] === now.pc)
      return { ...now, pc: address, sp: now.sp + 4 };
    if (!instruction || isReturn(instruction)) return undefined;
    const next = address + 2 * instruction.words;
    if (instruction.op === Op.Call) return { ...now, pc: next, sp: now.sp + stackBytes(instruction) };
    if (isBranch(instruction)) return { ...now, pc: address };
    return next === now.pc ? now : undefined;
  }

  callerOf(at: Position): Caller | undefined {
    return at.sp < this.top ? (this.byWayOut(at) ?? this.byWayIn(at)) : undefined;
  }

  private terrain(savedFp: Terrain['savedFp']): Terrain {
    const { symbols } = this.mote.firmware.image;
    return {
      code: this.code,
      savedFp,
      extentAt(address) {
        const found = symbols.functionAt(address);
        return found?.size ? { start: found.address, end: found.address + found.size } : undefined;
      },
    };
  }

  /** Follows the code on to its return, which says where the return address lies. */
  private byWayOut(start: Position): Caller | undefined {
    if (this.known.neverReturning.has(start.pc)) return undefined;
    let returns = false;
    // What lies below SP has yet to be pushed.
    const terrain = this.terrain((address) => (address < start.sp ? start.fp : this.code.word(address)));
    for (const [{ sp, fp }, instruction] of walk(terrain, start)) {
      if (!instruction || !isReturn(instruction)) continue;
      returns = true;
      const caller = sp >= start.sp && this.callerAt(sp, entranceOf(instruction), fp);
      if (caller) return caller;
    }
    if (!returns && isFlash(this.chip.memory, start.pc)) this.known.neverReturning.add(start.pc);
    return undefined;
  }

  /** For a function that never returns: looks for a call on the stack that leads here with just so much pushed. */
  private byWayIn({ pc, sp, fp }: Position): Caller | undefined {
    const terrain = this.terrain(() => NaN);
    const { offsets } = isFlash(this.chip.memory, pc) ? this.known : new Findings();
    const offsetsFrom = (entry: number): Position | undefined => {
      const key = `${entry} ${pc}`;
      if (!offsets.has(key)) offsets.set(key, offsetsAt(terrain, entry, pc));
      return offsets.get(key);
    };
    const leadsHere = (entry: number | undefined, slot: number): boolean => {
      const found = entry === undefined ? undefined : offsetsFrom(entry);
      return found !== undefined && slot === (Number.isNaN(found.sp) ? fp - found.fp : sp - found.sp);
    };
    const ownEntry = this.mote.firmware.image.symbols.functionAt(pc - 1)?.address;
    const entries = [terrain.extentAt(pc)?.start, ownEntry];
    let unproven: Caller | undefined;
    for (let slot = sp; slot < Math.min(this.top, sp + SEARCH_BYTES); slot += 2) {
      if (this.handlers().some((entry) => leadsHere(entry, slot))) return this.callerAt(slot, 'interrupt', fp);
      for (const entrance of ['farCall', 'call'] as const) {
        const caller = this.callerAt(slot, entrance, fp);
        const target = caller && this.code.at(caller.address)?.source;
        if (!target) continue;
        const callees = target.mode === Mode.Constant ? [target.value] : entries;
        if (callees.some((entry) => leadsHere(entry, slot))) return caller;
        if (target.mode !== Mode.Constant && ownEntry === undefined) unproven ??= caller;
      }
    }
    return offsetsFrom(this.code.word(0xfffe)) === undefined ? unproven : undefined;
  }

  private handlers(): number[] {
    const { vectorCount } = this.chip;
    return Array.from({ length: vectorCount - 1 }, (_, vector) => this.code.word(0x10000 - 2 * (vectorCount - vector)));
  }

  /** Undefined unless what lies at `slot` can have been put there in that way. */
  private callerAt(slot: number, entrance: Entrance, fp: number): Caller | undefined {
    const { code } = this;
    const [low, high] = [code.word(slot), code.word(slot + 2)];
    const sp = slot + (entrance === 'call' ? 2 : 4);
    if (!(sp <= this.top)) return undefined;
    if (entrance === 'interrupt') {
      const pc = high | (this.chip.cpu === 'msp430x' ? (low & 0xf000) << 4 : 0);
      return code.at(pc) && { address: pc, isInterrupted: true, position: { pc, sp, fp } };
    }
    const pc = entrance === 'call' ? low : low | (high << 16);
    const address = code.callBefore(pc, entrance === 'call' ? Size.Word : Size.Address);
    return address === undefined ? undefined : { address, isInterrupted: false, position: { pc, sp, fp } };
  }
}

function entranceOf({ op, size }: Instruction): Entrance {
  return op === Op.Reti ? 'interrupt' : size === Size.Address ? 'farCall' : 'call';
}

/** The registers at `pc`, or at the end of a call that would return there, counted from SP at `entry`. */
function offsetsAt(terrain: Terrain, entry: number, pc: number): Position | undefined {
  for (const [at, instruction] of walk(terrain, { pc: entry, sp: 0, fp: NaN })) {
    if (at.pc === pc || (instruction?.op === Op.Call && at.pc + 2 * instruction.words === pc)) return at;
  }
  return undefined;
}
