import { StepKind, type Bits, type Cell, type FixedStep, type Step } from '../cpu/reflex.js';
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

/** A slave that knows its next answers, and can hear of the bytes that brought them late. */
export interface StreamingSlave {
  /** Copies in its next answers, as far as they change nothing that firmware can see, and returns their number. */
  peek(answers: Uint8Array): number;
  /** Takes the bytes that were sent for those from `start` up to `end`. The rest of the answers must still hold. */
  catchUp(bytes: Uint8Array, start: number, end: number): void;
}

/** Where a slave's own steps find an exchange. */
export interface ExchangeCells {
  /** The byte that has gone out, which they must replace by its answer. */
  readonly byte: number;
  /** Holds what `expectAnswer` gave. */
  readonly answer: number;
  /** The comparator that has fallen due at the byte's end. */
  readonly comparator: number;
}

/** A selected slave that has steps for some of the bytes that do change it. */
export interface CommandedSlave {
  /** Any other byte must run on past them. Returns the jumps by which they say that they have made the exchange. */
  addCommands(cells: ExchangeCells): FixedStep[];
  /** Called after a run in which the engine made any exchange. */
  follow(): void;
}

interface Exchange {
  readonly selected: Step;
  readonly harmless: Step;
  readonly swap: Step;
}

const MAX_WAIT = 0xffff;
const STREAM_BYTES = 128;

/**
 * SerialShifter's stages again as reflexes, for a port that is wired as a UART or as an SPI master. The engine hands
 * a UART's bytes over late. It makes an SPI exchange itself if the slave has said what it will answer.
 */
export class SerialReflex implements ClockListener {
  private readonly standIns: StandIns;
  private readonly enabled: Step;
  private readonly readable: Step;
  private readonly shift: Step;
  /** An SPI slave's answers. */
  readonly stream: Cell;
  private exchange: Exchange | undefined = undefined;
  private slave: StreamingSlave | undefined = undefined;
  private streamed = 0;
  private enable: Bits | undefined = undefined;

  /** With `transmit` it is a UART's. */
  constructor(
    private readonly context: PeripheralContext,
    private readonly shifter: SerialShifter,
    private readonly registers: SerialRegisters,
    private readonly transmit?: (byte: number) => void,
    private readonly commanded?: CommandedSlave,
  ) {
    const { reflexes, comparators, clocks } = context;
    const { transmitBuffer, receiveBuffer, transmitFlag, receiveFlag, idle, errors } = registers;
    this.stream = reflexes.cell(transmit ? 0 : STREAM_BYTES);
    const waitsToReceive = !transmit && shifter.reception === 'nextCycle';
    let receive: number | undefined;
    if (waitsToReceive) {
      receive = comparators.addAlarm(reflexes.begin(), () => shifter.recall());
      receiveFlag.addGuard();
      this.addArrival(Held.Arriving);
    }
    const first = reflexes.begin(transmit ? undefined : () => this.catchUp());
    this.standIns = { transmit: comparators.addAlarm(first, () => shifter.recall()), receive };
    this.shift = this.addAdvance();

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

  /** Says that a byte with no bits but `idleBits` changes nothing in the slave that is `selected`, and brings `answer`. */
  expectAnswer(selected: Bits, idleBits: number, answer: number): void {
    const { exchange } = this;
    if (!exchange) return;
    exchange.selected.update(selected.mask, selected.value, selected.address);
    exchange.harmless.update(0xff & ~idleBits, 0);
    exchange.swap.update(0, 0);
    this.stream.byte[0] = answer;
    this.slave = undefined;
  }

  /** As `expectAnswer`, for a run of answers to any bytes. */
  expectStream(selected: Bits, slave: StreamingSlave): void {
    const { exchange } = this;
    if (!exchange) return;
    const count = slave.peek(this.stream.byte);
    exchange.selected.update(selected.mask, selected.value, selected.address);
    exchange.harmless.update(0, count > 0 ? 0 : 1);
    exchange.swap.update(0, count);
    this.slave = slave;
    this.streamed = 0;
  }

  expectNoAnswer(): void {
    this.exchange?.harmless.forbid();
  }

  private review(): void {
    const { shifter, enable } = this;
    const { clocks, reflexes } = this.context;
    const { transmitFlag, receiveFlag } = this.registers;
    const cycles = shifter.periodsPerByte + (shifter.followsInstructions ? 1 : 0);
    const keepsTime = shifter.clock === clocks.smclk && clocks.smclkIsMclk && cycles <= MAX_WAIT;
    const feedsDma = transmitFlag.hasListener || (!this.transmit && receiveFlag.hasListener);
    const delegates = reflexes.enabled && enable && keepsTime && !feedsDma;
    shifter.delegate(delegates ? this.standIns : undefined);
    this.shift.update(0, cycles);
    this.readable.update(0, enable ? 0 : 1);
    if (delegates) this.enabled.update(enable.mask, enable.value, enable.address);
    else this.enabled.forbid();
  }

  /** SerialShifter.advance. Returns the step that times a byte. */
  private addAdvance(): Step {
    const { shifter, standIns, transmit } = this;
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
    } else {
      this.addExchange();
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

  private addExchange(): void {
    const { reflexes } = this.context;
    const { receive } = this.standIns;
    const shifting = this.at(Held.Shifting);
    if (receive === undefined) this.registers.receiveFlag.addGuard();
    else reflexes.add(StepKind.Require, this.at(Held.Stages), Stage.Arriving, 0);
    const selected = reflexes.add(StepKind.Require, 0, 0, 1);
    const answer = this.stream.address;
    const commands = this.commanded?.addCommands({ byte: shifting, answer, comparator: this.standIns.transmit }) ?? [];
    const harmless = reflexes.add(StepKind.Require, shifting, 0, 1);
    this.exchange = { selected, harmless, swap: reflexes.add(StepKind.Swap, answer, 0).link(shifting) };
    for (const jump of commands) jump.link(reflexes.nextStep);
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

  private catchUp(): void {
    const { slave, exchange, streamed } = this;
    this.commanded?.follow();
    if (!slave || !exchange || exchange.swap.mask === streamed) return;
    this.streamed = exchange.swap.mask;
    slave.catchUp(this.stream.byte, streamed, this.streamed);
  }
}
