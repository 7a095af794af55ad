import { Mode, Op, Size, type Instruction } from '../cpu/instruction.js';
import { Register, Slot, type CpuState } from '../cpu/state.js';
import { hex } from '../diagnostics.js';
import { stackBytes, type Code } from './code.js';
import type { MemoryUse, StackBounds } from './memory-use.js';

const PAST_MEMORY = 0x100000;
/** How far back to look for the copy of SP from which a new one was worked out. */
const ALLOCA_INSTRUCTIONS = 8;

/**
 * Follows SP through the engine's window. The main stack is the one that the start-up code sets. Its window ends at
 * the lowest SP so far, so the engine returns only for a new record or a switch to another stack.
 */
export class StackWatch {
  /** The last instruction that loaded SP with an address outside RAM. */
  misplacedAt: { readonly address: number; readonly sp: number } | undefined = undefined;
  private main: StackBounds | undefined = undefined;
  private current: StackBounds | undefined = undefined;
  private lowest = 0;

  constructor(
    private readonly state: CpuState,
    private readonly use: MemoryUse,
  ) {}

  /** The deepest that the main stack has been since it was set, in bytes. */
  get depthBytes(): number {
    return this.main ? this.main.top - this.lowest : 0;
  }

  /** The room that the main stack has, in bytes, once the firmware has set it. */
  get roomBytes(): number | undefined {
    return this.main && this.main.top - this.main.floor;
  }

  /** Where the stack that SP is on starts. */
  get top(): number | undefined {
    return this.current?.top;
  }

  reset(): void {
    this.main = this.current = this.misplacedAt = undefined;
    this.setWindow(PAST_MEMORY, 0);
  }

  /** Describes the overflow, if this is one. `code` is absent for an interrupt's entry. */
  moved(address: number, code: Code | undefined): string | undefined {
    const sp = this.state.slots[Register.Sp];
    const instruction = code?.at(address);
    const isLoaded = code && instruction?.op === Op.Mov && !isWorkedOutFromSp(code, address, instruction);
    const { current } = this;
    if (!isLoaded && current) {
      const before = this.spBefore(sp, instruction);
      // Where SP was not on this stack, something unseen has moved it: a debugger, or a POP into SP.
      const wasOnIt = before === undefined || (before >= this.lowestKnown(current) && before <= current.top);
      if (wasOnIt) return this.grow(current, before !== undefined && sp > before && isLowering(instruction) ? -1 : sp);
    }
    if (isLoaded && !this.use.isRam(sp - 1)) this.misplacedAt = { address, sp };
    this.switchTo(sp, isLoaded === true && (!this.main || instruction.source.mode === Mode.Constant));
    return undefined;
  }

  private lowestKnown(stack: StackBounds): number {
    return stack === this.main ? this.lowest : stack.floor;
  }

  private spBefore(sp: number, instruction: Instruction | undefined): number | undefined {
    if (!instruction) return sp + 4;
    const { op, size, source } = instruction;
    if (op >= Op.Push) return sp + stackBytes(instruction);
    if ((op !== Op.Add && op !== Op.Sub) || source.mode !== Mode.Constant) return undefined;
    return (op === Op.Add ? sp - source.value : sp + source.value) & (size === Size.Address ? 0xfffff : 0xffff);
  }

  /** `sp` is negative if it has wrapped round below address 0. */
  private grow(stack: StackBounds, sp: number): string | undefined {
    if (stack === this.main && sp < this.lowest) this.lowest = Math.max(sp, 0);
    if (sp >= stack.floor) this.enter(stack, sp);
    // What lies just above the main stack, in no variable, is the same stack after too many pops.
    else if (stack.floor === this.main?.top && stack.name === undefined) this.enter(this.main, sp);
    else return this.describeOverflow(stack);
    return undefined;
  }

  private switchTo(sp: number, mayBeMain: boolean): void {
    const { main } = this;
    // Start-up code that runs again, or a program after its boot loader, may set a stack that starts higher.
    if (mayBeMain && (!main || (sp > main.top && !this.use.holdsVariable(sp - 1)))) {
      this.lowest = sp;
      this.enter((this.main = this.use.stackFrom(sp)), sp);
    } else if (main && sp >= this.lowest && sp <= main.top) {
      this.enter(main, sp);
    } else {
      const { floor, top, name } = this.use.stackAround(sp);
      const isAboveMain = main !== undefined && sp > main.top;
      const bounds = isAboveMain
        ? { floor: Math.max(floor, main.top), top }
        : { floor, top: main ? Math.min(top, this.lowest) : top };
      this.enter({ ...bounds, name }, sp);
    }
  }

  private enter(stack: StackBounds, sp: number): void {
    this.current = stack;
    // The floor itself is left out, since it may be the top of the stack below.
    const low = Math.max(this.lowestKnown(stack), stack.floor + 1);
    this.setWindow(low, Math.max(sp, stack === this.main ? stack.top : stack.top - 1));
  }

  private setWindow(low: number, high: number): void {
    this.state.slots[Slot.StackLow] = low;
    this.state.slots[Slot.StackHigh] = high;
  }

  private describeOverflow(stack: StackBounds): string {
    const sp = this.state.slots[Register.Sp];
    const { floor, top, name } = stack;
    const victim = this.use.describeBelow(floor);
    if (name !== undefined) return `stack overflow: SP went to ${hex(sp)}, out of ${name} and ${victim}`;
    const room = stack === this.main ? `the ${top - floor} bytes that the stack has` : "a thread's stack";
    return `stack overflow: SP went to ${hex(sp)}, out of ${room} and ${victim}`;
  }
}

function isLowering(instruction: Instruction | undefined): boolean {
  if (instruction?.size === Size.Address) return instruction.op === Op.Sub;
  return instruction?.op === Op.Sub ? instruction.source.value < 0x8000 : (instruction?.source.value ?? 0) >= 0x8000;
}

/** For an array of variable length, a compiler copies SP, subtracts, and moves the result back. */
function isWorkedOutFromSp(code: Code, address: number, move: Instruction): boolean {
  if (move.source.mode !== Mode.Register) return false;
  let register: Register = move.source.register;
  for (const { op, source, destination } of code.before(address, ALLOCA_INSTRUCTIONS)) {
    if (op >= Op.Call) return false;
    if (op !== Op.Mov || destination.mode !== Mode.Register || destination.register !== register) continue;
    if (source.mode !== Mode.Register) return false;
    if (source.register === Register.Sp) return true;
    register = source.register;
  }
  return false;
}
