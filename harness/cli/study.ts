// Everything of a study's is imported on demand, so that other commands start without it.
import { availableParallelism } from 'node:os';
import { type Command, Option } from 'commander';
import { InputError, quote } from '../errors.js';
import { log } from '../log.js';
import { decisiveWords } from '../report/command-line.js';
import { standardStream } from '../standard-streams.js';
import type { Executor } from '../study/executor.js';
import type { Selection } from '../study/selection.js';
import type { SlurmOptions } from '../study/slurm.js';
import { EXIT } from './exit-codes.js';
import { listenForInterrupt } from './interrupt.js';

interface StudyFlags extends SlurmOptions, Selection {
  readonly out: string;
  readonly jobs?: number;
  readonly quick?: boolean;
  readonly slurm?: boolean;
  readonly report?: boolean;
}

const MAX_JOBS = 1024;

function parseJobs(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_JOBS) return Number(text);
  throw new InputError(`expected a whole number from 1 to ${MAX_JOBS}, not ${quote(text)}`, { file: '--jobs' });
}

const append = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function addStudyCommand(program: Command): void {
  program
    .command('study')
    .description('run a scenario over axes and seeds, and compare the arms; the same command resumes')
    .argument('<file>', 'a YAML study')
    .requiredOption('--out <folder>', 'where the runs, tables and plots go')
    .addOption(
      new Option('--jobs <count>', 'runs at a time (default: one for each core)')
        .argParser(parseJobs)
        .conflicts('slurm'),
    )
    .option('--quick', 'run the small version that the file declares')
    .option('--seeds <count>', "use only the first of the study's seeds")
    .option('--duration <time>', "simulate this long in every run, in place of the study's time")
    .option('--only <axis=values>', 'use only these values of an axis, and the baseline; may be repeated', append)
    .option('--baseline <axis=value>', "compare with this in place of the file's baseline")
    .option('--slurm', 'submit the runs as Slurm job arrays, and wait for them')
    .option('--partition <name>', "Slurm's partition")
    .option('--time <limit>', "Slurm's time limit for each run, such as 30 or 2:00:00")
    .option('--mem <size>', "Slurm's memory for each run, such as 1G")
    .option('--report', 'also write report.html, with the plots, tables and command')
    .action(study);
  program.command('study-worker', { hidden: true }).argument('<folder>').argument('[batch]').action(work);
}

async function executorFor(flags: StudyFlags): Promise<Executor> {
  if (flags.slurm) return (await import('../study/slurm.js')).runOnSlurm(flags);
  const stray = (['partition', 'time', 'mem'] as const).find((option) => flags[option] !== undefined);
  if (stray) throw new InputError(`--${stray} needs --slurm`);
  return (await import('../study/local.js')).runLocally(flags.jobs ?? availableParallelism());
}

async function study(file: string, flags: StudyFlags, command: Command): Promise<void> {
  const execute = await executorFor(flags);
  const [{ readStudy }, { runStudy }] = await Promise.all([import('../study/read.js'), import('../study/study.js')]);
  const { selectFrom } = await import('../study/selection.js');
  const chosen = selectFrom(readStudy(file, flags.quick ?? false), flags);
  const report = flags.report
    ? (await import('../report/study-report.js')).studyReport(chosen, decisiveWords(command))
    : undefined;
  const interrupt = listenForInterrupt();
  const outcome = await runStudy(chosen, flags.out, execute, interrupt.signal, report);
  if (!outcome) {
    log('info', 'stopped; the same command resumes');
    process.exitCode = interrupt.exitCode;
    return;
  }
  standardStream('stdout').write(outcome.summary);
  if (outcome.failures === 0) return;
  log('error', `${outcome.failures} of the runs failed, and the statistics leave them out`);
  process.exitCode = EXIT.firmwareFault;
}

async function work(folder: string, batch: string | undefined): Promise<void> {
  const { serveParent, serveSlurm } = await import('../study/worker.js');
  if (batch === undefined) serveParent(folder);
  else await serveSlurm(folder, batch);
}
