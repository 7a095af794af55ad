import { existsSync } from 'node:fs';
import type { EngineName } from '../engine.js';
import { InputError } from '../errors.js';
import { runScenario } from '../run.js';
import { readPlan } from '../scenario/load.js';
import { resolvePlan } from '../scenario/resolve.js';
import { parseSeed } from '../scenario/values.js';
import { type CoojaFlags, coojaOptions } from './cooja-options.js';
import { EXIT } from './exit-codes.js';
import { reportInputError } from './input-error.js';
import { listenForInterrupt } from './interrupt.js';
import { replayOfCooja } from './replay.js';
import { RunDisplay } from './run-display.js';

export interface CoojaCommandFlags extends CoojaFlags {
  readonly logdir: string;
  readonly randomSeed?: string;
  readonly engine?: EngineName;
}

const SUFFIX = /,(random-seed|logdir|autostart|update-simulation)=([^,]*)/g;

async function passes(argument: string, flags: CoojaCommandFlags, signal: AbortSignal): Promise<boolean> {
  const own = new Map([...argument.matchAll(SUFFIX)].map(([, name, value]) => [name, value]));
  const file = argument.replace(SUFFIX, '');
  const logFolder = own.get('logdir') ?? flags.logdir;
  const seedText = own.get('random-seed') ?? flags.randomSeed;
  const seed = seedText === undefined ? undefined : parseSeed(seedText, { file: '--random-seed' });
  const options = coojaOptions(flags);

  let plan = await readPlan(file, options.load);
  if (!plan.scripts?.length) {
    // Where Contiki 3.0 looks.
    const beside = file.replace(/(\.csc)?(\.gz)?$/i, '.js');
    if (!existsSync(beside)) {
      throw new InputError('it has no test script to end it: use `motewright run` with --duration', { file });
    }
    plan = { ...plan, scripts: [{ file: beside, namedAt: { file } }] };
  }
  const scenario = await resolvePlan(plan, { ...options.load, seed });
  const display = new RunDisplay(scenario.durationUs, false);
  const summary = await runScenario(scenario, {
    ...options.run,
    engine: flags.engine,
    logFolder,
    signal,
    observers: display.observers,
    onScriptOutput: (text) => display.addText(text),
    onProgress: (nowUs) => display.update(nowUs),
  }).finally(() => display.close());
  display.showEnding(summary, replayOfCooja(file, flags, scenario.seed));
  return summary.outcome === 'completed' && summary.script?.verdict !== 'failed';
}

/** Cooja has one status for every kind of failure, and goes on to the next file after one. */
export async function runAsCooja(files: readonly string[], flags: CoojaCommandFlags): Promise<void> {
  const interrupt = listenForInterrupt();
  let allPass = true;
  for (const file of files) {
    if (interrupt.signal.aborted) break;
    try {
      allPass = (await passes(file, flags, interrupt.signal)) && allPass;
    } catch (error) {
      if (!reportInputError(error)) throw error;
      allPass = false;
    }
  }
  process.exitCode = interrupt.exitCode || (allPass ? EXIT.success : EXIT.testFailed);
}
