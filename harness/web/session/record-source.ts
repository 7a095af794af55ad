import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from '../../errors.js';
import type { MoteFigures } from '../../observe/mote-figures.js';
import { type EventKind, type RecordedMote, type RecordEvent, tell } from '../../record/events.js';
import type { RecordReader } from '../../record/reader.js';
import { RECORD_SIGNATURE } from '../../record/signature.js';
import { History } from '../history/history.js';
import type { Notice } from '../replies.js';
import { faultNotice, type Source } from './source.js';

const SHOWN_KINDS: readonly (readonly [EventKind, string])[] = [
  ['line', 'mote output'],
  ['frame', 'frames'],
  ['radio', 'radio states'],
  ['leds', 'LEDs'],
  ['action', 'moves'],
];

/** By its name too, so that a damaged one is refused as a record and not as an image. */
export function isRecordFile(file: string): boolean {
  if (/\.mwr$/i.test(file)) return true;
  try {
    if (!statSync(file).isFile()) return false;
    const [descriptor, start] = [openSync(file, 'r'), Buffer.alloc(RECORD_SIGNATURE.length)];
    readSync(descriptor, start);
    closeSync(descriptor);
    return start.toString('latin1') === RECORD_SIGNATURE;
  } catch {
    return false;
  }
}

/** Plays a record from its start. Energy is in a record's ending alone. */
export class RecordSource implements Source {
  readonly history: History;
  readonly seed: bigint;
  readonly medium: Source['medium'];
  readonly unrecorded: readonly string[];
  readonly hasRadioStates: boolean;
  nowUs = 0;
  ending: Notice | undefined;
  private readonly events: Generator<RecordEvent>;
  private pending: RecordEvent | undefined;
  private fault: Notice | undefined;
  private finalFigures = new Map<number, MoteFigures>();

  constructor(private readonly reader: RecordReader) {
    const { seed, medium, motes, kinds } = reader.header;
    [this.seed, this.medium] = [seed, medium];
    this.unrecorded = SHOWN_KINDS.flatMap(([kind, name]) => (kinds.includes(kind) ? [] : name));
    this.hasRadioStates = kinds.includes('radio');
    this.history = new History(motes.length);
    for (const mote of motes) this.add(0, mote);
    this.events = reader.events();
  }

  advance(untilUs: number): void {
    while ((this.pending ??= this.nextEvent())) {
      if (this.pending.timeUs > untilUs) return void (this.nowUs = untilUs);
      this.nowUs = Math.max(this.nowUs, this.pending.timeUs);
      this.hear(this.pending);
      this.pending = undefined;
    }
    const summary = this.reader.ending?.summary;
    const lastUs = Math.floor(summary?.simulatedUs ?? this.nowUs);
    this.nowUs = Math.max(this.nowUs, Math.min(untilUs, lastUs));
    if (this.nowUs < lastUs) return;
    this.finalFigures = new Map(summary?.motes.map((figures) => [figures.id, figures]));
    const text = summary ? 'This is the end of the record' : 'The record is cut short here: its run did not finish it';
    this.ending = this.fault ?? { text, isError: !summary };
  }

  afterStep(): Promise<void> {
    return Promise.resolve();
  }

  energyMj(moteId: number): number | undefined {
    return this.finalFigures.get(moteId)?.energyMj;
  }

  finalFiguresOf(moteId: number): MoteFigures | undefined {
    return this.finalFigures.get(moteId);
  }

  powerTracker(): string {
    if (this.ending && this.reader.ending) return this.reader.ending.powerTracker;
    throw new InputError("PowerTracker's text is at the end of a whole record");
  }

  close(): Promise<void> {
    this.events.return(undefined);
    return Promise.resolve();
  }

  private nextEvent(): RecordEvent | undefined {
    const next = this.events.next();
    return next.done ? undefined : next.value;
  }

  private add(timeUs: number, { id, type, position }: RecordedMote): void {
    this.history.add(timeUs, id, type, position);
  }

  private hear(event: RecordEvent): void {
    if (event.kind === 'added') this.add(event.timeUs, event.mote);
    else if (event.kind === 'removed') this.history.remove(event.moteId);
    else if (event.kind === 'fault') this.fault = faultNotice(event.diagnosis);
    else tell(this.history, event);
  }
}
