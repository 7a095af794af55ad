import { type Command, Option } from 'commander';
import { ALL_SHORTCUTS } from '../../emulator/shortcuts.js';
import { BOARD_NAMES, type BoardName } from '../boards.js';
import { ENGINE_NAMES, type EngineName } from '../engine.js';
import { loadScenario } from '../index.js';
import { decisiveWords } from '../report/command-line.js';
import { runWith } from '../run.js';
import { checkDuration, parseMoteCount, parseSeed, parseTime } from '../scenario/values.js';
import { TIMING_NAMES, type TimingName } from '../timing.js';
import { addCoojaOptions, type CoojaFlags, coojaOptions } from './cooja-options.js';
import { addDebugOptions, type DebugFlags, debugInstruments } from './debug-options.js';
import { EXIT } from './exit-codes.js';
import { addFirmwareOptions, firmwareChoice, type FirmwareFlags } from './firmware-options.js';
import { addRecordOptions, type RecordFlags, recordOptions } from './inspect.js';
import { listenForInterrupt } from './interrupt.js';
import { replayCommand } from './replay.js';
import { RunDisplay } from './run-display.js';

export interface NetworkFlags {
  readonly motes?: number;
  readonly duration?: number;
  readonly seed?: bigint;
  readonly engine?: EngineName;
  readonly timing?: TimingName;
  readonly board?: BoardName;
}

interface RunFlags extends NetworkFlags, FirmwareFlags, CoojaFlags, RecordFlags, DebugFlags {
  readonly out?: string;
  readonly pcap?: boolean;
  readonly report?: boolean;
  readonly event?: readonly string[];
  readonly events?: readonly string[];
  readonly script: boolean;
}

const parseDuration = (text: string): number =>
  checkDuration(parseTime(text, { file: '--duration' }), { file: '--duration' });

const collect = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

export function addNetworkOptions(command: Command): Command {
  return command
    .option('--motes <count>', 'how many motes', (text) => parseMoteCount(text, { file: '--motes' }))
    .option('--duration <time>', 'simulated time, such as 90s, 10m or 2h', parseDuration)
    .option('--seed <number>', 'the random seed', (text) => parseSeed(text, { file: '--seed' }))
    .addOption(
      new Option('--engine <name>', 'what executes instructions (default: native, if built)').choices(ENGINE_NAMES),
    )
    .addOption(
      new Option('--timing <name>', "Cooja's constants or the data sheets' (default: cooja)").choices(TIMING_NAMES),
    )
    .addOption(
      new Option('--board <name>', 'for a bare image (default: the one it was linked for)').choices(BOARD_NAMES),
    );
}

export function addRunCommand(program: Command): void {
  const command = addNetworkOptions(addFirmwareOptions(program.command('run')))
    .description('run a network, and show its duty cycles; flags beat the file')
    .argument('[file]', 'a YAML scenario, a Cooja .csc file, or an ELF or HEX image (default: the bundled example)')
    .option('--out <folder>', 'write the serial log and the figures there')
    .option('--pcap', 'also write radio.pcap there')
    .option('--report', 'also write report.html there, with plots and the command that reproduces them')
    .option('--event <yaml>', 'add a timed event, as in a YAML scenario; may be repeated', collect)
    .option('--events <file>', 'add the YAML list of them in a file; may be repeated', collect)
    .option('--no-script', 'run a file without its test script')
    .action(run);
  addDebugOptions(command);
  addRecordOptions(command);
  addCoojaOptions(command);
}

async function run(file: string | undefined, flags: RunFlags, command: Command): Promise<void> {
  const { motes, duration: durationUs, seed, timing, board, engine, out, pcap, script } = flags;
  let scenario = await loadScenario(file, {
    ...firmwareChoice(flags),
    motes,
    durationUs,
    seed,
    timing,
    board,
    ...coojaOptions(flags).load,
    skipScript: !script,
  });
  if (flags.event ?? flags.events) {
    const { addEvents } = await import('../scenario/yaml/added-events.js');
    scenario = addEvents(scenario, flags.events ?? [], flags.event ?? []);
  }
  if (flags.strict) scenario = { ...scenario, strict: true };
  // A tracer is JavaScript, and hears of so much that calling it from compiled code would cost more than that saves.
  if (flags.profile || flags.gdb) scenario = { ...scenario, shortcuts: { ...ALL_SHORTCUTS, compile: false } };
  const interrupt = listenForInterrupt();
  const display = new RunDisplay(scenario.durationUs, out === undefined);
  const instruments = await debugInstruments(flags, scenario, interrupt.signal, (table) => display.addTable(table));
  const summary = await runWith(instruments, scenario, {
    ...coojaOptions(flags).run,
    ...recordOptions(flags),
    engine,
    out,
    pcap,
    report: flags.report && { file, command: decisiveWords(command) },
    signal: interrupt.signal,
    observers: display.observers,
    onScriptOutput: (text) => display.addText(text),
    onProgress: (nowUs) => display.update(nowUs),
  }).finally(() => display.close());
  display.showResult(summary, replayCommand(command, scenario.seed));
  const completed = summary.script?.verdict === 'failed' ? EXIT.testFailed : EXIT.success;
  process.exitCode = { completed, fault: EXIT.firmwareFault, interrupted: interrupt.exitCode }[summary.outcome];
}
