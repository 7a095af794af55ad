import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { formatPlace } from '../errors.js';
import type { NetworkObserver } from '../network/observer.js';
import { OutputFile, writing } from '../observe/output-file.js';
import { OWN_FILES } from '../observe/output-folder.js';
import type { ScriptResult } from '../observe/summary.js';
import { LIMITS, MIB } from '../scenario/limits.js';
import type { Scenario, TestScript } from '../scenario/scenario.js';
import type { Controls } from '../simulation.js';
import { checkCount, numberOf, textOf } from './arguments.js';
import { placeInScript } from './compile.js';
import { ScriptFiles } from './file-calls.js';
import { type RunCalls, ScriptError, type Wake } from './host-api.js';
import { ScriptProcesses } from './process-calls.js';
import { randomCalls } from './random-calls.js';
import { Sandbox, type ScriptFailure } from './sandbox.js';
import { windowEndUs } from './windows.js';
import { World } from './world.js';

export interface SessionOptions {
  readonly out?: string;
  readonly logFolder?: string;
  readonly allowExec?: boolean;
  readonly onScriptOutput?: (text: string) => void;
}

/** With each message counted as at least MESSAGE_BYTES. */
const MAX_WAITING_BYTES = 64 * MIB;
const MESSAGE_BYTES = 256;
const MAX_TURNS_AT_ONE_TIME = 20_000;

interface Running {
  readonly script: TestScript;
  readonly sandbox: Sandbox;
  readonly log: OutputFile | undefined;
  isOver: boolean;
}

const logName = (index: number): string => `COOJA${index > 0 ? `-${String(index).padStart(2, '0')}` : ''}.testlog`;

/** A scenario's test scripts, in step with its network. The first verdict ends the run. */
export class ScriptSession implements NetworkObserver {
  /** What a script last asked of `sim.setSpeedLimit`. */
  speedLimit: number | undefined;
  private conclusion: (ScriptResult & { by: Running }) | undefined;
  private readonly files: ScriptFiles;
  private readonly processes: ScriptProcesses;
  private readonly running: Running[];
  private readonly actsOnMotes: boolean;
  private controls!: Controls;
  private world!: World;
  private waitingBytes = 0;
  private turnsAtThisTime = 0;
  /** The end of a window in which the network has paused. */
  private openWindowUs: number | undefined;

  private constructor(
    private readonly scenario: Scenario,
    private readonly options: SessionOptions,
    sandboxes: readonly Sandbox[],
  ) {
    const { out, logFolder = out, allowExec = false } = options;
    const scripts = scenario.scripts ?? [];
    const logs = logFolder === undefined ? [] : scripts.map((_, index) => path.join(logFolder, logName(index)));
    if (logFolder !== undefined) writing(logFolder, () => mkdirSync(logFolder, { recursive: true }));
    const outputs = out === undefined ? [] : OWN_FILES.map((name) => path.join(out, name));
    this.files = new ScriptFiles(out ?? '.', ['.', out ?? '.', logFolder ?? '.'], [...outputs, ...logs]);
    this.processes = new ScriptProcesses(allowExec);
    this.actsOnMotes = scripts.some(({ actsOnMotes }) => actsOnMotes);
    this.running = scripts.map((script, index) => {
      const log = index in logs ? new OutputFile(logs[index]) : undefined;
      log?.writeText(`Random seed: ${scenario.seed}\n`);
      return { script, sandbox: sandboxes[index], log, isOver: false };
    });
  }

  static async open(scenario: Scenario, options: SessionOptions): Promise<ScriptSession> {
    return new ScriptSession(
      scenario,
      options,
      await Promise.all((scenario.scripts ?? []).map(() => Sandbox.create())),
    );
  }

  get isOver(): boolean {
    return this.conclusion !== undefined;
  }

  start(controls: Controls): void {
    this.controls = controls;
    this.world = new World(this.scenario, controls, this.actsOnMotes);
    const random = randomCalls(controls.network.random, this.scenario.seed);
    const shared = { ...this.world.calls, ...random, ...this.files.calls, ...this.processes.calls };
    for (const each of this.running) {
      this.endTurn(each, each.sandbox.start(each.script.code, { ...shared, ...this.callsFor(each) }));
    }
  }

  serialLine(timeUs: number, moteId: number, text: string): void {
    const mote = this.world.handleOf(moteId);
    if (mote !== undefined) for (const each of this.running) this.deliver(each, { kind: 'line', timeUs, mote, text });
  }

  /** Runs whole windows, and so a little past `untilUs`: where a run is cut must not depend on the wall clock. */
  advance(untilUs: number): void {
    const { controls, scenario } = this;
    const { network } = controls;
    while ((network.nowUs < untilUs || this.openWindowUs !== undefined) && !this.conclusion && !network.fault) {
      const nextUs = this.actsOnMotes ? Math.min(network.nextActivityUs, controls.nextEventUs()) : undefined;
      const endUs = this.openWindowUs ?? Math.min(windowEndUs(network.nowUs, nextUs), scenario.durationUs);
      controls.runUntil(endUs);
      this.openWindowUs = network.isPaused && network.nowUs < endUs ? endUs : undefined;
      if (this.openWindowUs !== undefined) return;
      if (!this.conclusion) this.applyActions();
    }
    for (const each of this.running) {
      if (this.conclusion || network.fault || network.nowUs < each.script.timeoutUs) continue;
      this.world.nowUs = network.nowUs;
      this.endTurn(each, each.sandbox.resume({ kind: 'timeout' }));
      // Its TIMEOUT code may have yielded.
      this.conclude(each, 'failed', null);
    }
  }

  flush(): void {
    this.files.flush();
    for (const { log } of this.running) log?.flush();
  }

  /** Lets scripts that are still waiting close their files, and completes the logs. */
  finish(): ScriptResult {
    const { conclusion, controls } = this;
    const timeUs = (this.world.nowUs = conclusion?.timeUs ?? controls.network.nowUs);
    for (const each of this.running) {
      if (!each.isOver) each.sandbox.resume({ kind: 'shutdown' });
      if (conclusion?.by === each && conclusion.verdict)
        this.write(each, conclusion.verdict === 'ok' ? 'TEST OK\n' : 'TEST FAILED\n');
      else if (controls.network.fault) this.write(each, 'TEST FAILED\n');
      each.log?.writeText(`Test ended at simulation time: ${timeUs}\n`);
    }
    this.flush();
    return { verdict: conclusion?.verdict ?? null, timeUs, error: conclusion?.error ?? null };
  }

  async close(): Promise<void> {
    await this.processes.close();
    for (const { log } of this.running) log?.close();
    this.files.close();
  }

  private callsFor(running: Running): RunCalls {
    return {
      log: (text) => this.write(running, textOf(text)),
      print: (text) => this.options.onScriptOutput?.(textOf(text)),
      verdict: (verdict) => this.conclude(running, verdict === 'ok' || verdict === null ? verdict : 'failed', null),
      setSpeedLimit: (limit) => {
        this.speedLimit = limit === null ? undefined : numberOf(limit, 'the speed limit', 0.001, Infinity);
      },
      generateMessage: (mote, delayMs, given) => {
        const delayUs = 1000 * Math.max(0, Math.trunc(numberOf(delayMs, 'the delay', -Infinity, Infinity)));
        const wake = {
          kind: 'line',
          timeUs: this.world.nowUs + delayUs,
          mote: Number(mote),
          text: textOf(given),
        } as const;
        if (wake.timeUs > LIMITS.timeUs) return;
        const bytes = MESSAGE_BYTES + wake.text.length;
        checkCount(this.waitingBytes + bytes, MAX_WAITING_BYTES, 'bytes of generated messages that wait');
        this.waitingBytes += bytes;
        this.controls.network.callAt(wake.timeUs, () => {
          this.waitingBytes -= bytes;
          this.deliver(running, wake);
        });
      },
    };
  }

  private deliver(running: Running, wake: Wake & { kind: 'line' }): void {
    if (this.conclusion) return;
    this.turnsAtThisTime = wake.timeUs === this.world.nowUs ? this.turnsAtThisTime + 1 : 0;
    this.world.nowUs = wake.timeUs;
    const isStuck = this.turnsAtThisTime > MAX_TURNS_AT_ONE_TIME;
    const stuck = { message: 'it seems to loop forever: its generated messages never let time advance' };
    this.endTurn(running, isStuck ? stuck : running.sandbox.resume(wake));
    if (this.conclusion) this.controls.network.stopAt(wake.timeUs);
  }

  private applyActions(): void {
    try {
      this.world.applyActions();
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      this.endTurn(this.running[0], error);
    }
  }

  /** After a verdict, an exception is only the script's way to stop. */
  private endTurn(running: Running, failure: ScriptFailure | undefined): void {
    if (!failure) return;
    const { script } = running;
    const place = failure.line === undefined ? script.place : placeInScript(script, failure.line);
    this.conclude(running, 'failed', `${formatPlace(place)}: the script stopped: ${failure.message}`);
  }

  private conclude(by: Running, verdict: ScriptResult['verdict'], error: string | null): void {
    by.isOver = true;
    this.conclusion ??= { by, verdict, timeUs: this.world.nowUs, error };
  }

  private write({ log }: Running, text: string): void {
    if (log) log.writeText(text);
    else this.options.onScriptOutput?.(text);
  }
}
