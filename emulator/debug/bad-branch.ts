import { isBranch, Mode, Op, Size, type Instruction } from '../cpu/instruction.js';
import { Register, Slot, type CpuState } from '../cpu/state.js';
import { hex } from '../diagnostics.js';
import type { Fault } from '../mcu/supervision.js';
import { isReturn, stackBytes, type Code } from './code.js';
import type { MemoryUse } from './memory-use.js';
import type { StackWatch } from './stack-watch.js';

/** A walk through supposed code that gets this far has found nothing wrong. */
const MAX_CHECKED_INSTRUCTIONS = 4096;
/** Where an erased vector or pointer leads. The reset vector lies there, and often reads as an instruction. */
const ERASED_TARGET = 0xfffe;
/** Only data that is run writes PC in other ways. */
const BRANCH_OPS = [Op.Call, Op.Reti, Op.Mov, Op.Add];

/** Finds the call, return or interrupt that has sent a CPU astray. */
export class BadBranchFinder {
  constructor(
    private readonly state: CpuState,
    private readonly code: Code,
    private readonly use: MemoryUse,
    private readonly stack: StackWatch,
  ) {}

  /**
   * Stops a CPU that has just branched to data, before the data does harm. Code may lie in a variable on purpose, so
   * it must also be clear that what lies there cannot run.
   */
  vet(): Fault | undefined {
    const { code, use } = this;
    const { slots } = this.state;
    const [from, to] = [slots[Slot.BranchedFrom], slots[Slot.BranchedTo]];
    if (slots[Register.Pc] === to && to === ERASED_TARGET) return this.blame(from, to);
    const branch = slots[Register.Pc] === to && use.knowsSections && code.isMemory(to) ? code.at(from) : undefined;
    if (!branch || branch.op === Op.Reti) return undefined;
    const isComputed = isReturn(branch) ? !this.followsCall(to) : branch.op === Op.Call && !isDirect(branch);
    if (!isComputed && use.isInProgram(to)) return undefined;
    const isBad = use.holdsCode(to) ? isComputed && this.splitsInstruction(to) : !this.canRun(to);
    return isBad ? this.blame(from, to) : undefined;
  }

  /** Undefined if the CPU has met the obstacle in the program's own code, which it came to in the usual way. */
  explain(obstacle: string): Fault | undefined {
    const { code, use } = this;
    const { slots } = this.state;
    const [pc, from, to] = [slots[Register.Pc], slots[Slot.BranchedFrom], slots[Slot.BranchedTo]];
    const branch = code.at(from);
    const hasArrived = pc === to;
    const isBadReturn = branch?.op === Op.Mov && isReturn(branch) && !this.followsCall(to) && !use.startsFunction(to);
    // Constants may lie among the code, and not every image says where.
    const isUnknownCallee = branch?.op === Op.Call && !isDirect(branch) && use.functionStart(to) === undefined;
    const mayBeConstants = isUnknownCallee && !use.startsFunction(to) && (hasArrived || !code.needsMsp430x(pc));
    const isNoBranchOfCode = branch !== undefined && isBranch(branch) && !BRANCH_OPS.includes(branch.op);
    if (use.holdsCode(to) && !isBadReturn && !mayBeConstants && !isNoBranchOfCode) return undefined;

    // The data that ran may have been interrupted, or have branched itself. Its return address may still be on top.
    const isSecondHand = from & 1 ? false : branch?.op === Op.Reti || !use.holdsCode(from) || isNoBranchOfCode;
    const call = isSecondHand ? this.computedCallOnTop() : undefined;
    if (call !== undefined) {
      const end = use.holdsCode(pc) ? `: ${obstacle}` : `, ${use.describe(pc)}`;
      return { address: call, message: `a call through a bad pointer went to data, and ran on to ${hex(pc)}${end}` };
    }
    const fault = this.blame(from, to);
    if ((hasArrived || from & 1) && !use.holdsCode(to)) return fault;
    return { ...fault, message: `${fault.message}; ${hasArrived ? 'there' : `then, at ${hex(pc)}`}: ${obstacle}` };
  }

  private blame(from: number, to: number): Fault {
    const { code, use } = this;
    const place = `${hex(to)}, ${use.describe(to)}`;
    if (from & 1) {
      const vector = `vector at ${hex(from - 1)}`;
      if (from === 0xffff) return { address: to, message: `the reset ${vector} points to ${place}` };
      const problem = code.word(from - 1) === 0xffff ? 'is not programmed' : `points to ${place}`;
      const interrupted = code.word(this.state.slots[Register.Sp] + 2);
      return { address: interrupted, message: `an interrupt has no handler: its ${vector} ${problem}` };
    }
    const branch = code.at(from);
    if (branch && isReturn(branch))
      return { address: from, message: `a return went to ${place}: ${this.whyLost(branch)}` };
    const kind = branch?.op === Op.Call ? 'call' : 'jump';
    // A compiler makes a direct call of a pointer whose value it knows.
    const pointer = to === 0 ? 'a null pointer' : 'a bad pointer';
    return { address: from, message: `a ${kind} through ${pointer} went to ${place}` };
  }

  private whyLost(branch: Instruction): string {
    const slot = this.state.slots[Register.Sp] - (branch.op === Op.Reti ? 2 : stackBytes(branch));
    const { misplacedAt, top = Infinity } = this.stack;
    if (misplacedAt && !this.use.isRam(slot)) {
      const setter = this.use.nameOfCode(misplacedAt.address);
      return `its return address was lost, as ${setter} set SP to ${hex(misplacedAt.sp)}, ${this.use.describeOutsideRam()}`;
    }
    return slot >= top ? 'the stack was empty' : 'its return address on the stack was overwritten';
  }

  private followsCall(address: number): boolean {
    return (this.code.callBefore(address, Size.Word) ?? this.code.callBefore(address, Size.Address)) !== undefined;
  }

  private computedCallOnTop(): number | undefined {
    const { code } = this;
    const sp = this.state.slots[Register.Sp];
    const [low, high] = [code.word(sp), code.word(sp + 2)];
    const address = code.callBefore(low, Size.Word) ?? code.callBefore(low | (high << 16), Size.Address);
    const call = address === undefined ? undefined : code.at(address);
    return call && !isDirect(call) ? address : undefined;
  }

  private splitsInstruction(address: number): boolean {
    const start = this.use.functionStart(address) ?? address;
    for (const [at, { words }] of this.code.sweep({ start, end: address })) if (at + 2 * words > address) return true;
    return false;
  }

  /** Whether every way from here ends in a branch or a loop, and not at an obstacle or in the program's own code. */
  private canRun(entry: number): boolean {
    const reached = [entry];
    const known = new Set<number>().add(entry);
    const reach = (address: number): void => {
      if (!known.has(address)) reached.push(address);
      known.add(address);
    };
    for (const address of reached) {
      const instruction = this.code.at(address);
      if (!instruction || (this.use.knowsSections && this.use.holdsCode(address))) return false;
      if (reached.length > MAX_CHECKED_INSTRUCTIONS) break;
      const { op, words, destination } = instruction;
      if (op >= Op.Jne) reach(address + 2 * destination.value);
      if (op !== Op.Jmp && !isBranch(instruction)) reach(address + 2 * words);
    }
    return true;
  }
}

function isDirect({ source }: Instruction): boolean {
  return source.mode === Mode.Constant;
}
