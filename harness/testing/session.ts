import type { Engine } from '../../emulator/cpu/engine.js';
import { describeInFull } from '../debug/diagnosis.js';
import { InputError } from '../errors.js';
import { printable } from '../log.js';
import type { Network } from '../network/network.js';
import { LIMITS } from '../scenario/limits.js';
import type { MoteAction, Scenario, TimedEvent } from '../scenario/scenario.js';
import { windowEndUs } from '../script/windows.js';
import { type Controls, Simulation } from '../simulation.js';
import type { Frame } from './frames.js';
import { History, type SerialLine } from './history.js';
import { seconds } from './options.js';
import { type Replay, replayCommand } from './replay.js';

/** Its message ends with the network's report. */
export class TestFailure extends Error {
  override readonly name = 'TestFailure';
}

const LINES_SHOWN = 15;
const WARNINGS_SHOWN = 5;
const LONGEST_LINE_SHOWN = 200;
/** Bounds the frames that wait to be forgotten. */
const STRIDE_US = 1e6;

const shortened = (text: string): string =>
  text.length > LONGEST_LINE_SHOWN ? `${text.slice(0, LONGEST_LINE_SHOWN)}...` : text;

/** A test's network: its time, what the test has done to it, and the report of a failure. */
export class Session {
  readonly history = new History();
  readonly simulation: Simulation;
  readonly network: Network;
  private readonly controls: Controls;
  private readonly events: TimedEvent[] = [];

  constructor(
    readonly scenario: Scenario,
    engine: Engine,
    private readonly origin: Pick<Replay, 'file' | 'options' | 'skipsScript'>,
  ) {
    this.simulation = new Simulation(scenario, engine, [this.history]);
    this.controls = Simulation.controls(this.simulation);
    this.network = this.controls.network;
    // At time 0, as at any other, the scenario's events come before the test's.
    this.simulation.runUntil(0);
  }

  get nowUs(): number {
    return this.simulation.nowUs;
  }

  act(moteId: number, action: MoteAction): void {
    this.simulation.act(moteId, action);
    this.events.push({ atUs: this.nowUs, moteId, action });
  }

  /** What happens meanwhile is left for the next wait to see. */
  advanceTo(timeUs: number): void {
    this.simulation.runUntil(timeUs);
    const { fault } = this.simulation;
    if (fault) throw this.failure(`firmware fault: ${describeInFull(fault)}`);
    this.history.checkSize();
  }

  /** What happens meanwhile is past for the next wait. */
  skipTo(timeUs: number): void {
    do {
      this.advanceTo(Math.min(timeUs, this.nowUs + STRIDE_US));
      this.history.unseen.length = 0;
    } while (this.nowUs < timeUs);
  }

  /** Runs until `pick` takes a line or a frame, and stops every mote within 64 µs of it. */
  waitFor<Found>(pick: (heard: SerialLine | Frame) => Found | undefined, deadlineUs: number): Found | undefined {
    const { unseen } = this.history;
    for (;;) {
      for (let heard = unseen.shift(); heard; heard = unseen.shift()) {
        const found = pick(heard);
        if (found) return found;
      }
      if (this.nowUs >= deadlineUs) return undefined;
      const nextUs = Math.min(this.network.nextActivityUs, this.controls.nextEventUs());
      this.advanceTo(Math.min(windowEndUs(this.nowUs, nextUs), deadlineUs));
    }
  }

  after(spanUs: number): number {
    if (this.nowUs + spanUs <= LIMITS.timeUs) return this.nowUs + spanUs;
    throw new InputError(`${seconds(spanUs)} s from ${seconds(this.nowUs)} s is past the limit of 30 days`);
  }

  /** `moteId` is the mote whose lines matter most. */
  failure(reason: string, moteId?: number): TestFailure {
    return new TestFailure(`${reason}\n\n${this.report(moteId)}`);
  }

  report(moteId?: number): string {
    const { nowUs, events, simulation, history } = this;
    const { seed } = this.scenario;
    const section = (title: string, rows: readonly string[]): string[] =>
      rows.length > 0 ? [`${title}:`, ...rows.map((row) => `  ${printable(row)}`)] : [];
    const rowOf = (line: SerialLine): string =>
      `${(line.timeUs / 1e6).toFixed(6).padStart(12)} s  mote ${line.moteId}  ${shortened(line.text)}`;
    const last = history.lines.slice(-LINES_SHOWN);
    const own = history.lines.filter((line) => line.moteId === moteId).slice(-LINES_SHOWN / 3);
    const warnings = simulation.summary().warnings.slice(0, WARNINGS_SHOWN);
    // A run does not reach what happens at the very time of its end.
    const durationUs = Math.min(simulation.fault ? nowUs + 1000 : nowUs, LIMITS.timeUs);
    return [
      `Seed ${seed}, at ${seconds(nowUs)} s of simulated time.`,
      ...section(
        'Warnings',
        warnings.flatMap((warning) => describeInFull(warning).split('\n')),
      ),
      ...section(`Earlier lines of mote ${moteId}`, own.filter((line) => !last.includes(line)).map(rowOf)),
      ...section('Last serial lines', last.length > 0 ? last.map(rowOf) : ['(none)']),
      'To replay it:',
      `  ${replayCommand({ ...this.origin, seed, events, durationUs })}`,
    ].join('\n');
  }
}
