import { RadioMode } from '../../emulator/chips/cc2420/air.js';
import type { Core } from '../../emulator/mcu/core.js';
import type { Mote } from '../../emulator/mote.js';
import type { Shortcuts } from '../../emulator/shortcuts.js';
import { TICKS_PER_MS, WIDE_ZERO } from '../../emulator/time/ticks.js';
import { Doze } from './doze.js';
import type { NetworkEvent } from './events.js';
import { ForeseenListens } from './foreseen-listens.js';
import type { Medium } from './media/medium.js';
import type { Link, Station } from './media/station.js';
import type { Runner, Scheduler } from './scheduler.js';

const MIN_SPECULATION = 40 * TICKS_PER_MS;
/** Beyond this, what is taken back costs more than the longer runs save. */
const MAX_SPECULATION = 270 * TICKS_PER_MS;
/** Longer than the usual 125 ms between a duty-cycled radio's checks. */
const MIN_DOZE = 140 * TICKS_PER_MS;

/** Keeps a mote from running past what it could hear, unless that can be taken back. */
export class Pace implements Runner {
  readonly order: number;
  time = WIDE_ZERO;
  isRadioOn = false;
  isSending = false;
  private readonly core: Core;
  private readonly speculates: boolean;
  private readonly doze: Doze | undefined;
  /** Up to here, the medium may have yet to tell the signal level that a change of channel or mode brings. */
  private unansweredAt = -Infinity;
  private radioDeafUntil = Infinity;
  private disturbedAt = WIDE_ZERO;
  private lastSender: Station;
  private safeUntil = WIDE_ZERO;
  private leadUntil = WIDE_ZERO;
  private dozesFrom = Infinity;
  private end = WIDE_ZERO;

  constructor(
    mote: Mote,
    private readonly station: Station,
    private readonly medium: Medium,
    private readonly scheduler: Scheduler,
    { speculate, quietListens }: Pick<Shortcuts, 'speculate' | 'quietListens'>,
  ) {
    this.order = station.index;
    this.core = mote.core;
    this.lastSender = station;
    this.speculates = speculate;
    this.doze =
      speculate && quietListens ? new Doze(mote, new ForeseenListens(this, station, medium, scheduler)) : undefined;
    this.time = this.core.nextActivity;
  }

  get isSpeculating(): boolean {
    return this.core.isSpeculating;
  }

  run(safeUntil: number, leadUntil: number, end: number): number {
    const { core, doze, time } = this;
    if (doze?.hasListens) {
      const { listens } = doze;
      listens.tell();
      if (listens.time > time) return listens.time;
      // The air is busy, or something else happens at this very time.
      if (listens.nextChange === time) this.runTo((this.disturbedAt = time));
      else listens.drop();
    }
    this.dozesFrom = doze?.isWanted ? time + 1 : Infinity;
    this.safeUntil = time > this.unansweredAt ? safeUntil : Math.min(safeUntil, this.unansweredAt + 1);
    this.leadUntil = leadUntil;
    this.end = end;
    this.updateLimit();
    core.meter.settledUntil = time;
    core.run();
    if (doze?.isWanted) return this.beginDoze(doze);
    const isListening = this.radioDeafUntil <= time && !this.isSending;
    if (!this.speculates || !isListening || this.unansweredAt >= time) return core.nextActivity;
    // The sender of the last frame may have announced its next copy already.
    const nextCopy = this.lastSender.announcedAt > time ? this.lastSender.announcedAt : Infinity;
    const until = Math.min(nextCopy, this.speculationEnd(core.limit, MIN_SPECULATION));
    return until > core.limit ? core.speculate(until) : core.nextActivity;
  }

  /** Brings a mote that is speculating to stand where it would at `time` if it had not. */
  settle(time: number): void {
    this.runTo(time);
    this.wake();
  }

  /** For the start or the end of a frame. One that is under way reaches whom it did, wherever they have since moved. */
  isConcernedBy({ moteIndex }: NetworkEvent): boolean {
    if (this.medium.mayReach(moteIndex, this.order)) return true;
    const { links } = this.station;
    for (let i = 0; i < links.length; i++) if (links[i].sender.index === moteIndex) return true;
    return false;
  }

  /** Cuts short the `run` that is under way. */
  endAt(time: number): void {
    this.end = time;
    this.updateLimit();
  }

  /** Call after anything from outside that may have set one of the mote's alarms. */
  wake(): void {
    const { core } = this;
    this.scheduler.reschedule(this, core.isSpeculating ? Math.min(this.time, core.nextAlarm) : core.nextActivity);
  }

  /** Call before the radio is told of a frame that it may receive. */
  beforeFrame({ frame, sender }: Link): void {
    this.disturbedAt = frame.start;
    this.lastSender = sender;
    if (this.doze?.hasListens) this.settle(this.scheduler.now);
  }

  /** Call on each side of a change in the signal level. */
  beforeSignal(): void {
    if (this.doze?.listens.isListening) this.settle(this.scheduler.now);
  }

  afterSignal(): void {
    if (this.radioDeafUntil !== Infinity) this.wake();
  }

  deafUntil(time: number): void {
    this.radioDeafUntil = time;
    this.updateLimit();
  }

  /** The change came at `time`, and counts from `at`. Returns false if the medium has heard of it already. */
  modeChanged(time: number, at: number, mode: RadioMode): boolean {
    const { doze, isRadioOn: wasOn } = this;
    const isNews = !doze || time > doze.listens.toldUntil;
    this.isSending = mode === RadioMode.Transmit;
    this.isRadioOn = mode >= RadioMode.Receive;
    if (doze) {
      doze.isWanted = false;
      if (wasOn && mode === RadioMode.Idle) doze.listenEnded();
      this.dozesFrom = doze.isWanted ? at + 1 : Infinity;
    }
    if (!wasOn && isNews) this.awaitAnswer(at);
    return isNews;
  }

  /** The medium's answer to what the mote has just done holds from `time` on. */
  awaitAnswer(time: number): void {
    this.unansweredAt = time;
    this.stopListeningAt(time + 1);
  }

  /** What the mote has just done may come back to it from `time` on. */
  stopListeningAt(time: number): void {
    this.safeUntil = Math.min(this.safeUntil, time);
    this.updateLimit();
  }

  /** Frames come in bursts, so the air is likelier to stay quiet the longer it has been. */
  private speculationEnd(from: number, shortest: number): number {
    const span = Math.min(shortest + from - this.disturbedAt, MAX_SPECULATION);
    return Math.min(from + span, this.end);
  }

  private beginDoze(doze: Doze): number {
    const from = this.core.nextActivity;
    return from >= this.end || from === this.core.nextAlarm ? from : doze.begin(this.speculationEnd(from, MIN_DOZE));
  }

  private runTo(time: number): void {
    if (this.doze?.hasListens) this.doze.cutAt(time);
    this.safeUntil = this.leadUntil = this.end = time;
    this.dozesFrom = Infinity;
    this.updateLimit();
    this.core.run();
  }

  private updateLimit(): void {
    const free = this.isSending ? Infinity : Math.max(this.safeUntil, Math.min(this.radioDeafUntil, this.leadUntil));
    this.core.limit = Math.min(free, this.dozesFrom, this.end);
  }
}
