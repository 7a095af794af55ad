import type { Clock } from './clock.js';
import { WIDE_ZERO } from './ticks.js';

/** A reusable timed callback. Alarms that are due at the same time ring in the order in which they were made. */
export class Alarm {
  /** Infinity while it is not set. */
  at = Infinity;
  /** The rest is the timeline's. */
  next: Alarm = this;
  clock: Clock | undefined = undefined;
  count = WIDE_ZERO;

  constructor(
    private readonly timeline: Timeline,
    readonly rank: number,
    readonly ring: () => void,
  ) {}

  get isSet(): boolean {
    return this.at !== Infinity;
  }

  set(at: number): void {
    this.clock = undefined;
    this.timeline.move(this, at);
  }

  setAfter(ticks: number): void {
    this.set(this.timeline.now + ticks);
  }

  /** Rings at a count of a clock, even if its frequency changes before then. */
  setAtCount(clock: Clock, count: number): void {
    this.clock = clock;
    this.count = count;
    this.timeline.move(this, clock.timeOf(count));
  }

  cancel(): void {
    this.set(Infinity);
  }
}

/** One mote's time, in ticks, and its alarms. */
export class Timeline {
  /** The time of the alarm or the access that is being handled. */
  now = WIDE_ZERO;
  /** A sorted list: few alarms are set at once, and the busy ones are due soonest. */
  first: Alarm;
  private made = 0;

  constructor() {
    this.first = new Alarm(this, Infinity, () => undefined);
  }

  alarm(ring: () => void): Alarm {
    return new Alarm(this, this.made++, ring);
  }

  ringFirst(): void {
    const alarm = this.first;
    this.first = alarm.next;
    this.now = alarm.at;
    alarm.at = Infinity;
    alarm.ring();
  }

  /** Out of turn, for one that should have rung already. */
  ringNow(alarm: Alarm): void {
    this.now = alarm.at;
    alarm.cancel();
    alarm.ring();
  }

  move(alarm: Alarm, at: number): void {
    if (at === alarm.at) return;
    if (alarm.at !== Infinity) this.unlink(alarm);
    alarm.at = at;
    if (at === Infinity) return;
    let before: Alarm | undefined;
    let after = this.first;
    while (after.at < at || (after.at === at && after.rank < alarm.rank)) {
      before = after;
      after = after.next;
    }
    alarm.next = after;
    if (before) before.next = alarm;
    else this.first = alarm;
  }

  /** Call after a clock has changed its frequency. */
  followClocks(): void {
    const set: Alarm[] = [];
    for (let alarm = this.first; alarm.isSet; alarm = alarm.next) set.push(alarm);
    for (const alarm of set) {
      if (alarm.clock && alarm.at > this.now) this.move(alarm, Math.max(this.now, alarm.clock.timeOf(alarm.count)));
    }
  }

  private unlink(alarm: Alarm): void {
    if (this.first === alarm) {
      this.first = alarm.next;
      return;
    }
    let before = this.first;
    while (before.next !== alarm) before = before.next;
    before.next = alarm.next;
  }
}
