// Makes a run's other outputs from its record, with the code that wrote them during the run.
import { InputError } from '../errors.js';
import { OutputFile } from '../observe/output-file.js';
import { OutputFolder } from '../observe/output-folder.js';
import { Waveform } from '../observe/vcd.js';
import { type EventKind, tell } from './events.js';
import { type EventFilter, filtered, isFiltering } from './filter.js';
import { prepareWaveformFile } from './options.js';
import type { RecordReader } from './reader.js';

export interface Remake {
  readonly out?: string;
  readonly pcap?: boolean;
  readonly vcd?: string;
}

const WAVEFORM_KINDS: readonly EventKind[] = ['radio', 'cpu', 'leds', 'pins'];

/** An empty file would pass for a run in which nothing happened. */
function checkRecorded({ file, header }: RecordReader, output: string, needed: readonly EventKind[]): void {
  if (needed.some((kind) => header.kinds.includes(kind))) return;
  throw new InputError(`${output} is made of ${needed.join(' or ')} events, which were not recorded`, { file });
}

/** The figures are those of the whole run, and so are written only where nothing is filtered out. */
export function remakeOutputs(record: RecordReader, filter: EventFilter, { out, pcap = false, vcd }: Remake): void {
  if (out !== undefined) checkRecorded(record, 'serial.log', ['line']);
  if (pcap) checkRecorded(record, 'radio.pcap', ['frame']);
  if (vcd !== undefined) {
    checkRecorded(record, 'a waveform', WAVEFORM_KINDS);
    prepareWaveformFile(vcd);
  }
  const { fromUs = 0, toUs = Infinity, kinds = record.header.kinds } = filter;
  const moteIds = [...(filter.moteIds ?? record.header.motes.map(({ id }) => id))];
  const folder = out === undefined ? undefined : new OutputFolder(out, pcap);
  let output: OutputFile | undefined;
  try {
    output = vcd === undefined ? undefined : new OutputFile(vcd);
    const waveform = output && new Waveform(output, moteIds, { fromUs, kinds });
    let endUs = 0;
    // A waveform's first values come from the events before its window.
    for (const event of filtered(record.events(), { ...filter, fromUs: 0 })) {
      if (waveform) tell(waveform, event);
      if (event.timeUs >= fromUs) for (const observer of folder?.observers ?? []) tell(observer, event);
      endUs = event.timeUs;
    }
    const { ending } = record;
    waveform?.finish(Math.min(toUs, ending?.summary.simulatedUs ?? (record.isCutShort ? endUs : toUs)));
    if (ending && !isFiltering(filter)) folder?.finish(ending.summary, ending.powerTracker);
  } finally {
    try {
      folder?.flush();
      output?.flush();
    } finally {
      folder?.close();
      output?.close();
    }
  }
}
