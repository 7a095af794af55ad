import { FIFO_SIZE, Ram } from './registers.js';

/** From `peek`: the first byte is the answer to any number of reads. */
export const ENDLESS = -1;
/** From `outlook`. */
export const UNSETTLED = -2;
const NOTHING_TO_GIVE = -3;

const inRing = (place: number): number => Ram.Rxfifo + (place & (FIFO_SIZE - 1));

/** The receive buffer, a ring in the radio's RAM that may hold several frames (SWRS041 14.2 and 17.2). */
export class RxFifo {
  count = 0;
  hasOverflowed = false;
  /** Set by a frame's last byte, and cleared by the next read. */
  hasFreshFrame = false;
  /** The bytes left of the frame that is being read. At 0, the next byte is a length. */
  private leftOfFrame = 0;
  private frameLength = 0;
  private head = 0;

  constructor(private readonly ram: Uint8Array) {}

  /** The bytes that have been read of the oldest frame, its length byte included. */
  get readOfFrame(): number {
    return this.leftOfFrame === 0 ? 0 : this.frameLength + 1 - this.leftOfFrame;
  }

  /** Whether `flush` would change nothing. */
  get isFlushed(): boolean {
    return (this.count | this.head | this.leftOfFrame) === 0 && !this.hasOverflowed && !this.hasFreshFrame;
  }

  /** Equal while `peek` is sure to give the same, and UNSETTLED while it may have several bytes to give. */
  get outlook(): number {
    if (this.hasFreshFrame || this.hasOverflowed) return NOTHING_TO_GIVE;
    return this.count === 0 ? this.ram[Ram.Rxfifo + this.head] : this.leftOfFrame <= 1 ? NOTHING_TO_GIVE : UNSETTLED;
  }

  /** Where in RAM the unread byte of this number lies. */
  addressOf(index: number): number {
    return inRing(this.head + index);
  }

  push(byte: number): void {
    this.ram[this.addressOf(this.count++)] = byte;
  }

  pushAll(bytes: Uint8Array, start: number, end: number): void {
    const { ram } = this;
    const offset = this.head + this.count - start;
    for (let i = start; i < end; i++) ram[inRing(offset + i)] = bytes[i];
    this.count += end - start;
  }

  /** A read of the empty buffer gives a stale byte and moves nothing. */
  pop(): number {
    const byte = this.ram[this.addressOf(0)];
    if (this.count === 0) return byte;
    this.head++;
    this.head &= FIFO_SIZE - 1;
    this.count--;
    if (this.leftOfFrame === 0) this.frameLength = byte & 0x7f;
    this.leftOfFrame = this.leftOfFrame === 0 ? byte & 0x7f : this.leftOfFrame - 1;
    this.hasFreshFrame = this.leftOfFrame === 0 && this.count > (this.ram[this.addressOf(0)] & 0x7f);
    return byte;
  }

  /** Copies in the bytes that can be read before FIFO or FIFOP could move, and returns their number. */
  peek(into: Uint8Array, threshold: number, unrecognised: number): number {
    if (this.hasFreshFrame || this.hasOverflowed) return 0;
    if (this.count === 0) {
      // Drivers read one byte before they flush.
      into[0] = this.ram[this.addressOf(0)];
      return ENDLESS;
    }
    const keptForPins = this.count - unrecognised > threshold ? threshold + unrecognised : 0;
    const count = Math.max(0, Math.min(this.leftOfFrame, this.count - keptForPins) - 1);
    const { ram, head } = this;
    for (let i = 0; i < count; i++) into[i] = ram[inRing(head + i)];
    return count;
  }

  /** Reads so many of the bytes that `peek` gave. */
  skip(bytes: number): void {
    this.head = (this.head + bytes) & (FIFO_SIZE - 1);
    this.count -= bytes;
    this.leftOfFrame -= bytes;
  }

  /** Takes back the newest bytes, as far as they are unread. */
  discard(bytes: number): void {
    if (bytes > this.count) this.leftOfFrame = 0;
    this.count = Math.max(0, this.count - bytes);
  }

  /** The newest `bytes` now make a whole frame. */
  completeFrame(bytes: number): void {
    if (this.count <= bytes || this.leftOfFrame === 0) this.hasFreshFrame = this.count > 0;
  }

  flush(): void {
    this.count = this.head = this.leftOfFrame = 0;
    this.hasOverflowed = this.hasFreshFrame = false;
  }
}
