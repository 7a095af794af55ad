// Runs what a study's folder still lacks, then writes its outputs.
import { clearStatusLine, log } from '../log.js';
import { REPORT } from '../observe/output-folder.js';
import { faultOf, type Result, resultOf } from './analysis.js';
import type { Executor } from './executor.js';
import { planRuns, type Run } from './jobs.js';
import { lockFolder } from './lock.js';
import { StudyProgress } from './progress.js';
import { describeArm, type Study } from './read.js';
import { Store } from './store.js';

export interface StudyOutcome {
  readonly summary: string;
  readonly failures: number;
}

/** `results` are in the order of `runs`. */
export interface FinishedStudy {
  readonly store: Store;
  readonly runs: readonly Run[];
  readonly results: readonly Result[];
}

const describeRun = ({ arm, job }: Run): string => describeArm({ labels: { ...arm.labels, seed: job.seed } });

async function runMissing(store: Store, runs: readonly Run[], execute: Executor, signal: AbortSignal): Promise<void> {
  // Seed by seed, so that the pace so far is that of the whole, and a study cut short has every arm.
  const missing = new Map<string, Run>();
  for (const run of runs.toSorted((a, b) => a.job.seed - b.job.seed)) {
    if (!store.loadRun(run.job.key)) missing.set(run.job.key, run);
    await new Promise(setImmediate);
  }
  log('info', `${runs.length} runs, ${missing.size} of them still to do`);
  if (missing.size === 0) return;
  const progress = new StudyProgress(missing.size);
  await execute({
    store,
    jobs: [...missing.values()].map(({ job }) => job),
    signal,
    onEnd({ key }, failure) {
      if (failure !== undefined) log('warn', `the run with ${describeRun(missing.get(key)!)} failed: ${failure}`);
      progress.advance();
    },
  }).finally(clearStatusLine);
}

async function collect(store: Store, runs: readonly Run[]): Promise<Result[]> {
  const results: Result[] = [];
  for (const run of runs) {
    const summary = store.loadRun(run.job.key);
    const fault = summary && faultOf(summary);
    if (fault !== undefined) log('warn', `the run with ${describeRun(run)} failed: ${fault}`);
    results.push(resultOf(run.arm, run.job.seed, summary));
    // The lock is kept fresh by a timer.
    await new Promise(setImmediate);
  }
  return results;
}

/** Undefined if `signal` stopped it. */
export async function runStudy(
  study: Study,
  folder: string,
  execute: Executor,
  signal: AbortSignal,
  report?: (finished: FinishedStudy) => Promise<string>,
): Promise<StudyOutcome | undefined> {
  const unlock = await lockFolder(folder);
  try {
    const store = new Store(folder);
    store.removeAbandonedFiles();
    const runs = await planRuns(study, store);
    await runMissing(store, runs, execute, signal);
    if (signal.aborted) return undefined;
    const results = await collect(store, runs);
    // The plotting library is slow to load, and the runs need not wait for it.
    const { writeOutputs } = await import('./outputs.js');
    const summary = await writeOutputs(store, study, results);
    if (report) store.write(REPORT, await report({ store, runs, results }));
    else store.remove(REPORT);
    return { summary, failures: results.filter(({ outcome }) => outcome !== 'completed').length };
  } finally {
    await unlock();
  }
}
