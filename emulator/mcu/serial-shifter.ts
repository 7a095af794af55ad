import type { Cell } from '../cpu/cell.js';
import type { Clock } from '../time/clock.js';
import type { Alarm } from '../time/timeline.js';
import type { PeripheralContext } from './peripheral.js';

/** What a serial peripheral does at each stage of a byte. */
export interface ShifterOwner {
  /** The transmit buffer has moved to the shift register. */
  bufferFree(): void;
  /** A byte has gone out. `idle` says that none follows. */
  sent(byte: number, idle: boolean): void;
  /** A byte is in the receive buffer. `overruns` says that the one before it was not read. */
  received(byte: number, overruns: boolean): void;
}

/** The shifter's cells: the byte at each stage, and which of them hold one. */
export const enum Held {
  Stages,
  Buffered,
  Shifting,
  Arriving,
  Count,
}

export const enum Stage {
  Buffered = 1,
  Shifting = 2,
  Arriving = 4,
  Unread = 8,
  Sending = Buffered | Shifting,
}

/** The engine's comparators that stand in for the two alarms. */
export interface StandIns {
  readonly transmit: number;
  readonly receive: number | undefined;
}

/** The timing of a serial port's double-buffered transmitter and its receiver. */
export class SerialShifter {
  clock: Clock;
  /** The length of a byte on the wire, in periods of `clock`. */
  periodsPerByte = 8;
  readonly followsInstructions: boolean;
  /** Its state lies where the engine's reflexes can move it on too. */
  readonly cell: Cell;
  private readonly held: Uint8Array;
  private readonly transmitAlarm: Alarm;
  private readonly receiveAlarm: Alarm;
  private standIns: StandIns | undefined = undefined;

  constructor(
    private readonly context: PeripheralContext,
    private readonly owner: ShifterOwner,
    /** When a byte that has come in shows in the receive buffer. */
    readonly reception: 'nextCycle' | 'atOnce' = 'nextCycle',
  ) {
    this.clock = context.clocks.smclk;
    this.followsInstructions = context.timing.serialByte === 'eightBits';
    this.cell = context.reflexes.cell(Held.Count);
    this.held = this.cell.view(Held.Count);
    this.transmitAlarm = context.timeline.alarm(() => this.advance());
    this.receiveAlarm = context.timeline.alarm(() => {
      this.held[Held.Stages] &= ~Stage.Arriving;
      this.arrive(this.held[Held.Arriving]);
    });
  }

  get isReceiving(): boolean {
    return (this.held[Held.Stages] & Stage.Arriving) !== 0;
  }

  send(byte: number): void {
    const { held } = this;
    if (!(held[Held.Stages] & Stage.Sending)) this.setForNextCycle(this.transmitAlarm, this.standIns?.transmit);
    held[Held.Buffered] = byte;
    held[Held.Stages] |= Stage.Buffered;
  }

  receive(byte: number): void {
    if (this.reception === 'atOnce') return this.arrive(byte);
    if (!this.isReceiving) this.setForNextCycle(this.receiveAlarm, this.standIns?.receive);
    this.held[Held.Arriving] = byte;
    this.held[Held.Stages] |= Stage.Arriving;
  }

  markRead(): void {
    this.held[Held.Stages] &= ~Stage.Unread;
  }

  /**
   * From now on, with stand-ins, what is due is left to the engine. For that, `clock` must have each of its edges at a
   * cycle.
   */
  delegate(standIns: StandIns | undefined): void {
    this.recall();
    this.standIns = standIns;
  }

  /** Sets the alarms that the engine was standing in for. */
  recall(): void {
    const { standIns } = this;
    if (!standIns) return;
    const { comparators, clocks } = this.context;
    const { mclk, smclk } = clocks;
    const transmitAt = comparators.takeBack(standIns.transmit);
    const receiveAt = standIns.receive === undefined ? Infinity : comparators.takeBack(standIns.receive);
    if (receiveAt !== Infinity) this.receiveAlarm.setAtCount(mclk, receiveAt);
    if (transmitAt === Infinity) return;
    if (this.held[Held.Stages] & Stage.Shifting)
      this.transmitAlarm.setAtCount(smclk, (mclk.edgeOf(transmitAt) - smclk.edgeOf(0)) / smclk.divider);
    else this.transmitAlarm.setAtCount(mclk, transmitAt);
  }

  reset(): void {
    this.recall();
    this.held[Held.Stages] = 0;
    this.transmitAlarm.cancel();
    this.receiveAlarm.cancel();
  }

  private setForNextCycle(alarm: Alarm, standIn: number | undefined): void {
    const { clocks, cpu, comparators } = this.context;
    if (standIn === undefined) alarm.setAtCount(clocks.mclk, cpu.cycles + 1);
    else comparators.setAlarm(standIn, cpu.cycles + 1);
  }

  private arrive(byte: number): void {
    const overruns = (this.held[Held.Stages] & Stage.Unread) !== 0;
    this.held[Held.Stages] |= Stage.Unread;
    this.owner.received(byte, overruns);
  }

  private advance(): void {
    const { held } = this;
    const stages = held[Held.Stages];
    const finished = held[Held.Shifting];
    const goesOn = (stages & Stage.Buffered) !== 0;
    held[Held.Stages] = (stages & ~Stage.Sending) | (goesOn ? Stage.Shifting : 0);
    if (goesOn) this.startShifting();
    if (stages & Stage.Shifting) this.owner.sent(finished, !goesOn);
    if (goesOn) this.owner.bufferFree();
  }

  private startShifting(): void {
    const { clock, standIns } = this;
    const { clocks, cpu, timeline, comparators } = this.context;
    const start = this.followsInstructions
      ? clock.countAt(clocks.mclk.timeOf(cpu.cycles)) + 1
      : clock.countAt(timeline.now);
    const end = start + this.periodsPerByte;
    this.held[Held.Shifting] = this.held[Held.Buffered];
    if (standIns) comparators.setAlarm(standIns.transmit, clock.edgeOf(end) - clocks.mclk.edgeOf(0));
    else this.transmitAlarm.setAtCount(clock, end);
  }
}
