import type { Instrument } from '../instrument.js';
import { OutputFile } from '../observe/output-file.js';
import type { Scenario } from '../scenario/scenario.js';
import { EVENT_KINDS } from './events.js';
import { parseKinds, prepareRecordFile, prepareWaveformFile, type RecordOptions } from './options.js';

export async function openRecord(scenario: Scenario, options: RecordOptions): Promise<Instrument | undefined> {
  const { record, recordKinds = EVENT_KINDS } = options;
  if (record === undefined) return undefined;
  const kinds = parseKinds(recordKinds);
  prepareRecordFile(record);
  return new (await import('./recorder.js')).Recorder(record, scenario, kinds);
}

export async function openWaveform({ motes }: Scenario, { vcd }: RecordOptions): Promise<Instrument | undefined> {
  if (vcd === undefined) return undefined;
  const { Waveform } = await import('../observe/vcd.js');
  prepareWaveformFile(vcd);
  const output = new OutputFile(vcd);
  const waveform = new Waveform(
    output,
    motes.map(({ id }) => id),
  );
  return {
    observers: [waveform],
    flush: () => output.flush(),
    finish({ simulatedUs }) {
      waveform.finish(simulatedUs);
      output.flush();
    },
    close: () => output.close(),
  };
}
