import { mkdirSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { compareBuilds, type CompareOptions, makeBaseline } from '../compare/compare.js';
import type { Thresholds } from '../compare/measures.js';
import { type ReportName, REPORTS } from '../compare/reports.js';
import { runsOf } from '../compare/wording.js';
import { type EngineName, selectEngine } from '../engine.js';
import { InputError, reasonOf } from '../errors.js';
import { clearStatusLine, log } from '../log.js';
import { writeWhole, writing } from '../observe/output-file.js';
import type { TimingName } from '../timing.js';
import type { CoojaFlags } from './cooja-options.js';
import { EXIT } from './exit-codes.js';

export interface CompareFlags extends Pick<CoojaFlags, 'contiki' | 'firmware'> {
  readonly scenario?: string;
  readonly type?: readonly string[];
  readonly duration?: number;
  readonly seeds?: number;
  readonly seed?: bigint;
  readonly motes?: number;
  readonly threshold?: Thresholds;
  readonly sent?: string;
  readonly received?: string;
  readonly save?: string;
  readonly format?: ReportName;
  readonly out?: string;
  readonly jobs?: number;
  readonly engine?: EngineName;
  readonly timing?: TimingName;
  readonly set?: Readonly<Record<string, string>>;
  readonly script: boolean;
}

function showProgress(done: number, total: number): void {
  clearStatusLine();
  if (process.stderr.isTTY && done < total) process.stderr.write(`${done} of ${total} runs`);
}

async function optionsOf(flags: CompareFlags): Promise<CompareOptions> {
  const { scenario, motes, timing, firmware, sent, received } = flags;
  const renamed = { types: flags.type, durationUs: flags.duration, settings: flags.set, contikiDir: flags.contiki };
  return {
    conditions: {
      scenario,
      motes,
      timing,
      firmware,
      sent,
      received,
      ...renamed,
      skipScript: flags.script ? undefined : true,
    },
    firstSeed: flags.seed,
    seedCount: flags.seeds,
    thresholds: flags.threshold,
    // Settled here, so that a missing addon is reported once and not by each worker.
    engine: (await selectEngine(flags.engine)).name,
    workers: flags.jobs ?? availableParallelism(),
    save: flags.save,
    onProgress: showProgress,
  };
}

/** An earlier comparison's report must not pass for that of one which breaks off. */
function clearReports(folder: string): void {
  writing(folder, () => {
    mkdirSync(folder, { recursive: true });
    for (const { file } of Object.values(REPORTS)) rmSync(path.join(folder, file), { force: true });
  });
}

export async function compare(oldFile: string, newFile: string | undefined, flags: CompareFlags): Promise<void> {
  const { save, out, format = 'table' } = flags;
  const options = await optionsOf(flags);
  if (newFile === undefined) {
    if (save === undefined) throw new InputError('give two builds, or one with --save FILE to make a baseline of it');
    const stray = (['out', 'format', 'threshold'] as const).find((flag) => flags[flag] !== undefined);
    if (stray) throw new InputError(`--${stray} needs two builds`);
    log('info', `saved ${save}: ${runsOf(await makeBaseline(oldFile, { ...options, save }))}`);
    return;
  }
  const comparison = await compareBuilds(oldFile, newFile, { ...options, onStart: () => out && clearReports(out) });
  process.exitCode = comparison.regressions.length > 0 ? EXIT.testFailed : EXIT.success;
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // The verdict stands, however little of it was read.
    if (error.code === 'EPIPE') return;
    log('error', `standard output cannot be written: ${reasonOf(error)}`);
    process.exitCode = EXIT.badInput;
  });
  process.stdout.write(REPORTS[format].format(comparison));
  if (out)
    for (const report of Object.values(REPORTS)) writeWhole(path.join(out, report.file), report.format(comparison));
}
