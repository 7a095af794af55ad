import type { Checkpoint } from '../engine.js';
import type { Program } from '../program.js';
import { IO_END, Layout, type CpuState } from '../state.js';

type Parts = readonly Uint8Array[];

/** Not every mote needs a copy at one time, so those that run a program share them. */
const spareCopies = new WeakMap<Program, Parts[]>();

export class WholeCheckpoint implements Checkpoint {
  private readonly parts: Parts;
  private readonly spares: Parts[];
  private copies: Parts = [];

  constructor(state: CpuState, program: Program, ramStart: number, ramEnd: number) {
    const whole = new Uint8Array(state.buffer);
    this.parts = [
      whole.subarray(0, Layout.Accesses),
      whole.subarray(Layout.Cells, Layout.Memory + IO_END),
      state.bytes.subarray(ramStart, ramEnd),
    ];
    this.spares = spareCopies.get(program) ?? [];
    spareCopies.set(program, this.spares);
  }

  save(): void {
    this.copies = this.spares.pop() ?? this.parts.map((part) => new Uint8Array(part.length));
    for (let i = 0; i < this.parts.length; i++) this.copies[i].set(this.parts[i]);
  }

  restore(): void {
    for (let i = 0; i < this.parts.length; i++) this.parts[i].set(this.copies[i]);
  }

  release(): void {
    this.spares.push(this.copies);
  }
}
