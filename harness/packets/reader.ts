/** Why the rest of a frame cannot be read. */
export class Undecodable extends Error {}

export class EndOfBytes extends Undecodable {
  constructor() {
    super('it ends too soon');
  }
}

export class Reader {
  offset = 0;

  constructor(private readonly source: Uint8Array) {}

  get left(): number {
    return this.source.length - this.offset;
  }

  peek(): number {
    if (this.left < 1) throw new EndOfBytes();
    return this.source[this.offset];
  }

  byte(): number {
    const value = this.peek();
    this.offset++;
    return value;
  }

  /** In network order. */
  word(): number {
    return (this.byte() << 8) | this.byte();
  }

  /** In IEEE 802.15.4's order. */
  littleWord(): number {
    return this.byte() | (this.byte() << 8);
  }

  bytes(count: number): Uint8Array {
    if (count > this.left) throw new EndOfBytes();
    return this.source.subarray(this.offset, (this.offset += count));
  }

  rest(): Uint8Array {
    return this.bytes(this.left);
  }
}
