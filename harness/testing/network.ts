import { InputError } from '../errors.js';
import type { DeliveryPatterns, LinePattern } from '../observe/line-delivery.js';
import type { RunSummary } from '../observe/summary.js';
import { type Bounds, breach, checkBounds } from './bounds.js';
import type { Frame, FrameFilter } from './frames.js';
import type { SerialLine } from './history.js';
import { Measurement } from './measurement.js';
import { TestMote } from './mote.js';
import { microseconds, seconds } from './options.js';
import type { Session } from './session.js';
import {
  type ConditionOptions,
  lineTest,
  type MatchedLine,
  waitForCondition,
  waitForFrame,
  waitForLine,
  type WaitOptions,
} from './waits.js';

export interface MoteBounds extends Bounds {
  /** Their ids. By default, every mote. */
  readonly motes?: readonly number[];
}

const BREACHES_SHOWN = 10;

/** A network that stands still between a test's calls. A firmware fault fails the call in which it happens. */
export class TestNetwork {
  /** In the scenario's order. */
  readonly motes: readonly TestMote[];
  readonly #byId: ReadonlyMap<number, TestMote>;
  readonly #session: Session;
  #measurement: Measurement;

  constructor(session: Session) {
    this.#session = session;
    this.motes = session.scenario.motes.map((setup) => new TestMote(session, setup));
    this.#byId = new Map(this.motes.map((mote) => [mote.id, mote]));
    this.#measurement = new Measurement(session);
  }

  get nowUs(): number {
    return this.#session.nowUs;
  }

  mote(id: number): TestMote {
    const mote = this.#byId.get(id);
    if (mote) return mote;
    throw new InputError(`no mote has the id ${JSON.stringify(id)}`);
  }

  /** All that any mote has printed, or all that matches. */
  lines(pattern: LinePattern = ''): SerialLine[] {
    return this.#session.history.lines.filter(lineTest(pattern));
  }

  /** Returns the lines that were printed meanwhile. */
  runFor(time: string): SerialLine[] {
    const session = this.#session;
    const firstLine = session.history.lines.length;
    session.skipTo(session.after(microseconds(time)));
    return session.history.lines.slice(firstLine);
  }

  /** The next line from any mote that matches. */
  runUntilLine(pattern: LinePattern, options: WaitOptions = {}): MatchedLine {
    return waitForLine(this.#session, pattern, options);
  }

  /** The next frame that matches, once it has ended. */
  runUntilFrame(filter: FrameFilter = {}, options: WaitOptions = {}): Frame {
    return waitForFrame(this.#session, filter, options);
  }

  /** An empty array counts as false. */
  runUntil(condition: () => unknown, options: ConditionOptions = {}): void {
    waitForCondition(this.#session, condition, options);
  }

  cutLink(id: number, peerId: number): void {
    this.#setLink(id, peerId, false);
  }

  restoreLink(id: number, peerId: number): void {
    this.#setLink(id, peerId, true);
  }

  /** Duty cycles and delivery count from now on, and no longer from time 0. */
  startMeasuring(): void {
    this.#measurement = new Measurement(this.#session);
  }

  /** In percent, for each mote. */
  assertDutyCycle(bounds: MoteBounds): void {
    const measurement = this.#measurement;
    const title = `the radio duty cycle since ${seconds(measurement.startUs)} s`;
    this.#assertEach(title, bounds, '%', measurement.startUs, (id) => measurement.dutyCyclePercent(id));
  }

  /** The deepest that each mote's stack has ever been, in bytes. */
  assertStack(bounds: MoteBounds): void {
    this.#assertEach('the peak stack', bounds, ' bytes', 0, (id) => this.#session.network.usage(id).peakStackBytes);
  }

  /** In percent, over the network. */
  assertDelivery(bounds: Bounds & Partial<DeliveryPatterns>): void {
    checkBounds(bounds, ['sent', 'received']);
    const { sent, received } = bounds;
    if ((sent === undefined) !== (received === undefined)) throw new InputError('"sent" and "received" go together');
    const delivery = this.#measurement.delivery(
      sent !== undefined && received !== undefined ? { sent, received } : undefined,
    );
    const title = `delivery since ${seconds(this.#measurement.startUs)} s`;
    if (!delivery) {
      const remedy = 'for other firmware, give the patterns of its "sent" and "received" lines';
      throw this.#session.failure(
        `${title} is not known, since no root of the bundled RPL firmware reports it; ${remedy}`,
      );
    }
    if (delivery.sent === 0) throw this.#session.failure(`${title} is not known, since no packet was sent`);
    const problem = breach((100 * delivery.delivered) / delivery.sent, bounds, '%');
    if (problem)
      throw this.#session.failure(`${title} is ${problem}: ${delivery.delivered} of ${delivery.sent} packets`);
  }

  /** The content of summary.json, from time 0 up to now. */
  summary(): RunSummary {
    return this.#session.simulation.summary();
  }

  /** What a failure shows: the seed, the last serial lines and a command that replays the run up to now. */
  report(): string {
    return this.#session.report();
  }

  #setLink(id: number, peerId: number, up: boolean): void {
    if (this.mote(id) === this.mote(peerId)) throw new InputError(`a link has two motes, and both are ${id}`);
    this.#session.act(id, { kind: 'link', peerId, up });
  }

  #assertEach(
    title: string,
    bounds: MoteBounds,
    unit: string,
    startUs: number,
    figureOf: (id: number) => number,
  ): void {
    checkBounds(bounds, ['motes']);
    const motes = bounds.motes?.map((id) => this.mote(id)) ?? this.motes;
    if (motes.length === 0) throw new InputError('"motes" is empty, so that nothing would be checked');
    if (this.nowUs === startUs) throw new InputError(`${title} is not known: run the network first`);
    const breaches = motes.flatMap(({ id }) => {
      const problem = breach(figureOf(id), bounds, unit);
      return problem ? { id, text: `  mote ${id}: ${problem}` } : [];
    });
    if (breaches.length === 0) return;
    const heading = `${title} is out of bounds on ${breaches.length} of ${motes.length} motes`;
    const rows = breaches.slice(0, BREACHES_SHOWN).map(({ text }) => text);
    throw this.#session.failure([heading, ...rows].join('\n'), breaches[0].id);
  }
}
