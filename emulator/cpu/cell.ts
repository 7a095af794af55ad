import { Layout } from './state.js';

/** Bytes that a reflex's steps can use and firmware cannot see. Their address is negative. */
export class Cell {
  /** `layout` is the CPU's buffer from its start. */
  constructor(
    private readonly layout: Uint8Array,
    readonly address: number,
  ) {}

  get byte(): number {
    return this.layout[Layout.Memory + this.address];
  }

  set byte(value: number) {
    this.layout[Layout.Memory + this.address] = value;
  }

  setWord(value: number): void {
    this.byte = value;
    this.layout[Layout.Memory + this.address + 1] = value >> 8;
  }

  /** For a cell of `Reflexes.gate`. */
  allow(isAllowed: boolean): void {
    this.byte = isAllowed ? 1 : 0;
  }

  view(length: number): Uint8Array {
    return this.layout.subarray(Layout.Memory + this.address, Layout.Memory + this.address + length);
  }
}
