import { StepKind, type Bits, type Step } from '../cpu/reflex.js';
import type { ClockListener } from './basic-clock.js';
import type { PeripheralContext } from './peripheral.js';
import { Held, Stage, type SerialShifter, type StandIns } from './serial-shifter.js';
import type { SfrFlag } from './sfr.js';

export interface SerialRegisters {
  readonly transmitBuffer: number;
  readonly receiveBuffer: number;
  readonly transmitFlag: SfrFlag;
  readonly receiveFlag: SfrFlag;
  /** Says that nothing is being shifted out. */
  readonly idle: Bits;
  /** What an SPI byte sets if the one before it was not read. */
  readonly overrun: Bits;
  /** Are cleared by a read of the receive buffer. */
  readonly errors: Bits;
}

/** The engine's side of the slaves on an SPI port. */
export interface SpiExchange {
  /** Adds steps that replace the byte at `address` by its answer, or fail. `comparator` has fallen due at its end. */
  addSteps(address: number, comparator: number): void;
  /** Called after a run in which they have acted. */
  follow(): void;
}

const MAX_WAIT = 0xffff;

/**
 * SerialShifter's stages again as reflexes, for a port that is wired as a UART or as an SPI master. The engine hands
 * a UART's bytes over late. It makes an SPI exchange itself if the slave has said what it will answer.
 */
export class SerialReflex implements ClockListener {
  private readonly standIns: StandIns;
  private readonly enabled: Step;
  private readonly readable: Step;
  private readonly shift: Step;
  private readonly alignment: Step;
  private enable: Bits | undefined = undefined;

  /** With `transmit` it is a UART's, and with `exchange` an SPI master's. */
  constructor(
    private readonly context: PeripheralContext,
    private readonly shifter: SerialShifter,
    private readonly registers: SerialRegisters,
    private readonly transmit?: (byte: number) => void,
    private readonly exchange?: SpiExchange,
  ) {
    const { reflexes, comparators, clocks } = context;
    const { transmitBuffer, receiveBuffer, transmitFlag, receiveFlag, idle, errors } = registers;
    const waitsToReceive = !transmit && shifter.reception === 'nextCycle';
    let receive: number | undefined;
    if (waitsToReceive) {
      receive = comparators.addAlarm(reflexes.begin(), () => shifter.recall());
      receiveFlag.addGuard();
      this.addArrival(Held.Arriving);
    }
    const first = reflexes.begin(exchange && (() => exchange.follow()));
    this.standIns = { transmit: comparators.addAlarm(first, () => shifter.recall()), receive };
    this.shift = this.addAdvance();
    this.alignment = reflexes.add(StepKind.AlignAlarm, 0, 0).link(this.standIns.transmit);

    reflexes.on('write', [transmitBuffer]);
    this.enabled = reflexes.add(StepKind.Require, 0, 0, 1);
    transmitFlag.addGuard();
    for (const address of [transmitBuffer, this.at(Held.Buffered)]) reflexes.add(StepKind.Copy, address, 0xff);
    transmitFlag.addClear();
    reflexes.add(StepKind.Set, idle.address, idle.mask, idle.value ^ idle.mask);
    reflexes.add(StepKind.SetAlarm, this.at(Held.Stages), Stage.Sending, 1).link(this.standIns.transmit);
    this.setStages(Stage.Buffered, Stage.Buffered);

    reflexes.on('read', [receiveBuffer]);
    this.readable = reflexes.add(StepKind.Require, 0, 0, 1);
    receiveFlag.addGuard();
    receiveFlag.addClear();
    reflexes.add(StepKind.Set, errors.address, errors.mask, 0);
    this.setStages(Stage.Unread, 0);

    clocks.listen(this);
    for (const flag of [transmitFlag, receiveFlag]) flag.onListenerChange = () => this.review();
  }

  /** Call after each change of setting. `enable` says that the port is on; without it, its mode has no reflex. */
  configure(enable: Bits | undefined, isSpi: boolean): void {
    this.enable = isSpi === !this.transmit ? enable : undefined;
    this.review();
  }

  beforeClockChange(): void {
    if (this.enable) this.shifter.delegate(undefined);
  }

  afterClockChange(): void {
    if (this.enable) this.review();
  }

  private review(): void {
    const { shifter, enable } = this;
    const { clocks, reflexes } = this.context;
    const { transmitFlag, receiveFlag } = this.registers;
    const { mclk, smclk } = clocks;
    const cycles = (shifter.periodsPerByte + (shifter.followsInstructions ? 1 : 0)) * smclk.divider;
    const keepsTime =
      shifter.clock === smclk && mclk.source === smclk.source && mclk.divider === 1 && cycles <= MAX_WAIT;
    const feedsDma = transmitFlag.hasListener || (!this.transmit && receiveFlag.hasListener);
    const delegates = reflexes.enabled && enable && keepsTime && !feedsDma;
    shifter.delegate(delegates ? this.standIns : undefined);
    this.shift.update(0, cycles);
    this.alignment.update(smclk.divider - 1, (mclk.edgeOf(0) - smclk.edgeOf(0)) & (smclk.divider - 1));
    this.readable.update(0, enable ? 0 : 1);
    if (delegates) this.enabled.update(enable.mask, enable.value, enable.address);
    else this.enabled.forbid();
  }

  /** SerialShifter.advance. Returns the step that times a byte. */
  private addAdvance(): Step {
    const { shifter, standIns, transmit, exchange } = this;
    const { reflexes, timeline, clocks } = this.context;
    const { transmitFlag, idle } = this.registers;
    const stages = this.at(Held.Stages);
    transmitFlag.addGuard();
    const ifFirst = reflexes.add(StepKind.JumpIf, stages, Stage.Shifting, 0);
    if (transmit) {
      const give = reflexes.give(this.at(Held.Shifting), (cycle, byte) => {
        timeline.now = clocks.mclk.timeOf(cycle);
        transmit(byte);
      });
      give.link(standIns.transmit);
    } else if (exchange) {
      this.addExchange(exchange);
    } else {
      reflexes.add(StepKind.Require, 0, 0, 1);
    }
    const ifMore = reflexes.add(StepKind.JumpIf, stages, Stage.Buffered, Stage.Buffered);
    reflexes.add(StepKind.Set, idle.address, idle.mask, idle.value);
    this.setStages(Stage.Sending, 0);

    const load = reflexes.branch();
    for (const jump of [ifFirst, ifMore]) jump.link(load);
    reflexes.add(StepKind.Move, this.at(Held.Shifting), 0).link(this.at(Held.Buffered));
    this.setStages(Stage.Sending, Stage.Shifting);
    transmitFlag.addRaise();
    const kind = shifter.followsInstructions ? StepKind.SetAlarm : StepKind.RepeatAlarm;
    return reflexes.add(kind, standIns.transmit, 0).link(standIns.transmit);
  }

  private addExchange(exchange: SpiExchange): void {
    const { reflexes } = this.context;
    const { receive } = this.standIns;
    const shifting = this.at(Held.Shifting);
    if (receive === undefined) this.registers.receiveFlag.addGuard();
    else reflexes.add(StepKind.Require, this.at(Held.Stages), Stage.Arriving, 0);
    exchange.addSteps(shifting, this.standIns.transmit);
    if (receive === undefined) return this.addArrival(Held.Shifting);
    reflexes.add(StepKind.Move, this.at(Held.Arriving), 0).link(shifting);
    this.setStages(Stage.Arriving, Stage.Arriving);
    reflexes.add(StepKind.SetAlarm, 0, 0, 1).link(receive);
  }

  private addArrival(from: Held): void {
    const { reflexes } = this.context;
    const { receiveBuffer, receiveFlag, overrun } = this.registers;
    const ifRead = reflexes.add(StepKind.JumpIf, this.at(Held.Stages), Stage.Unread, 0);
    reflexes.add(StepKind.Set, overrun.address, overrun.mask, overrun.value);
    ifRead.link(reflexes.add(StepKind.Move, receiveBuffer, 0).link(this.at(from)).index);
    this.setStages(Stage.Arriving | Stage.Unread, Stage.Unread);
    receiveFlag.addRaise();
  }

  private setStages(mask: number, value: number): void {
    this.context.reflexes.add(StepKind.Set, this.at(Held.Stages), mask, value);
  }

  private at(held: Held): number {
    return this.shifter.cell.address + held;
  }
}
