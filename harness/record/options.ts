// What a run is asked to record.
import { InputError, type Place, quote } from '../errors.js';
import { prepareOutput } from '../observe/replaceable.js';
import { EVENT_KINDS, type EventKind } from './events.js';
import { RECORD_SIGNATURE } from './signature.js';

export interface RecordOptions {
  /** A file to which every event is streamed. */
  readonly record?: string;
  /** Narrows the record to these kinds of event. */
  readonly recordKinds?: readonly EventKind[];
  /** A file for a waveform of the pins, the radios and the CPUs. */
  readonly vcd?: string;
}

/** In the order of EVENT_KINDS, so that the order in which they are asked for changes no byte. */
export function parseKinds(names: readonly string[], place?: Place): EventKind[] {
  const singular = (name: string): string => name.trim().toLowerCase().replace(/s$/, '');
  const kindOf = (name: string): EventKind => {
    const kind = EVENT_KINDS.find((known) => singular(known) === singular(name));
    if (kind) return kind;
    throw new InputError(`there is no kind of event ${quote(name)}: the kinds are ${EVENT_KINDS.join(', ')}`, place);
  };
  const asked = names.map(kindOf);
  return EVENT_KINDS.filter((kind) => asked.includes(kind));
}

export function prepareRecordFile(file: string): void {
  prepareOutput(file, 'a record', (start) => RECORD_SIGNATURE.startsWith(start.slice(0, RECORD_SIGNATURE.length)));
}

export function prepareWaveformFile(file: string): void {
  prepareOutput(file, 'a waveform', (start) => /^\s*\$(date|version|timescale)/.test(start));
}
