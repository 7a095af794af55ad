import type { Cell } from '../cpu/cell.js';
import { MAX_WAIT, StepKind, Trigger } from '../cpu/reflex-steps.js';
import type { Bits } from '../cpu/reflex.js';
import type { ClockListener } from './basic-clock.js';
import type { PeripheralContext } from './peripheral.js';
import { Held, Stage, type SerialShifter, type StandIns } from './serial-shifter.js';
import type { SfrFlag } from './sfr.js';

export interface SerialRegisters {
  readonly transmitBuffer: number;
  readonly receiveBuffer: number;
  readonly transmitFlag: SfrFlag;
  readonly receiveFlag: SfrFlag;
  /** Says that the port is on. */
  readonly enabled: Bits;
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
  /** The bit of what must follow a run in which they have acted. */
  readonly follower: number;
}

/**
 * SerialShifter's stages again as reflexes, for a port that is wired as a UART or as an SPI master. The engine hands
 * a UART's bytes over late. It makes an SPI exchange itself if the slave has said what it will answer.
 */
export class SerialReflex implements ClockListener {
  private readonly standIns: StandIns;
  private readonly writable: Cell;
  private readonly readable: Cell;
  private readonly oneCycle: Cell;
  private readonly cyclesPerByte: Cell;
  private readonly alignment: Cell;
  private isPlain = false;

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
    this.oneCycle = reflexes.word(1);
    this.cyclesPerByte = reflexes.word();
    this.alignment = reflexes.word();
    const waitsToReceive = !transmit && shifter.reception === 'nextCycle';
    let receive: number | undefined;
    if (waitsToReceive) {
      receive = comparators.addAlarm(reflexes.begin(), () => shifter.recall());
      receiveFlag.addGuard();
      this.addArrival(Held.Arriving);
    }
    const first = reflexes.begin(exchange?.follower);
    this.standIns = { transmit: comparators.addAlarm(first, () => shifter.recall()), receive };
    this.addAdvance();

    reflexes.on(Trigger.Write, [transmitBuffer]);
    this.writable = reflexes.gate();
    reflexes.require(registers.enabled);
    transmitFlag.addGuard();
    for (const address of [transmitBuffer, this.at(Held.Buffered)]) reflexes.add(StepKind.Copy, address, 0xff);
    transmitFlag.addClear();
    reflexes.add(StepKind.Set, idle.address, idle.mask, idle.value ^ idle.mask);
    const ifIdle = reflexes.add(StepKind.JumpIf, this.at(Held.Stages), Stage.Sending, 0);
    this.setStages(Stage.Buffered, Stage.Buffered);
    reflexes.branch(ifIdle);
    this.setStages(Stage.Buffered, Stage.Buffered);
    this.setForNextCycle(this.standIns.transmit);

    reflexes.on(Trigger.Read, [receiveBuffer]);
    this.readable = reflexes.gate();
    receiveFlag.addGuard();
    receiveFlag.addClear();
    reflexes.add(StepKind.Set, errors.address, errors.mask, 0);
    this.setStages(Stage.Unread, 0);

    clocks.listen(this);
    for (const flag of [transmitFlag, receiveFlag]) flag.onListenerChange = () => this.review();
  }

  /** Call after each change of setting. Only a plain one has reflexes. */
  configure(isPlain: boolean, isSpi: boolean): void {
    this.isPlain = isPlain && isSpi === !this.transmit;
    this.review();
  }

  beforeClockChange(): void {
    if (this.isPlain) this.shifter.delegate(undefined);
  }

  afterClockChange(): void {
    if (this.isPlain) this.review();
  }

  private review(): void {
    const { shifter, isPlain } = this;
    const { clocks, reflexes } = this.context;
    const { transmitFlag, receiveFlag } = this.registers;
    const { mclk, smclk } = clocks;
    const cycles = (shifter.periodsPerByte + (shifter.followsInstructions ? 1 : 0)) * smclk.divider;
    const keepsTime =
      shifter.clock === smclk && mclk.source === smclk.source && mclk.divider === 1 && cycles <= MAX_WAIT;
    const feedsDma = transmitFlag.hasListener || (!this.transmit && receiveFlag.hasListener);
    const delegates = reflexes.enabled && isPlain && keepsTime && !feedsDma;
    shifter.delegate(delegates ? this.standIns : undefined);
    this.cyclesPerByte.setWord(cycles);
    const mask = smclk.divider - 1;
    this.alignment.setWord(mask | (((mclk.edgeOf(0) - smclk.edgeOf(0)) & mask) << 8));
    this.readable.allow(isPlain);
    this.writable.allow(delegates);
  }

  /** SerialShifter.advance. */
  private addAdvance(): void {
    const { shifter, standIns, transmit, exchange } = this;
    const { reflexes, timeline, clocks } = this.context;
    const { transmitFlag, idle } = this.registers;
    const stages = this.at(Held.Stages);
    transmitFlag.addGuard();
    const ifFirst = reflexes.add(StepKind.JumpIf, stages, Stage.Shifting, 0);
    if (transmit) {
      reflexes.give(this.at(Held.Shifting), standIns.transmit, (cycle, byte) => {
        timeline.now = clocks.mclk.timeOf(cycle);
        transmit(byte);
      });
    } else if (exchange) {
      this.addExchange(exchange);
    } else {
      reflexes.gate();
    }
    const ifMore = reflexes.add(StepKind.JumpIf, stages, Stage.Buffered, Stage.Buffered);
    reflexes.add(StepKind.Set, idle.address, idle.mask, idle.value);
    this.setStages(Stage.Sending, 0);

    reflexes.branch(ifFirst, ifMore);
    reflexes.move(this.at(Held.Shifting), this.at(Held.Buffered));
    this.setStages(Stage.Sending, Stage.Shifting);
    transmitFlag.addRaise();
    const kind = shifter.followsInstructions ? StepKind.SetAlarm : StepKind.RepeatAlarm;
    reflexes.add(kind, this.cyclesPerByte.address, 0, standIns.transmit, standIns.transmit);
    reflexes.add(StepKind.AlignAlarm, this.alignment.address, 0, 0, standIns.transmit);
  }

  private addExchange(exchange: SpiExchange): void {
    const { reflexes } = this.context;
    const { receive } = this.standIns;
    const shifting = this.at(Held.Shifting);
    if (receive === undefined) this.registers.receiveFlag.addGuard();
    else reflexes.add(StepKind.Require, this.at(Held.Stages), Stage.Arriving, 0);
    exchange.addSteps(shifting, this.standIns.transmit);
    if (receive === undefined) return this.addArrival(Held.Shifting);
    reflexes.move(this.at(Held.Arriving), shifting);
    this.setStages(Stage.Arriving, Stage.Arriving);
    this.setForNextCycle(receive);
  }

  private addArrival(from: Held): void {
    const { reflexes } = this.context;
    const { receiveBuffer, receiveFlag, overrun } = this.registers;
    const ifRead = reflexes.add(StepKind.JumpIf, this.at(Held.Stages), Stage.Unread, 0);
    reflexes.add(StepKind.Set, overrun.address, overrun.mask, overrun.value);
    reflexes.land(ifRead);
    reflexes.move(receiveBuffer, this.at(from));
    this.setStages(Stage.Arriving | Stage.Unread, Stage.Unread);
    receiveFlag.addRaise();
  }

  private setForNextCycle(comparator: number): void {
    this.context.reflexes.add(StepKind.SetAlarm, this.oneCycle.address, 0, 0, comparator);
  }

  private setStages(mask: number, value: number): void {
    this.context.reflexes.add(StepKind.Set, this.at(Held.Stages), mask, value);
  }

  private at(held: Held): number {
    return this.shifter.cell.address + held;
  }
}
