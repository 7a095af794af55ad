import { textAt } from '../elf-file.js';

/** Debug information that is damaged, or in a form that is not known here. */
export class DebugInfoError extends Error {}

/** Reads little-endian numbers and text in order, and never past the end. */
export class Cursor {
  constructor(
    private readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  get isAtEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  skip(count: number): void {
    this.at += count;
    if (count < 0 || this.at > this.bytes.length) throw new DebugInfoError('it is cut short');
  }

  /** The next `count` bytes, at the same offsets. */
  take(count: number): Cursor {
    const start = this.at;
    this.skip(count);
    return new Cursor(this.bytes.subarray(0, this.at), start);
  }

  unsigned(size: number): number {
    this.skip(size);
    let value = 0;
    for (let i = 1; i <= size; i++) value = value * 256 + this.bytes[this.at - i];
    return value;
  }

  signedByte(): number {
    return (this.unsigned(1) << 24) >> 24;
  }

  /** DWARF 5, 7.6. */
  leb(isSigned = false): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 77; scale *= 128) {
      const byte = this.unsigned(1);
      if (byte < 0x80) return value + (isSigned && byte & 0x40 ? byte - 0x80 : byte) * scale;
      value += (byte & 0x7f) * scale;
    }
    throw new DebugInfoError('a number has no end');
  }

  text(): string {
    const start = this.at;
    this.skip(this.bytes.indexOf(0, start) - start);
    this.skip(1);
    return textAt(this.bytes, start);
  }

  /** A unit that starts with its length (DWARF 5, 7.4), and the size of the offsets in it. */
  unit(): { body: Cursor; offsetSize: number } {
    const length = this.unsigned(4);
    const isLong = length === 0xffffffff;
    return { body: this.take(isLong ? this.unsigned(8) : length), offsetSize: isLong ? 8 : 4 };
  }
}

/** Keeps what `read` had found before any damage: a program runs just as well without its debug information. */
export function upToDamage(read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof DebugInfoError)) throw error;
  }
}
