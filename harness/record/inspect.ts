import { once } from 'node:events';
import { InputError } from '../errors.js';
import { log } from '../log.js';
import { FrameDecoder } from '../packets/decoder.js';
import type { RecordEvent } from './events.js';
import { type EventFilter, filtered, isFiltering } from './filter.js';
import { eventAsJson, eventAsText } from './listing.js';
import { overviewAsJson, overviewAsText, tally } from './overview.js';
import { RecordReader } from './reader.js';
import { type Remake, remakeOutputs } from './remake.js';

export interface InspectOptions extends Remake {
  readonly info?: boolean;
  readonly json?: boolean;
  readonly report?: boolean;
}

const CHUNK_CHARACTERS = 1 << 16;

/** A filter that can match nothing is a mistake. Of a range of ids, those that no mote has are dropped. */
function fitted(record: RecordReader, filter: EventFilter): EventFilter {
  const { file, header } = record;
  const absent = filter.kinds?.find((kind) => !header.kinds.includes(kind));
  if (absent) throw new InputError(`${absent} events were not recorded, only ${header.kinds.join(', ')}`, { file });
  if ((filter.fromUs ?? 0) >= (filter.toUs ?? Infinity)) throw new InputError('--to must be later than --from');
  if (!filter.moteIds) return filter;
  const known = new Set(header.motes.map(({ id }) => id));
  const asked = [...filter.moteIds];
  if (!asked.every((id) => known.has(id))) {
    for (const { moteId } of filtered(record.events(), { kinds: ['added'] })) known.add(moteId);
  }
  const moteIds = new Set(asked.filter((id) => known.has(id)));
  if (moteIds.size > 0) return { ...filter, moteIds };
  throw new InputError(`it has no mote with ${asked.length === 1 ? `the id ${asked[0]}` : 'any of those ids'}`, {
    file,
  });
}

/** Waits for a slow reader, so that the text does not pile up. */
async function print(events: Iterable<RecordEvent>, format: (event: RecordEvent) => string): Promise<void> {
  let text = '';
  try {
    for (const event of events) {
      text += format(event);
      if (text.length < CHUNK_CHARACTERS) continue;
      const hasRoom = process.stdout.write(text);
      text = '';
      if (!hasRoom) await once(process.stdout, 'drain');
    }
  } finally {
    if (text !== '') process.stdout.write(text);
  }
}

async function list(record: RecordReader, filter: EventFilter, asJson = false): Promise<void> {
  if (asJson) return print(filtered(record.events(), filter), eventAsJson);
  const decoder = new FrameDecoder();
  // A frame that is filtered out may be the one that tells how addresses are compressed.
  function* learning(): Generator<RecordEvent> {
    for (const event of record.events()) {
      if (event.kind === 'frame') decoder.decode(event.psdu, event.declaredLength);
      yield event;
    }
  }
  return print(filtered(learning(), filter), (event) => eventAsText(event, decoder));
}

export async function inspect(file: string, asked: EventFilter, options: InspectOptions): Promise<void> {
  const { out, pcap, vcd, info, json, report } = options;
  if ((pcap ?? report) && out === undefined) {
    throw new InputError(`a ${pcap ? 'capture' : 'report'} needs a folder to go in: add --out DIR`);
  }
  const record = new RecordReader(file);
  const filter = fitted(record, asked);
  if (info) {
    const counted = tally(record.header.kinds, record.events());
    process.stdout.write(json ? overviewAsJson(record, counted) : overviewAsText(record, counted));
    return;
  }
  if ((out ?? vcd) === undefined) await list(record, filter, json);
  else remakeOutputs(record, filter, options);
  if (report && out !== undefined) (await import('./remade-report.js')).remakeReport(record, out);

  if (record.isCutShort) log('warn', `${file} is cut short, and was read up to its last whole event`);
  if (out !== undefined && (record.isCutShort || isFiltering(filter))) {
    log('info', 'summary.json, motes.csv and powertracker.txt are of a whole run, and so are not written');
  }
}
