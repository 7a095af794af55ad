import type { Comparators } from '../../cpu/comparators.js';
import { StepKind, type Cell, type Step } from '../../cpu/reflex.js';
import type { TimerConfig } from '../chip.js';
import type { PeripheralContext } from '../peripheral.js';
import { Cctl, Tx } from './registers.js';

/** A periodic interrupt as reflexes: the match, taking the request, and moving the compare value on. */
export class TimerReflex {
  private readonly comparators: Comparators;
  private readonly firstComparator: number;
  /** The vector register's code if it is a channel's and no other request waits behind it, and otherwise 0. */
  private readonly loneCode: Cell;
  /** By channel. */
  private readonly inputIsLatched: Step[] = [];

  constructor(
    { reflexes, comparators }: PeripheralContext,
    private readonly config: TimerConfig,
    private readonly counterIndex: number,
  ) {
    const { vectorRegister, firstVector, otherVector } = config;
    const firstControl = config.control + Tx.Cctl;
    const firstCompare = config.control + Tx.Ccr;
    const lone = (this.loneCode = reflexes.cell());
    this.comparators = comparators;

    [this.firstComparator] = config.inputs.map((_, channel) => {
      const control = firstControl + 2 * channel;
      const number = comparators.add(counterIndex, reflexes.begin());
      if (!config.isTimerB) this.inputIsLatched.push(reflexes.add(StepKind.Require, control, 0));
      if (channel > 0) {
        reflexes.add(StepKind.Require, vectorRegister, 0xff, 0);
        for (const address of [vectorRegister, lone.address]) reflexes.add(StepKind.Set, address, 0xff, 2 * channel);
      }
      reflexes.add(StepKind.Set, control, Cctl.Ifg, Cctl.Ifg);
      reflexes.add(StepKind.Request, 0, 0, channel === 0 ? firstVector : otherVector);
      return number;
    });

    reflexes.onEvent(firstVector);
    reflexes.add(StepKind.Set, firstControl, Cctl.Ifg, 0);
    reflexes.add(StepKind.Withdraw, 0, 0, firstVector);
    reflexes.onEvent(otherVector);

    reflexes.on('read', [vectorRegister]);
    reflexes.add(StepKind.ClearIndexed, lone.address, Cctl.Ifg).link(firstControl);
    for (const address of [vectorRegister, lone.address]) reflexes.add(StepKind.Set, address, 0xff, 0);
    reflexes.add(StepKind.Withdraw, 0, 0, otherVector);

    reflexes.on(
      'write',
      config.inputs.map((_, channel) => firstCompare + 2 * channel),
    );
    reflexes.add(StepKind.Aim, firstCompare, 0).link(this.firstComparator);
  }

  setLoneRequest(code: number): void {
    this.loneCode.byte[0] = code;
  }

  /** Takes back every channel. Follow it with any `delegate`, and `settle`. */
  recall(): void {
    this.comparators.disarm(this.firstComparator, this.config.inputs.length);
  }

  /** Leaves the matches of a channel that interrupts to the engine. */
  delegate(channel: number, control: number, compare: number, dueCycle: number): void {
    // A match copies CCI to SCCI, which the steps do not.
    if (!this.config.isTimerB) this.inputIsLatched[channel].update(Cctl.Cci, control & Cctl.Scci ? Cctl.Cci : 0);
    this.comparators.arm(this.firstComparator + channel, compare, dueCycle);
  }

  settle(): void {
    this.comparators.settle();
  }

  takeProgress(): number {
    return this.comparators.takeProgress(this.counterIndex);
  }
}
