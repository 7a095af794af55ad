import { Field, Mode, Op, Size } from '../../../emulator/cpu/instruction.js';
import { Register, Slot, Status } from '../../../emulator/cpu/state.js';
import type { Tracer } from '../../../emulator/mcu/supervision.js';
import type { Mote } from '../../../emulator/mote.js';
import type { CallNode, CallTree } from './call-tree.js';

/** Charges a mote's active cycles to the chain of calls that it is in. Its program must stop at branches. */
export class CallTracer implements Tracer {
  private node: CallNode;
  private chargedUntil = 0;
  private isAsleep = true;
  /** By where its return address lies, and not as a stack, so that a switch of threads or a longjmp finds it too. */
  private readonly waiting = new Map<number, CallNode>();
  private readonly slots: Int32Array;
  private readonly entryCycles: number;

  constructor(
    private readonly mote: Mote,
    private readonly tree: CallTree,
  ) {
    const { timing, board } = mote.firmware;
    this.node = tree.root;
    this.slots = mote.core.state.slots;
    this.entryCycles = timing.cycles[board.chip.cpu].interrupt;
  }

  afterRun(atBranch: boolean): void {
    this.charge(this.mote.core.cycles);
    this.isAsleep = (this.slots[Register.Sr] & Status.CpuOff) !== 0;
    if (atBranch) this.followBranch();
  }

  afterInterrupt(): void {
    this.charge(this.mote.core.cycles - this.entryCycles);
    this.waiting.set(this.slots[Register.Sp], this.node);
    this.takeVector();
  }

  beforeReset(): void {
    this.charge(this.mote.core.cycles);
    this.waiting.clear();
  }

  afterReset(): void {
    this.chargedUntil = this.mote.core.cycles - this.entryCycles;
    if (this.mote.isPowered) this.takeVector();
    else this.isAsleep = true;
  }

  private charge(until: number): void {
    if (!this.isAsleep) this.node.cycles += until - this.chargedUntil;
    this.chargedUntil = until;
  }

  private takeVector(): void {
    this.isAsleep = false;
    this.enter(this.tree.root);
  }

  private enter(caller: CallNode): void {
    this.node = caller.callee(this.tree.routineEnteredAt(this.slots[Register.Pc]));
    this.node.calls++;
  }

  private followBranch(): void {
    const { slots, tree } = this;
    const from = slots[Slot.BranchedFrom];
    const shape = this.mote.firmware.program.table[(from >> 1) * Field.Count + Field.Shape];
    const [op, size]: [Op, Size] = [shape & 0xff, shape >>> 30];
    if (op === Op.Call) {
      // Start-up code falls through from one function into the next.
      const caller = this.node.sibling(tree.routineAround(from) ?? this.node.routine);
      this.waiting.set(slots[Register.Sp], caller);
      return this.enter(caller);
    }
    const isReturn = op === Op.Reti || (((shape >> 24) & 7) === Mode.Increment && ((shape >> 8) & 15) === Register.Sp);
    const slot = slots[Register.Sp] - (op === Op.Reti || size === Size.Address ? 4 : 2);
    const node = isReturn ? this.waiting.get(slot) : this.node;
    if (!node) return this.enter(tree.root);
    this.node = node.sibling(tree.routineAround(slots[Register.Pc]) ?? node.routine);
    if (!isReturn && this.node !== node) this.node.calls++;
  }
}
