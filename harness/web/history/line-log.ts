import { serialLog } from '../../observe/serial-log.js';
import type { LineRow } from '../replies.js';
import type { Filter } from '../requests.js';
import { moteMatcher, textMatcher } from './matching.js';
import type { Log } from './selection.js';

export const KEPT_LINES = 200_000;
const KEPT_CHARACTERS = 16 << 20;
/** A mote's are no longer, but a script's may be. */
const LONGEST_LINE = 16 << 10;

export class LineLog implements Log<LineRow> {
  first = 0;
  end = 0;
  private readonly ring: (LineRow | undefined)[] = [];
  private characters = 0;

  add(timeUs: number, moteId: number, origin: LineRow['origin'], line: string): void {
    const text = line.slice(0, LONGEST_LINE);
    this.characters += text.length;
    while (this.end - this.first >= KEPT_LINES || this.characters > KEPT_CHARACTERS) {
      this.characters -= this.rowOf(this.first).text.length;
      this.ring[this.first++ % KEPT_LINES] = undefined;
    }
    this.ring[this.end % KEPT_LINES] = { serial: this.end++, timeUs, moteId, origin, text };
  }

  rowOf(serial: number): LineRow {
    return this.ring[serial % KEPT_LINES]!;
  }

  timeOf(serial: number): number {
    return this.rowOf(serial).timeUs;
  }

  testFor(filter: Filter): (serial: number) => boolean {
    const [isMote, isText] = [moteMatcher(filter.motes), textMatcher(filter.text)];
    return (serial) => isMote(this.rowOf(serial).moteId) && isText(this.rowOf(serial).text);
  }

  /** What the motes printed, as in a run's serial.log. */
  toText(): string {
    const parts: string[] = [];
    const writer = serialLog({ writeText: (text) => parts.push(text) });
    for (let serial = this.first; serial < this.end; serial++) {
      const { timeUs, moteId, origin, text } = this.rowOf(serial);
      if (origin === 'mote') writer.serialLine?.(timeUs, moteId, text);
    }
    return parts.join('');
  }
}
