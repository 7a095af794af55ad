import { InputError } from '../errors.js';
import type { NetworkObserver } from '../network/observer.js';
import { FrameDecoder } from '../packets/decoder.js';
import { MIB } from '../scenario/limits.js';
import { decodeFrame, type Frame } from './frames.js';

export interface SerialLine {
  readonly timeUs: number;
  readonly moteId: number;
  readonly text: string;
}

/** Dropping old lines instead would let a test that looks for one pass. */
const MAX_KEPT_BYTES = 256 * MIB;
const BYTES_PER_LINE = 100;

/** What a test's network has done. */
export class History implements NetworkObserver {
  readonly lines: SerialLine[] = [];
  readonly lit = new Map<number, number>();
  /** What no wait has looked at yet, as it was heard. */
  readonly unseen: (SerialLine | Frame)[] = [];
  private readonly decoder = new FrameDecoder();
  private keptBytes = 0;

  serialLine(timeUs: number, moteId: number, text: string): void {
    const line = { timeUs, moteId, text };
    this.lines.push(line);
    this.unseen.push(line);
    this.keptBytes += BYTES_PER_LINE + text.length;
  }

  frame(timeUs: number, moteId: number, psdu: Uint8Array, declaredLength: number, channel: number): void {
    this.unseen.push(decodeFrame(this.decoder, { timeUs, moteId, channel, bytes: psdu.slice() }, declaredLength));
  }

  leds(_timeUs: number, moteId: number, lit: number): void {
    this.lit.set(moteId, lit);
  }

  checkSize(): void {
    if (this.keptBytes <= MAX_KEPT_BYTES) return;
    throw new InputError(
      `the motes have printed ${this.lines.length} lines, past a test's limit of ${MAX_KEPT_BYTES / MIB} MiB`,
    );
  }
}
