import type { Cell } from '../../cpu/cell.js';
import type { Comparators } from '../../cpu/comparators.js';
import { StepKind, Trigger } from '../../cpu/reflex-steps.js';
import type { Reflexes } from '../../cpu/reflex.js';
import type { TimerConfig } from '../chip.js';
import type { PeripheralContext } from '../peripheral.js';
import { Cctl, Ctl, Tx } from './registers.js';

/** What a write to a channel's control register can change without moving a flag, a pin or the timer's plan. */
const QUIET_BITS = Cctl.Ie | Cctl.Cov | Cctl.Rising | Cctl.Falling;

/** A timer's interrupts as reflexes: a match or an overflow, taking the request, and setting a channel up again. */
export class TimerReflex {
  private readonly comparators: Comparators;
  /** The channels' come in order, and then the overflow's. */
  private readonly firstComparator: number;
  /** If only one request waits at the vector register, the low byte of its flag's address. Otherwise it is 0. */
  private readonly loneFlag: Cell;

  constructor(
    { reflexes, comparators }: PeripheralContext,
    private readonly config: TimerConfig,
    private readonly counterIndex: number,
  ) {
    const { vectorRegister, firstVector, otherVector } = config;
    const controls = config.inputs.map((_, channel) => config.control + Tx.Cctl + 2 * channel);
    const compares = controls.map((control) => control - Tx.Cctl + Tx.Ccr);
    this.loneFlag = reflexes.cell();
    this.comparators = comparators;

    const matches = controls.map((control, channel) => {
      const number = comparators.add(counterIndex, reflexes.begin());
      const ifSpent = reflexes.add(StepKind.JumpIf, control, Cctl.Request, Cctl.Ifg);
      if (channel > 0) this.addVectorCode(reflexes, control, Cctl.Ie, 2 * channel);
      reflexes.add(StepKind.Set, control, Cctl.Ifg, Cctl.Ifg);
      reflexes.add(StepKind.Request, control, Cctl.Ie, channel === 0 ? firstVector : otherVector);
      if (!config.isTimerB) addInputLatch(reflexes, control);
      reflexes.land(ifSpent);
      return number;
    });
    this.firstComparator = matches[0];
    comparators.add(counterIndex, reflexes.begin());
    this.addVectorCode(reflexes, config.control, Ctl.Ie, config.overflowCode);
    reflexes.add(StepKind.Set, config.control, Ctl.Ifg, Ctl.Ifg);
    reflexes.add(StepKind.Request, config.control, Ctl.Ie, otherVector);

    reflexes.onEvent(firstVector);
    reflexes.add(StepKind.Set, controls[0], Cctl.Ifg, 0);
    reflexes.add(StepKind.Withdraw, 0, 0, firstVector);
    reflexes.onEvent(otherVector);

    // The overflow's flag has the same bit as a channel's.
    reflexes.on(Trigger.Read, [vectorRegister]);
    reflexes.add(StepKind.ClearIndexed, this.loneFlag.address, Cctl.Ifg, 0, config.control & ~0xff);
    for (const address of [vectorRegister, this.loneFlag.address]) reflexes.add(StepKind.Set, address, 0xff, 0);
    reflexes.add(StepKind.Withdraw, 0, 0, otherVector);

    reflexes.on(Trigger.Write, compares);
    reflexes.add(StepKind.Aim, compares[0], 0, 0, this.firstComparator);

    // Any write restarts a capture of ACLK.
    reflexes.on(
      Trigger.Write,
      controls.filter((_, channel) => !config.inputs[channel].includes('aclk')),
    );
    reflexes.add(StepKind.RequireWritten, 0, Cctl.Ifg, 0);
    reflexes.add(StepKind.RequireUnchanged, 0, 0, 0xffff & ~(QUIET_BITS | Cctl.Cci));
    reflexes.add(StepKind.Store, 0, 0, QUIET_BITS);
  }

  /** `address` is that of the flag, or 0. */
  setLoneRequest(address: number): void {
    this.loneFlag.byte = address & 0xff;
  }

  /** Takes back every comparator. Follow it with any `delegate`, and `settle`. */
  recall(): void {
    this.comparators.disarm(this.firstComparator, this.config.inputs.length + 1);
  }

  /** Leaves a channel's matches to the engine. The one after the last stands for the overflow. */
  delegate(channel: number, compare: number, dueCycle: number): void {
    this.comparators.arm(this.firstComparator + channel, compare, dueCycle);
  }

  settle(): void {
    this.comparators.settle();
  }

  takeProgress(): number {
    return this.comparators.takeProgress(this.counterIndex);
  }

  /** For a flag of the register at `control` that is about to rise. It fails if another request waits. */
  private addVectorCode(reflexes: Reflexes, control: number, enableBit: number, code: number): void {
    const { vectorRegister } = this.config;
    const unlessEnabled = reflexes.add(StepKind.JumpIf, control, enableBit, 0);
    reflexes.add(StepKind.Require, vectorRegister, 0xff, 0);
    reflexes.add(StepKind.Set, vectorRegister, 0xff, code);
    reflexes.add(StepKind.Set, this.loneFlag.address, 0xff, control & 0xff);
    reflexes.land(unlessEnabled);
  }
}

/** A match copies CCI to SCCI. */
function addInputLatch(reflexes: Reflexes, control: number): void {
  const latch = Cctl.Scci >> 8;
  const ifHigh = reflexes.add(StepKind.JumpIf, control, Cctl.Cci, Cctl.Cci);
  reflexes.add(StepKind.Set, control + 1, latch, 0);
  reflexes.branch(ifHigh);
  reflexes.add(StepKind.Set, control + 1, latch, latch);
}
