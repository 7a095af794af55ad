import { selectEngine } from './engine.js';
import { InputError } from './errors.js';
import type { Instrument } from './instrument.js';
import { INSTRUMENTS } from './instruments.js';
import { log } from './log.js';
import { OutputFolder } from './observe/output-folder.js';
import type { RunSummary } from './observe/summary.js';
import type { RecordOptions } from './record/options.js';
import type { ReportOptions } from './report/options.js';
import type { Scenario } from './scenario/scenario.js';
import { Simulation, type SimulationOptions } from './simulation.js';
import { wallTimeMs } from './wall-time.js';

export interface RunOptions extends SimulationOptions, RecordOptions, ReportOptions {
  /** The folder for the output files, made if need be. Without it, none is written. */
  readonly out?: string;
  /** Adds radio.pcap to them. */
  readonly pcap?: boolean;
  /** Ends the run early. Its files are still written whole, and its outcome is `interrupted`. */
  readonly signal?: AbortSignal;
  /** Called several times a second, with the simulated time reached. */
  readonly onProgress?: (nowUs: number) => void;
  /** Where a test script's COOJA.testlog goes. By default, `out`. */
  readonly logFolder?: string;
  /** Gets what a script prints, and its log if that has no folder. */
  readonly onScriptOutput?: (text: string) => void;
  /** Lets a script start processes. */
  readonly allowExec?: boolean;
  /** Serves the scenario's serial sockets, on loopback. */
  readonly serveSockets?: boolean;
  /** Runs no faster than this times real time. */
  readonly speed?: number;
}

/** Wall time between turns of the event loop, in which signals are heard. */
const STEP_TARGET_MS = 100;
const MIN_STEP_US = 1000;
/** A step cuts short every mote's run, so a large network takes steps as long as this while they stay bearable. */
const EFFICIENT_STEP_US = 1e6;
const LONGEST_STEP_MS = 800;
/** A network that slept through one step may compute all through the next. */
const MAX_STEP_US = 10e6;
const MAX_STEP_GROWTH = 4;

function nextStepUs(lastUs: number, tookMs: number, isUnattended: boolean): number {
  const usPerMs = lastUs / tookMs;
  const efficientUs = isUnattended ? Math.min(EFFICIENT_STEP_US, usPerMs * LONGEST_STEP_MS) : 0;
  const fittingUs = Math.round(Math.max(usPerMs * STEP_TARGET_MS, efficientUs));
  return Math.max(MIN_STEP_US, Math.min(fittingUs, lastUs * MAX_STEP_GROWTH, MAX_STEP_US));
}

/** Runs a scenario for its duration, or until its script's verdict. A firmware fault is an outcome, not an exception. */
export function runScenario(scenario: Scenario, options: RunOptions = {}): Promise<RunSummary> {
  return runWith([], scenario, options);
}

/** With instruments that no option stands for. */
export async function runWith(
  own: readonly Instrument[],
  scenario: Scenario,
  options: RunOptions,
): Promise<RunSummary> {
  const { out, pcap = false, observers = [], signal, onProgress } = options;
  if (pcap && out === undefined) throw new InputError('a capture needs a folder to go in: add --out DIR');
  const engine = await selectEngine(options.engine);
  const { scripts, serialSockets, captureFile } = scenario;
  const hasCompanions = scripts?.length || serialSockets?.length || captureFile || options.speed !== undefined;
  const companions = hasCompanions ? new (await import('./companions.js')).Companions(scenario, options) : undefined;
  let folder: OutputFolder | undefined;
  const instruments = [...own];
  try {
    await companions?.listen();
    folder = out === undefined ? undefined : new OutputFolder(out, pcap);
    await companions?.open();
    for (const open of INSTRUMENTS) {
      const instrument = await open(scenario, options);
      if (instrument) instruments.push(instrument);
    }
    const startMs = wallTimeMs();
    const simulation = new Simulation(scenario, engine, [
      ...(folder?.observers ?? []),
      ...instruments.flatMap((instrument) => instrument.observers ?? []),
      ...observers,
      ...(companions?.observers ?? []),
    ]);
    const controls = Simulation.controls(simulation);
    for (const instrument of instruments) await instrument.start?.(controls);
    companions?.start(controls);
    let stepUs = MIN_STEP_US;
    let untilUs = 0;
    let hasPaused = false;
    const isCutShort = (): boolean => Boolean(signal?.aborted) || instruments.some(({ endsRun }) => endsRun);
    while (simulation.nowUs < scenario.durationUs && !simulation.fault && !isCutShort() && !companions?.isOver) {
      const stepStartMs = wallTimeMs();
      // Motes may have run on to the end of a step that paused, so it is finished as it was begun.
      if (!hasPaused) untilUs = Math.min(simulation.nowUs + stepUs, scenario.durationUs);
      if (companions) companions.advance(untilUs);
      else simulation.runUntil(untilUs);
      const stepMs = wallTimeMs() - stepStartMs;
      hasPaused = controls.network.isPaused;
      if (!hasPaused) stepUs = nextStepUs(stepUs, stepMs, !companions && instruments.length === 0);
      folder?.flush();
      for (const instrument of instruments) instrument.flush?.();
      onProgress?.(simulation.nowUs);
      if (!hasPaused) await companions?.afterStep();
      for (const instrument of instruments) await instrument.afterStep?.();
      await new Promise(setImmediate);
    }
    const script = companions?.finish();
    const summary = { ...simulation.summary(), ...(script && { script }) };
    if (companions?.isOver && !summary.fault) summary.outcome = 'completed';
    for (const instrument of instruments) await instrument.finish?.(summary);
    folder?.finish(summary, simulation.powerTracker());
    const { outcome, simulatedUs } = summary;
    log('debug', 'run ended', { engine: engine.name, outcome, simulatedUs, wallMs: wallTimeMs() - startMs });
    return summary;
  } finally {
    folder?.close();
    for (const instrument of instruments) await instrument.close?.();
    await companions?.close();
  }
}
