import { StepKind, type Bits, type Cell, type Step } from '../cpu/reflex.js';
import type { PeripheralContext } from './peripheral.js';
import type { SerialShifter } from './serial-shifter.js';
import type { SfrFlag } from './sfr.js';

export interface SerialRegisters {
  readonly transmitBuffer: number;
  readonly receiveBuffer: number;
  readonly transmitFlag: SfrFlag;
  readonly receiveFlag: SfrFlag;
  /** Says that nothing is being shifted out. */
  readonly idle: Bits;
  /** Are cleared by a read of the receive buffer. */
  readonly errors: Bits;
}

export interface StreamingSlave {
  /** Copies in its next answers, as far as they change nothing that firmware can see, and returns their number. */
  peek(answers: Uint8Array): number;
  exchange(byte: number): number;
}

const MAX_WAIT = 0xffff;
const STREAM_BYTES = 56;
/** What drivers send when they only want to read. */
const FILLER = 0;

/**
 * SerialShifter's stages again as a reflex. The engine takes a byte as far as its exchange, and all the way if the
 * SPI slave has said that the byte does nothing, as with a poll of its status.
 */
export class SerialReflex {
  private readonly unreadCell: Uint8Array;
  private readonly enabled: Step;
  private readonly shift: Step;
  private readonly synchronous: Step;
  private readonly selected: Step;
  private readonly harmless: Step;
  private readonly answer: Step;
  private readonly readable: Step;
  private readonly take: Step;
  private stream: Cell | undefined = undefined;
  private slave: StreamingSlave | undefined = undefined;
  private isCatchingUp = false;

  constructor(
    private readonly context: PeripheralContext,
    private readonly shifter: SerialShifter,
    { transmitBuffer, receiveBuffer, transmitFlag, receiveFlag, idle, errors }: SerialRegisters,
  ) {
    const { reflexes, bus, clocks } = context;
    const require = ({ address, mask, value }: Bits): Step => reflexes.add(StepKind.Require, address, mask, value);
    const set = (address: number, mask: number, value: number): Step =>
      reflexes.add(StepKind.Set, address, mask, value);
    const unread = reflexes.cell();
    this.unreadCell = unread.byte;

    reflexes.on('write', [transmitBuffer], () => this.catchUp());
    this.enabled = require(idle);
    require(idle);
    require(clocks.smclkIsMclk);
    transmitFlag.requireUnwatched();
    receiveFlag.requireUnwatched();
    reflexes.add(StepKind.Copy, transmitBuffer, 0xff);
    set(transmitFlag.address, transmitFlag.mask, 0);
    set(idle.address, idle.mask, idle.value ^ idle.mask);
    reflexes.wait(StepKind.Wait, 1, (due) => shifter.resumeLoading(bus.bytes[transmitBuffer], due));
    set(transmitFlag.address, transmitFlag.mask, transmitFlag.mask);
    this.shift = reflexes.wait(shifter.followsInstructions ? StepKind.Wait : StepKind.WaitOn, 0, (due) =>
      shifter.resumeShifting(bus.bytes[transmitBuffer], due),
    );
    this.synchronous = require(idle);
    this.selected = require(idle);
    this.harmless = require({ address: transmitBuffer, mask: 0, value: 1 });
    this.take = reflexes.add(StepKind.Take, 0, 0);
    set(idle.address, idle.mask, idle.value);
    if (shifter.reception === 'nextCycle') {
      reflexes.wait(StepKind.Wait, 1, (due) => shifter.resumeReceiving(this.answer.value, due));
    }
    require({ address: unread.address, mask: 1, value: 0 });
    this.answer = set(receiveBuffer, 0xff, 0);
    this.take.feed(this.answer);
    set(receiveFlag.address, receiveFlag.mask, receiveFlag.mask);
    set(unread.address, 1, 1);

    reflexes.on('read', [receiveBuffer]);
    this.readable = require({ address: receiveBuffer, mask: 0, value: 0 });
    receiveFlag.requireUnwatched();
    set(receiveFlag.address, receiveFlag.mask, 0);
    set(errors.address, errors.mask, 0);
    set(unread.address, 1, 0);
    this.configure(undefined, false);
  }

  /** Whether the receive buffer holds a byte that has not been read. */
  get isUnread(): boolean {
    return this.unreadCell[0] === 1;
  }

  set isUnread(unread: boolean) {
    this.unreadCell[0] = unread ? 1 : 0;
  }

  /** Call after each change of setting. `enable` says that the port is on; without it, its mode has no reflex. */
  configure(enable: Bits | undefined, isSpi: boolean): void {
    const { shifter } = this;
    const cycles = shifter.periodsPerByte + (shifter.followsInstructions ? 1 : 0);
    this.shift.update(0, cycles);
    this.synchronous.update(0, isSpi ? 0 : 1);
    if (!enable || shifter.clock !== this.context.clocks.smclk || cycles > MAX_WAIT) this.enabled.forbid();
    else this.enabled.update(enable.mask, enable.value, enable.address);
  }

  /** For a mode in which a read of the receive buffer does more than clear flags. */
  allowReads(allowed: boolean): void {
    this.readable.update(0, allowed ? 0 : 1);
  }

  /** Says that sending `byte` to the slave that is `selected` changes nothing, and brings `answer`. */
  expectAnswer(selected: Bits, byte: number, answer: number): void {
    this.selected.update(selected.mask, selected.value, selected.address);
    this.harmless.update(0xff, byte);
    this.answer.update(0xff, answer);
    this.take.update(0, 0);
  }

  /** As `expectAnswer`, for a slave that has a run of answers and can hear of the bytes late. */
  expectStream(selected: Bits, slave: StreamingSlave): void {
    if (this.isCatchingUp) return;
    const stream = (this.stream ??= this.context.reflexes.cell(STREAM_BYTES));
    const count = slave.peek(stream.byte);
    this.slave = slave;
    this.selected.update(selected.mask, selected.value, selected.address);
    this.take.update(0, count, stream.address);
    if (count > 0) this.harmless.update(0xff, FILLER);
    else this.expectNoAnswer();
  }

  expectNoAnswer(): void {
    this.harmless.forbid();
  }

  private catchUp(): void {
    const { slave } = this;
    const taken = this.take.mask;
    if (taken === 0 || !slave) return;
    this.take.update(0, 0);
    this.expectNoAnswer();
    // Only the last one need offer what is left.
    this.isCatchingUp = true;
    for (let i = 1; i < taken; i++) slave.exchange(FILLER);
    this.isCatchingUp = false;
    slave.exchange(FILLER);
  }
}
