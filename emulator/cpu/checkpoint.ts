import { Layout, type CpuState } from './state.js';

/** Peripherals' registers lie below this address. */
const IO_END = 0x200;

/** A copy of all that an engine can change, so that a run can be taken back. The engine's logs must be empty. */
export class Checkpoint {
  private readonly parts: readonly Uint8Array[];
  private readonly copies: readonly Uint8Array[];

  constructor(state: CpuState, ramStart: number, ramEnd: number) {
    const whole = new Uint8Array(state.buffer);
    this.parts = [
      whole.subarray(0, Layout.Accesses),
      whole.subarray(Layout.ReflexSteps, Layout.Notes),
      whole.subarray(Layout.Cells, Layout.Memory + IO_END),
      state.bytes.subarray(ramStart, ramEnd),
    ];
    this.copies = this.parts.map((part) => part.slice());
  }

  save(): void {
    for (let i = 0; i < this.parts.length; i++) this.copies[i].set(this.parts[i]);
  }

  restore(): void {
    for (let i = 0; i < this.parts.length; i++) this.parts[i].set(this.copies[i]);
  }
}
