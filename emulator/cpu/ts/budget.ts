import { WIDE_ZERO } from '../../time/ticks.js';

/** How far one run of the engine may go. */
export class Budget {
  /** Where the core asked it to end. */
  given = WIDE_ZERO;
  /** No instruction starts from this cycle on. A posted write may bring it forward. */
  end = WIDE_ZERO;
  /** The cycle count is `deadline - left`, and already includes the running instruction. */
  deadline = WIDE_ZERO;
  left = 0;
  /** Whether the core must act before anything else runs. */
  isCutShort = false;

  get cycles(): number {
    return this.deadline - this.left;
  }

  /** Makes the interpreter return once it has reached this cycle. */
  pauseAt(cycle: number): void {
    this.left = (this.left - (this.deadline - cycle)) | 0;
    this.deadline = cycle;
  }

  /** The same, unless it would return sooner. */
  pauseBy(cycle: number): void {
    if (cycle < this.deadline) this.pauseAt(cycle);
  }

  /** Makes it return after the running instruction. */
  pause(): void {
    this.deadline -= this.left;
    this.left = 0;
  }

  cutShort(): void {
    this.isCutShort = true;
    this.pause();
  }
}
