import type { Alarm, Timeline } from '../../time/timeline.js';
import { ACK_LENGTH, FrameControl, FrameType } from './address-filter.js';
import { AirFrame, BYTE_TICKS, type Antenna } from './air.js';
import { crcOf } from './crc.js';
import { channelOf, FIFO_SIZE, Mdmctrl0, Ram, Reg, Txctrl } from './registers.js';

export interface TransmitterOwner {
  delimiterSent(): void;
  /** The frame is over, whole or for want of bytes. */
  transmissionEnded(): void;
}

const enum Stage {
  Header,
  Body,
  LastByte,
}

/** The transmit buffer, and a frame's way from it onto the air (SWRS041 17.1). */
export class Transmitter {
  /** The bytes written to the buffer. */
  count = 0;
  hasUnderflowed = false;
  /** A frame that has been sent stays for resending until the next write. */
  private isSpent = false;
  private frame: AirFrame | undefined = undefined;
  private isAck = false;
  private stage = Stage.Header;
  private readonly alarm: Alarm;

  constructor(
    private readonly timeline: Timeline,
    private readonly registers: Uint16Array,
    private readonly ram: Uint8Array,
    private readonly latencyTicks: number,
    private readonly antenna: Antenna,
    private readonly owner: TransmitterOwner,
  ) {
    this.alarm = timeline.alarm(() => this.advance());
  }

  /** How many more bytes can be written. */
  get room(): number {
    return this.isSpent ? FIFO_SIZE : FIFO_SIZE - this.count;
  }

  /** Returns false if the buffer is full. */
  write(byte: number): boolean {
    if (this.isSpent) this.count = 0;
    this.isSpent = false;
    if (this.count === FIFO_SIZE) return false;
    this.ram[Ram.Txfifo + this.count++] = byte;
    this.bufferChanged();
    return true;
  }

  flush(): void {
    this.count = 0;
    this.hasUnderflowed = this.isSpent = false;
    this.bufferChanged();
  }

  /** Firmware may fill or change the buffer while the frame is on its way, as for a time stamp. */
  bufferChanged(): void {
    const { frame } = this;
    if (!frame || this.isAck || this.stage === Stage.LastByte) return;
    this.load(frame, this.bytesStarted(frame));
    if (this.stage === Stage.Body) this.planBody(frame);
  }

  sendBuffer(): void {
    const frame = this.begin(false);
    this.load(frame, 0);
    this.antenna.frameStarted(frame);
  }

  sendAck(sequenceNumber: number, pending: boolean): void {
    const frame = this.begin(true);
    frame.bytes[0] = ACK_LENGTH;
    frame.bytes[1] = FrameType.Ack | (pending ? FrameControl.Pending : 0);
    frame.bytes[3] = sequenceNumber;
    appendCrc(frame, ACK_LENGTH + 1);
    this.antenna.frameStarted(frame);
  }

  /** Cuts the frame off where it is. */
  abort(): void {
    const { frame } = this;
    if (!frame) return;
    if (this.stage !== Stage.LastByte) {
      frame.count = Math.min(frame.count, this.bytesStarted(frame));
      this.antenna.frameEnded(frame, this.timeline.now);
    }
    this.frame = undefined;
    this.alarm.cancel();
  }

  private begin(isAck: boolean): AirFrame {
    const { registers } = this;
    const frame = new AirFrame(
      this.timeline.now,
      (registers[Reg.Mdmctrl0] & Mdmctrl0.PreambleLength) + 3,
      registers[Reg.Syncword],
      channelOf(registers[Reg.Fsctrl]),
      registers[Reg.Txctrl] & Txctrl.PaLevel,
    );
    this.frame = frame;
    this.isAck = isAck;
    this.stage = Stage.Header;
    this.alarm.set(frame.timeOf(0));
    return frame;
  }

  private bytesStarted(frame: AirFrame): number {
    return Math.max(0, Math.floor((this.timeline.now - frame.timeOf(0)) / BYTE_TICKS) + 1);
  }

  /** Copies the buffer into the frame, from byte `first` on. */
  private load(frame: AirFrame, first: number): void {
    for (let i = first; i < this.count; i++) frame.bytes[i] = this.ram[Ram.Txfifo + i];
    frame.count = Math.max(this.count, Math.min(first, frame.count));
    if (frame.count === 0) return;
    const total = totalOf(frame);
    const needed = this.registers[Reg.Mdmctrl0] & Mdmctrl0.Autocrc ? total - 2 : total;
    if (frame.count < needed) return;
    frame.count = total;
    if (needed < total) appendCrc(frame, total);
  }

  private planBody(frame: AirFrame): void {
    const due = frame.timeOf(isWhole(frame) ? frame.count - 1 : frame.count);
    this.alarm.set(Math.max(due, this.timeline.now));
  }

  private advance(): void {
    const { frame } = this;
    if (!frame) return;
    const { now } = this.timeline;
    if (this.stage === Stage.Header) {
      this.stage = Stage.Body;
      this.planBody(frame);
      this.owner.delimiterSent();
    } else if (this.stage === Stage.Body && isWhole(frame)) {
      this.stage = Stage.LastByte;
      this.alarm.set(now + BYTE_TICKS);
      this.antenna.frameEnded(frame, now + this.latencyTicks);
    } else {
      if (this.stage === Stage.Body) this.hasUnderflowed = true;
      else if (!this.isAck) this.isSpent = true;
      this.abort();
      this.owner.transmissionEnded();
    }
  }
}

/** The length byte included. Its top bit is reserved, and ignored. */
function totalOf(frame: AirFrame): number {
  return (frame.bytes[0] & 0x7f) + 1;
}

function isWhole(frame: AirFrame): boolean {
  return frame.count >= totalOf(frame);
}

/** A frame too short for the checksum gets as much of it as fits. */
function appendCrc(frame: AirFrame, total: number): void {
  const at = Math.max(1, total - 2);
  const crc = crcOf(frame.bytes, 1, at);
  frame.bytes[at] = crc;
  frame.bytes[at + 1] = crc >> 8;
  frame.count = total;
}
