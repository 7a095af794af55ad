import type { Filter } from '../requests.js';
import type { Rows } from '../replies.js';
import { withinTime } from './matching.js';

/** A list in order of time whose oldest entries are dropped. They are numbered from the run's first. */
export interface Log<Row> {
  readonly first: number;
  readonly end: number;
  timeOf(serial: number): number;
  rowOf(serial: number): Row;
  testFor(filter: Filter): (serial: number) => boolean;
}

/** The first index at which `isBefore` fails. */
export function firstNotBefore(from: number, to: number, isBefore: (index: number) => boolean): number {
  while (from < to) {
    const middle = Math.floor((from + to) / 2);
    if (isBefore(middle)) from = middle + 1;
    else to = middle;
  }
  return from;
}

const SCAN_MS = 30;
const SCAN_BATCH = 1024;
/** One for each open page, and a few just typed. */
const KEPT_SELECTIONS = 4;

/** The entries of a log that pass a filter. */
class Selection<Row> {
  private readonly serials: number[] = [];
  private readonly passes: (serial: number) => boolean;
  private first = 0;
  private scanned = 0;

  constructor(
    private readonly log: Log<Row>,
    filter: Filter,
  ) {
    this.passes = log.testFor(filter);
  }

  /** Reads on for a short while, so that a new filter on a long list holds nothing up. */
  catchUp(): void {
    const { log, serials } = this;
    const gone = firstNotBefore(0, serials.length, (index) => serials[index] < log.first);
    serials.splice(0, gone);
    this.first += gone;
    this.scanned = Math.max(this.scanned, log.first);
    if (this.scanned === log.end) return;
    withinTime(() => {
      for (const stopMs = performance.now() + SCAN_MS; this.scanned < log.end && performance.now() < stopMs;) {
        const end = Math.min(log.end, this.scanned + SCAN_BATCH);
        for (; this.scanned < end; this.scanned++) if (this.passes(this.scanned)) serials.push(this.scanned);
      }
    });
  }

  rows(wanted: number | 'end', count: number): Rows<Row> {
    const { log, serials, first } = this;
    const last = serials.length - count;
    const index = Math.max(0, wanted === 'end' ? last : Math.min(last, wanted - first));
    return {
      first,
      end: first + serials.length,
      from: first + index,
      rows: serials.slice(index, index + count).map((serial) => log.rowOf(serial)),
      isComplete: this.scanned === log.end,
      dropped: log.first,
    };
  }

  /** Of the first row at that time or after it. */
  positionAt(timeUs: number): number {
    const { log, serials } = this;
    return this.first + firstNotBefore(0, serials.length - 1, (index) => log.timeOf(serials[index]) < timeUs);
  }

  /** The next row past `from` that fits, going round the end. */
  search(fits: (row: Row) => boolean, from: number | undefined, step: 1 | -1): { position: number; row: Row } | null {
    const { log, serials, first } = this;
    const start = from === undefined || from < first ? (step > 0 ? -1 : 0) : from - first;
    return withinTime(() => {
      for (let tried = 1; tried <= serials.length; tried++) {
        const index = (start + step * tried + serials.length) % serials.length;
        const row = log.rowOf(serials[index]);
        if (fits(row)) return { position: first + index, row };
      }
      return null;
    });
  }
}

export class Selections<Row> {
  private readonly kept = new Map<string, Selection<Row>>();

  constructor(private readonly log: Log<Row>) {}

  of(filter: Filter): Selection<Row> {
    const key = JSON.stringify(filter);
    const selection = this.kept.get(key) ?? new Selection(this.log, filter);
    this.kept.delete(key);
    selection.catchUp();
    this.kept.set(key, selection);
    if (this.kept.size > KEPT_SELECTIONS) this.kept.delete(this.kept.keys().next().value!);
    return selection;
  }
}
