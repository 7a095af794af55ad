import { Slot, type CpuState } from '../cpu/state.js';

/** One source's request on a vector, which it may share with others. */
export class InterruptLine {
  requested = false;

  constructor(
    private readonly slots: Int32Array,
    readonly vector: number,
    private readonly sharers: readonly InterruptLine[],
    /** Called as the CPU enters the handler: single-source flags clear themselves then. */
    readonly accepted: (() => void) | undefined,
  ) {}

  get isShared(): boolean {
    return this.sharers.length > 1;
  }

  set(requested: boolean): void {
    // A reflex may have moved the bit of a line that shares it with no other.
    if (requested === this.requested && this.isShared) return;
    this.requested = requested;
    const bit = 1 << this.vector;
    if (requested) this.slots[Slot.Pending] |= bit;
    else if (!this.isShared || !this.sharers.some(isRequested)) this.slots[Slot.Pending] &= ~bit;
  }
}

function isRequested(line: InterruptLine): boolean {
  return line.requested;
}

export class Interrupts {
  private readonly lines: InterruptLine[][];

  constructor(
    private readonly state: CpuState,
    vectorCount: number,
  ) {
    this.lines = Array.from({ length: vectorCount }, () => []);
  }

  get nonMaskableVector(): number {
    return this.lines.length - 2;
  }

  get isNonMaskableRequested(): boolean {
    return this.lines[this.nonMaskableVector].some(isRequested);
  }

  line(vector: number, accepted?: () => void): InterruptLine {
    const line = new InterruptLine(this.state.slots, vector, this.lines[vector], accepted);
    this.lines[vector].push(line);
    return line;
  }

  accept(vector: number): void {
    const lines = this.lines[vector];
    for (let i = 0; i < lines.length; i++) lines[i].accepted?.();
  }
}
