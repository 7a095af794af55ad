import { Layout, type CpuState } from './state.js';

/** Peripherals' registers lie below this address. */
const IO_END = 0x200;

/** A copy of all that an engine can change, so that a run can be taken back. */
export class Checkpoint {
  private readonly head: Uint8Array;
  private readonly ram: Uint8Array;
  private readonly savedHead: Uint8Array;
  private readonly savedRam: Uint8Array;

  constructor(state: CpuState, ramStart: number, ramEnd: number) {
    this.head = new Uint8Array(state.buffer, 0, Layout.Memory + IO_END);
    this.ram = state.bytes.subarray(ramStart, ramEnd);
    this.savedHead = this.head.slice();
    this.savedRam = this.ram.slice();
  }

  save(): void {
    this.savedHead.set(this.head);
    this.savedRam.set(this.ram);
  }

  restore(): void {
    this.head.set(this.savedHead);
    this.ram.set(this.savedRam);
  }
}
