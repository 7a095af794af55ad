// The flags that write a record, and the command that reads one.
import path from 'node:path';
import { type Command, Option } from 'commander';
import { InputError, reasonOf } from '../errors.js';
import { log } from '../log.js';
import { EVENT_KINDS, type EventKind } from '../record/events.js';
import { parseMoteIds } from '../record/filter.js';
import type { InspectOptions } from '../record/inspect.js';
import { parseKinds, prepareRecordFile, prepareWaveformFile, type RecordOptions } from '../record/options.js';
import { parseTime } from '../scenario/values.js';
import { EXIT } from './exit-codes.js';

export interface RecordFlags {
  readonly out?: string;
  readonly record?: string | true;
  readonly recordKinds?: readonly EventKind[];
  readonly vcd?: string | true;
}

interface InspectFlags extends Omit<InspectOptions, 'vcd'> {
  readonly vcd?: string | true;
  readonly mote?: readonly number[];
  readonly kind?: readonly EventKind[];
  readonly from?: number;
  readonly to?: number;
}

const [RECORD_NAME, WAVEFORM_NAME] = ['run.mwr', 'run.vcd'];
const VCD_HELP = `write pins, radio state and CPU state for a waveform viewer (default: ${WAVEFORM_NAME}, in --out)`;

export const fileOf = (flag: string | true | undefined, name: string, out = '.'): string | undefined =>
  flag === true ? path.join(out, name) : flag;

const kindsFor =
  (flag: string) =>
  (text: string, earlier: readonly EventKind[] = []): EventKind[] =>
    parseKinds([...earlier, ...text.split(',')], { file: flag });

export function addRecordOptions(command: Command): Command {
  return command
    .option('--record [file]', `stream every event to a file for "inspect" (default: ${RECORD_NAME}, in --out)`)
    .option('--record-kinds <kinds>', 'record only these, such as line,frame', kindsFor('--record-kinds'))
    .option('--vcd [file]', VCD_HELP);
}

/** Checks the files too, before a run has replaced any other. */
export function recordOptions(flags: RecordFlags): RecordOptions {
  const record = fileOf(flags.record, RECORD_NAME, flags.out);
  const vcd = fileOf(flags.vcd, WAVEFORM_NAME, flags.out);
  if (flags.recordKinds && record === undefined) throw new InputError('--record-kinds needs --record');
  if (record !== undefined && vcd !== undefined && path.resolve(record) === path.resolve(vcd)) {
    throw new InputError('--record and --vcd name the same file', { file: record });
  }
  if (record !== undefined) prepareRecordFile(record);
  if (vcd !== undefined) prepareWaveformFile(vcd);
  return { record, recordKinds: flags.recordKinds, vcd };
}

export function addInspectCommand(program: Command): void {
  program
    .command('inspect')
    .description("list a record's events, or make its run's other outputs again")
    .argument('<file>', 'a file from "run --record"')
    .option('--mote <ids>', 'only these motes, such as 1,4-7', (text, earlier: readonly number[] = []) => [
      ...earlier,
      ...parseMoteIds(text, { file: '--mote' }),
    ])
    .option('--kind <kinds>', `only these of ${EVENT_KINDS.join(',')}`, kindsFor('--kind'))
    .option('--from <time>', 'from this time on, such as 90s', (text) => parseTime(text, { file: '--from' }))
    .option('--to <time>', 'before this time', (text) => parseTime(text, { file: '--to' }))
    .addOption(new Option('--json', 'print JSON, an event to a line').conflicts(['out', 'vcd']))
    .addOption(
      new Option('--info', 'say what the record is of, and count its events').conflicts([
        'out',
        'vcd',
        'mote',
        'kind',
        'from',
        'to',
      ]),
    )
    .option('--out <folder>', 'write the serial log and the figures there')
    .option('--pcap', 'also write radio.pcap there')
    .addOption(new Option('--report', 'also write report.html there').conflicts(['mote', 'kind', 'from', 'to']))
    .option('--vcd [file]', VCD_HELP)
    .action(inspect);
}

async function inspect(file: string, flags: InspectFlags): Promise<void> {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader that has seen enough, such as `head`, is no failure.
    if (error.code !== 'EPIPE') log('error', `standard output cannot be written: ${reasonOf(error)}`);
    process.exit(error.code === 'EPIPE' ? EXIT.success : EXIT.badInput);
  });
  const { mote, kind: kinds, from: fromUs, to: toUs } = flags;
  const filter = { moteIds: mote && new Set(mote), kinds, fromUs, toUs };
  const vcd = fileOf(flags.vcd, WAVEFORM_NAME, flags.out);
  await (await import('../record/inspect.js')).inspect(file, filter, { ...flags, vcd });
}
