import { TICKS_PER_MS, WIDE_ZERO } from '../../emulator/time/ticks.js';
import { EventQueue, type Concerned } from './event-queue.js';
import { NetworkEvent, orderOf, Precedence } from './events.js';
import { RunnerQueue, type Reach } from './runner-queue.js';

/** How far a mote whose radio is off may get ahead. This bounds the events that wait. */
const MAX_LEAD = 250 * TICKS_PER_MS;

/** Compiled code collects its garbage only between two calls. */
const STEPS_PER_CALL = 4096;

/** A mote. */
export interface Runner extends Concerned {
  /** How many were added before it. */
  readonly order: number;
  /** That of the next thing that it will do. */
  time: number;
  readonly isRadioOn: boolean;
  /** Whether it has committed to a frame whose end is not yet known. */
  readonly isSending: boolean;
  /**
   * Runs up to `safeUntil`, short of which no frame that reaches it can start or end. While its radio is deaf it
   * goes on to `leadUntil`, and while it is sending, to `end`. Returns its new time.
   */
  run(safeUntil: number, leadUntil: number, end: number): number;
  /** Whether its time rests on a run past `safeUntil` that may yet be taken back. */
  readonly isSpeculating: boolean;
  settle(time: number): void;
}

/**
 * Runs each mote for as long as nothing can reach it, and the events in order of time.
 * docs/architecture.md gives the argument that the length of a slice changes no result.
 */
export class Scheduler {
  /** Nothing at or after this time runs. */
  end = WIDE_ZERO;
  /** The time of the event or the turn that is under way. */
  now = WIDE_ZERO;
  /** That event's order. A turn comes before anything that motes do at its time. */
  private nowOrder = WIDE_ZERO;
  private readonly runners: Runner[] = [];
  private readonly queue = new RunnerQueue();
  /** The starts and ends of frames. */
  private readonly airEvents = new EventQueue();
  private readonly events = new EventQueue();
  private interrupted: Runner[] = [];
  private hasSpeculated = false;
  private callbacks = 0;

  /** `notice` is the shortest time from a mote's decision to send until its frame starts; 0 makes motes take turns. */
  constructor(
    private readonly notice: number,
    private readonly reach: Reach,
  ) {}

  get nextTime(): number {
    return Math.min(this.queue.firstTime, this.airEvents.firstTime, this.events.firstTime);
  }

  /** For the mote that is running in its turn: before this time, nothing else can happen. */
  get aloneUntil(): number {
    return Math.min(this.queue.secondTime, this.airEvents.firstTime, this.events.firstTime, this.end);
  }

  /** Whether an event of this mote's at this time would have been handled by now. */
  hasPassed(time: number, moteIndex: number): boolean {
    return time < this.now || (time === this.now && orderOf(Precedence.Mote, moteIndex + 1, 0) <= this.nowOrder);
  }

  add(runner: Runner): void {
    this.runners.push(runner);
    this.queue.add(runner.time);
  }

  /** Says that a mote has something to do earlier, or later, than it had. */
  reschedule(runner: Runner, time: number): void {
    if (time !== runner.time) this.queue.move(runner.order, (runner.time = time));
  }

  post(event: NetworkEvent): void {
    (event.precedence < Precedence.Mote ? this.airEvents : this.events).add(event);
  }

  /** After all that motes do at that time. */
  callAt(time: number, callback: () => void): void {
    this.post(new NetworkEvent(time, Precedence.Outside, 0, this.callbacks++, callback));
  }

  /** Follow it with `proceed`, for as long as that returns true. */
  begin(end: number): void {
    const { interrupted } = this;
    this.end = end;
    // No one may listen to a frame past the point that its sender has reached.
    this.interrupted = [];
    for (const runner of interrupted) this.run(runner, 0, 0);
  }

  proceed(): boolean {
    for (let step = 0; step < STEPS_PER_CALL; step++) {
      if (this.advance()) continue;
      if (this.hasSpeculated) this.settle();
      return false;
    }
    return true;
  }

  private settle(): void {
    this.hasSpeculated = false;
    this.now = this.end;
    this.nowOrder = WIDE_ZERO;
    for (const runner of this.runners) if (runner.isSpeculating) runner.settle(this.end);
  }

  /** Gives a mote its turn, or handles an event. Returns false at the end. */
  private advance(): boolean {
    const { queue, airEvents, events } = this;
    const runnerTime = queue.firstTime;
    const airTime = airEvents.firstTime;
    const time = Math.min(airTime, runnerTime, events.firstTime);
    if (time >= this.end) return false;
    this.now = time;
    if (time !== airTime && time === runnerTime) {
      const runner = this.runners[queue.first];
      this.nowOrder = WIDE_ZERO;
      if (this.notice === 0) this.run(runner, time + 1, 0);
      else this.run(runner, this.safeUntil(runner, time + MAX_LEAD), time + MAX_LEAD);
    } else {
      const event = (time === airTime ? airEvents : events).takeFirst();
      this.nowOrder = event.order;
      event.happen();
    }
    return true;
  }

  /** For the first mote. A frame that is out of its reach can come to it only as a neighbour's answer, with notice. */
  private safeUntil(runner: Runner, latest: number): number {
    const { queue, airEvents, notice } = this;
    const anywhere = Math.min(queue.secondTime + notice, airEvents.firstTime, latest);
    if (!runner.isRadioOn) return anywhere;
    return airEvents.timeConcerning(runner, Math.min(queue.timeReachingFirst(this.reach, anywhere) + notice, latest));
  }

  private run(runner: Runner, safeUntil: number, leadUntil: number): void {
    this.reschedule(runner, runner.run(safeUntil, leadUntil, this.end));
    if (runner.isSending) this.interrupted.push(runner);
    else if (runner.isSpeculating) this.hasSpeculated = true;
  }
}
