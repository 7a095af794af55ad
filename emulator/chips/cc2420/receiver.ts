import { WIDE_ZERO } from '../../time/ticks.js';
import type { Alarm, Timeline } from '../../time/timeline.js';
import { BYTES_TO_START_FILTER, filterFrame, FrameControl, FrameType, Verdict } from './address-filter.js';
import { BYTE_TICKS, MAX_FRAME_BYTES, type Reception } from './air.js';
import { crcOf } from './crc.js';
import { FIFO_SIZE, Iocfg0, Mdmctrl0, Reg } from './registers.js';
import { RxFifo } from './rx-fifo.js';

const NOISE = 0xff;
const CRC_OK = 0x80;

export interface ReceiverOwner {
  rssiAt(time: number): number;
  updatePins(): void;
  /** The last byte came at `time`. `isIntact` says that it was accepted with a good checksum. */
  frameReceived(time: number, isIntact: boolean): void;
  overflowed(): void;
}

export interface ReceiverOptions {
  readonly latencyTicks: number;
  readonly correlation: number;
  readonly passesBeaconsAndAcks: boolean;
  /** Whether bytes that move no pin are taken in late, in one go. */
  readonly batches: boolean;
}

/** Takes a frame from its length byte to its end, into the receive buffer. */
export class Receiver {
  readonly fifo: RxFifo;
  /** Undefined between frames. */
  private reception: Reception | undefined = undefined;
  private readonly bytes = new Uint8Array(MAX_FRAME_BYTES);
  private count = 0;
  private total = 0;
  /** A Verdict, or the count at which the address filter must be asked. */
  private filter: number = Verdict.Accept;
  private rssi = 0;
  private firstByteAt = WIDE_ZERO;
  private readonly alarm: Alarm;

  constructor(
    private readonly timeline: Timeline,
    private readonly registers: Uint16Array,
    private readonly ram: Uint8Array,
    private readonly options: ReceiverOptions,
    private readonly owner: ReceiverOwner,
  ) {
    this.fifo = new RxFifo(ram);
    this.alarm = timeline.alarm(() => {
      this.catchUp();
      owner.updatePins();
    });
  }

  get sfd(): boolean {
    return this.reception !== undefined && this.filter !== Verdict.Reject;
  }

  get fifop(): boolean {
    const { fifo } = this;
    if (fifo.hasFreshFrame || fifo.hasOverflowed) return true;
    return fifo.count - this.unrecognised > (this.registers[Reg.Iocfg0] & Iocfg0.FifopThreshold);
  }

  /** Of the last frame. */
  get sequenceNumber(): number {
    return this.bytes[3];
  }

  get wantsAck(): boolean {
    const type: FrameType = this.bytes[1] & FrameControl.Type;
    return this.total > 5 && (this.bytes[1] & FrameControl.AckRequest) !== 0 && (type & FrameType.Data) !== 0;
  }

  /** The delimiter has been found. */
  begin(reception: Reception): void {
    this.reception = reception;
    this.count = 0;
    this.total = MAX_FRAME_BYTES;
    this.filter = this.registers[Reg.Mdmctrl0] & Mdmctrl0.AdrDecode ? BYTES_TO_START_FILTER : Verdict.Accept;
    this.firstByteAt = reception.frame.timeOf(0) + this.options.latencyTicks;
    this.plan();
  }

  /** What has arrived stays in the buffer. */
  abandon(): void {
    this.reception = undefined;
    this.alarm.cancel();
  }

  /** Takes in the bytes that have arrived by now. */
  catchUp(): void {
    const arrived = this.bytesBefore(this.timeline.now + 1);
    while (this.reception && this.count < arrived) this.takeUpTo(this.reception, arrived);
    this.plan();
  }

  /**
   * Copies in the bytes that can be read before a pin could move, and returns their number. Reads only put off what
   * the alarm waits for, so they may come between the bytes of a frame in any order.
   */
  peek(into: Uint8Array): number {
    return this.fifo.peek(into, this.registers[Reg.Iocfg0] & Iocfg0.FifopThreshold, this.unrecognised);
  }

  /** Sets the alarm for the next byte that could move a pin. */
  plan(): void {
    if (this.reception) this.alarm.set(this.firstByteAt + (this.nextCountOfNote() - 1) * BYTE_TICKS);
  }

  /** The bytes in the buffer that the address filter has yet to pass. */
  private get unrecognised(): number {
    return this.reception && this.filter > 0 ? this.count : 0;
  }

  private nextCountOfNote(): number {
    const { count, fifo, filter } = this;
    if (count === 0 || !this.options.batches) return count + 1;
    if (filter === Verdict.Reject) return this.total;
    if (fifo.count === 0) return count + 1;
    const threshold = this.registers[Reg.Iocfg0] & Iocfg0.FifopThreshold;
    const room = (fifo.count <= threshold ? threshold : FIFO_SIZE) - fifo.count;
    return Math.min(this.total, count + room + 1, filter > 0 ? filter : Infinity);
  }

  private bytesBefore(time: number): number {
    return Math.min(MAX_FRAME_BYTES, Math.ceil((time - this.firstByteAt) / BYTE_TICKS)) | 0;
  }

  /** Stops early after a byte on which anything turns: the length, one that the filter waits for, or the last. */
  private takeUpTo(reception: Reception, arrived: number): void {
    const { fifo, filter, bytes, count: start } = this;
    const { frame } = reception;
    let end = start === 0 ? 1 : Math.min(arrived, this.total, filter > start ? filter : arrived);
    if (filter !== Verdict.Reject) {
      if (fifo.count === FIFO_SIZE) return this.overflow();
      end = Math.min(end, start + FIFO_SIZE - fifo.count);
      const intact = Math.min(frame.count, this.bytesBefore(reception.spoiledAt));
      for (let i = start; i < end; i++) bytes[i] = i < intact ? frame.bytes[i] : NOISE;
      fifo.pushAll(bytes, start, end);
    }
    const at = this.firstByteAt + (end - 1) * BYTE_TICKS;
    this.count = end;
    if (start === 0) {
      // The length's top bit is reserved, and ignored.
      this.total = (bytes[0] & 0x7f) + 1;
      this.rssi = this.owner.rssiAt(at);
    }
    if (end === filter) this.judge(this.askFilter());
    if (end === this.total) this.finish(reception, at);
  }

  private overflow(): void {
    this.fifo.hasOverflowed = true;
    this.abandon();
    this.owner.overflowed();
  }

  private askFilter(): number {
    const type: FrameType = this.bytes[1] & FrameControl.Type;
    if (this.options.passesBeaconsAndAcks && (type === FrameType.Beacon || type === FrameType.Ack))
      return Verdict.Accept;
    return filterFrame(this.bytes, this.count, this.registers, this.ram);
  }

  private judge(filter: number): void {
    this.filter = filter;
    if (filter === Verdict.Reject) this.fifo.discard(this.count);
  }

  private finish(reception: Reception, at: number): void {
    const { fifo, ram } = this;
    if (this.filter > 0) this.judge(Verdict.Reject);
    const isAccepted = this.filter === Verdict.Accept;
    const isIntact = isAccepted && this.total > 2 && crcOf(this.bytes, 1, this.total) === 0;
    if (isAccepted) {
      if (this.registers[Reg.Mdmctrl0] & Mdmctrl0.Autocrc && this.total > 2) {
        const correlation = (reception.correlation ?? this.options.correlation) & 0x7f;
        if (fifo.count > 1) ram[fifo.addressOf(fifo.count - 2)] = this.rssi;
        ram[fifo.addressOf(fifo.count - 1)] = correlation | (isIntact ? CRC_OK : 0);
      }
      fifo.completeFrame(this.total);
    }
    this.abandon();
    this.owner.frameReceived(at, isIntact);
  }
}
