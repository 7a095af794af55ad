import { toUs } from '../../emulator/time/ticks.js';
import type { Transmission } from './media/station.js';
import type { NetworkObserver } from './observer.js';

export type FrameReport = NonNullable<NetworkObserver['frame']>;

/** Reports each frame once it and all that started before it are over. */
export class FrameQueue {
  /** Oldest first. */
  private readonly started: Transmission[] = [];

  constructor(private readonly report: FrameReport) {}

  add(transmission: Transmission): void {
    this.started.push(transmission);
  }

  /** Call after the end of each. */
  flush(): void {
    const { started } = this;
    while (started.length > 0 && started[0].isOver) {
      const { sender, frame } = started[0];
      const { bytes, count, start, channel } = frame;
      started.shift();
      if (count > 0) this.report(toUs(start), sender.id, bytes.subarray(1, count), bytes[0] & 0x7f, channel);
    }
  }
}
