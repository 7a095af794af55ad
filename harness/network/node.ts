import { RadioMode, type AirFrame, type Reception } from '../../emulator/chips/cc2420/air.js';
import type { Core } from '../../emulator/mcu/core.js';
import { Mote, type MoteOptions, type Surroundings } from '../../emulator/mote.js';
import { TICKS_PER_MS, toUs, WIDE_ZERO } from '../../emulator/time/ticks.js';
import { diagnose, type Diagnosis } from '../debug/diagnosis.js';
import { Doze } from './doze.js';
import { NetworkEvent, Precedence } from './events.js';
import { LineSplitter } from './line-splitter.js';
import type { Medium } from './media/medium.js';
import { Station, Transmission, type Listener } from './media/station.js';
import type { Reporter } from './reporter.js';
import type { Runner, Scheduler } from './scheduler.js';
import type { Position } from './setup.js';

const MIN_SPECULATION = 16 * TICKS_PER_MS;
const MAX_SPECULATION = 400 * TICKS_PER_MS;
/** Longer than the usual 125 ms between a duty-cycled radio's checks. */
const MIN_DOZE = 140 * TICKS_PER_MS;
/** A radio that has woken this often is duty-cycled. It listens briefly, and then mostly because a frame is coming. */
const MANY_WAKE_UPS = 16;
const SHORT_LISTEN = 160 * TICKS_PER_MS;

export interface NodeHost {
  readonly scheduler: Scheduler;
  readonly medium: Medium;
  readonly reporter: Reporter;
  /** Called in order of time, like an observer. */
  faulted(time: number, diagnosis: Diagnosis): void;
  warned(time: number, diagnosis: Diagnosis): void;
}

/** A mote in a network: it turns what the mote does into events, and keeps it from running past what it could hear. */
export class Node implements Runner, Surroundings, Listener {
  readonly mote: Mote;
  readonly station: Station;
  time = WIDE_ZERO;
  isRadioOn = false;
  isSending = false;
  framesSent = 0;
  serialTap: ((byte: number) => void) | undefined = undefined;
  private readonly core: Core;
  private readonly lines = new LineSplitter();
  private sending: Transmission | undefined = undefined;
  /** Up to here, the medium may have yet to tell the signal level that a change of channel or mode brings. */
  private unansweredAt = -Infinity;
  /** The last signal level, kept here while the radio is off, since frames come far more often than it listens. */
  private heldDbm = NaN;
  private radioDeafUntil = Infinity;
  private readonly speculates: boolean;
  private readonly doze: Doze | undefined;
  private wakeUps = 0;
  private radioOnSince = WIDE_ZERO;
  private disturbedAt = WIDE_ZERO;
  private safeUntil = WIDE_ZERO;
  private leadUntil = WIDE_ZERO;
  private end = WIDE_ZERO;
  private dozesFrom = Infinity;
  private lastEventAt = WIDE_ZERO;
  private lastProbedAt = WIDE_ZERO;
  private sequence = 0;

  constructor(
    readonly order: number,
    private readonly options: Omit<MoteOptions, 'surroundings'>,
    position: Position,
    addedAt: number,
    private readonly host: NodeHost,
  ) {
    this.mote = new Mote({ ...options, surroundings: this });
    this.core = this.mote.core;
    const { speculate, quietListens, reflexes } = options.firmware.shortcuts;
    // A speculative run tells of the CPU's modes late, and of no pin that the engine moves.
    this.speculates = speculate && !host.reporter.wants('cpu');
    this.station = new Station(order, position, this, addedAt);
    const dozes = this.speculates && quietListens && reflexes && !host.reporter.wants('pins');
    this.doze = dozes ? new Doze(this.mote, this.station, host.medium, host.scheduler) : undefined;
    this.time = this.core.nextActivity;
    this.attachProbes(addedAt);
  }

  run(safeUntil: number, leadUntil: number, end: number): number {
    const { doze } = this;
    if (doze?.hasListens) {
      doze.tell();
      if (doze.time > this.time) return doze.time;
      // The air is busy, or something else happens at this very time.
      if (doze.nextChange === this.time) this.runTo((this.disturbedAt = this.time));
      else doze.keep();
    }
    this.dozesFrom = doze?.isWanted ? this.time + 1 : Infinity;
    this.safeUntil = this.time > this.unansweredAt ? safeUntil : Math.min(safeUntil, this.unansweredAt + 1);
    this.leadUntil = leadUntil;
    this.end = end;
    this.updateLimit();
    this.core.meter.settledUntil = this.time;
    this.core.run();
    if (doze?.isWanted) return this.beginDoze(doze);
    const isListening = this.radioDeafUntil <= this.time && !this.isSending;
    const staysOn = isListening && (this.wakeUps < MANY_WAKE_UPS || this.time - this.radioOnSince > SHORT_LISTEN);
    if (!this.speculates || !staysOn || this.unansweredAt >= this.time) return this.core.nextActivity;
    const { limit } = this.core;
    const until = this.speculationEnd(limit, MIN_SPECULATION);
    return until > limit ? this.core.speculate(until) : this.core.nextActivity;
  }

  get isSpeculating(): boolean {
    return this.core.isSpeculating;
  }

  /** Brings a mote that is speculating to stand where it would at `time` if it had not. */
  settle(time: number): void {
    this.runTo(time);
    this.wake();
  }

  /** For the start or the end of a frame. One that is under way reaches whom it did, wherever they have since moved. */
  isConcernedBy({ moteIndex }: NetworkEvent): boolean {
    if (this.host.medium.mayReach(moteIndex, this.order)) return true;
    const { links } = this.station;
    for (let i = 0; i < links.length; i++) if (links[i].senderIndex === moteIndex) return true;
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
    this.host.scheduler.reschedule(this, core.isSpeculating ? Math.min(this.time, core.nextAlarm) : core.nextActivity);
  }

  hear(reception: Reception): void {
    this.disturbedAt = reception.frame.start;
    if (this.doze?.hasListens) this.settle(this.host.scheduler.now);
    this.mote.radio.hear(reception);
    this.wake();
  }

  setSignal(time: number, dbm: number): void {
    if (this.doze?.isListening) this.settle(this.host.scheduler.now);
    if (!this.isRadioOn) {
      this.heldDbm = dbm;
      return;
    }
    this.mote.radio.setSignal(time, dbm);
    if (this.radioDeafUntil !== Infinity) this.wake();
  }

  deafUntil(time: number): void {
    this.radioDeafUntil = time;
    this.updateLimit();
  }

  modeChanged(time: number, mode: RadioMode, powerLevel: number): void {
    const at = this.stamp(time);
    const { doze } = this;
    const isNews = !doze || time > doze.toldUntil;
    const wasOn = this.isRadioOn;
    this.isSending = mode === RadioMode.Transmit;
    this.isRadioOn = mode >= RadioMode.Receive;
    if (doze) {
      doze.isWanted = false;
      if (wasOn && mode === RadioMode.Idle) doze.listenEnded();
      this.dozesFrom = doze.isWanted ? at + 1 : Infinity;
    }
    if (!wasOn && this.isRadioOn) {
      this.wakeUps++;
      this.radioOnSince = at;
    }
    if (!wasOn && isNews) this.awaitAnswer(at);
    if (this.isRadioOn && !Number.isNaN(this.heldDbm)) {
      this.mote.radio.setSignal(time, this.heldDbm);
      this.heldDbm = NaN;
    }
    if (isNews) this.post(at, Precedence.Mote, () => this.host.medium.setMode(at, this.station, mode, powerLevel));
  }

  tuned(time: number, channel: number): void {
    const at = this.stamp(time);
    this.awaitAnswer(at);
    this.post(at, Precedence.Mote, () => this.host.medium.tune(at, this.station, channel));
  }

  frameStarted(frame: AirFrame): void {
    const { medium, reporter } = this.host;
    const transmission = (this.sending = new Transmission(this.station, frame));
    this.stopListeningAt(frame.start);
    this.post(frame.start, Precedence.FrameStart, () => {
      this.framesSent++;
      medium.start(transmission);
      reporter.frameStarted(this.options.id, transmission);
    });
  }

  frameEnded(frame: AirFrame, time: number): void {
    const transmission = this.sending;
    if (!transmission) return;
    this.sending = undefined;
    transmission.end = Math.max(time, frame.start + 1);
    this.post(transmission.end, Precedence.FrameEnd, () => {
      this.host.medium.end(transmission);
      this.host.reporter.frameEnded();
    });
  }

  serialOutput(byte: number): void {
    this.serialTap?.(byte);
    const text = this.lines.add(byte);
    if (text === undefined) return;
    const at = this.stamp(this.mote.now);
    this.post(at, Precedence.Mote, () => this.host.reporter.serialLine(at, this.options.id, text));
  }

  ledsChanged(lit: number): void {
    // Not stamped, so that an observer moves no later event.
    const at = this.mote.now;
    const { reporter } = this.host;
    if (reporter.wantsLeds) this.post(at, Precedence.Mote, () => reporter.leds(at, this.options.id, lit));
  }

  warning(pc: number, message: string): void {
    const at = this.stamp(this.mote.now);
    const diagnosis = this.diagnose(at, pc, message);
    this.post(at, Precedence.Mote, () => this.host.warned(at, diagnosis));
  }

  fault(pc: number, message: string): void {
    const at = this.stamp(this.mote.now);
    const diagnosis = this.diagnose(at, pc, message);
    this.post(at, Precedence.Mote, () => this.host.faulted(at, diagnosis));
  }

  /** Frames come in bursts, so the air is likelier to stay quiet the longer it has been. */
  private speculationEnd(from: number, shortest: number): number {
    const span = Math.min(shortest + Math.floor((from - this.disturbedAt) / 2), MAX_SPECULATION);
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

  private diagnose(time: number, address: number, message: string): Diagnosis {
    const { id, firmware } = this.options;
    return diagnose({ id, firmware, mote: this.mote }, toUs(time), address, message);
  }

  /** For the events that cost time to hear. */
  private attachProbes(addedAt: number): void {
    const { reporter } = this.host;
    const { id } = this.options;
    if (reporter.wants('radio')) this.station.meter.onChange = (time, activity) => reporter.radio(time, id, activity);
    if (reporter.wants('cpu')) {
      this.core.meter.onChange = (time, mode) => this.postProbed(time, (at) => reporter.cpu(at, id, mode));
    }
    if (!reporter.wants('pins')) return;
    let isAttached = false;
    for (const [index, port] of this.mote.board.ports.entries()) {
      port.attachProbe((levels) =>
        this.postProbed(isAttached ? this.mote.now : addedAt, (at) => reporter.pins(at, id, index + 1, levels)),
      );
    }
    isAttached = true;
  }

  /** As `stamp` and `post`, but moves no event that has a bearing on the result. */
  private postProbed(time: number, report: (time: number) => void): void {
    const at = (this.lastProbedAt = Math.max(this.lastProbedAt, time));
    this.post(at, Precedence.Mote, () => report(at));
  }

  /** An alarm rings after the instruction that it fell due in, so a mote's own times can step back a little. */
  private stamp(time: number): number {
    return (this.lastEventAt = Math.max(this.lastEventAt, time));
  }

  private post(time: number, precedence: Precedence, happen: () => void): void {
    this.host.scheduler.post(new NetworkEvent(time, precedence, this.order, this.sequence++, happen));
  }

  private awaitAnswer(time: number): void {
    this.unansweredAt = time;
    this.stopListeningAt(time + 1);
  }

  /** What the mote has just done may come back to it from `time` on. */
  private stopListeningAt(time: number): void {
    this.safeUntil = Math.min(this.safeUntil, time);
    this.updateLimit();
  }

  private updateLimit(): void {
    const free = this.isSending ? Infinity : Math.max(this.safeUntil, Math.min(this.radioDeafUntil, this.leadUntil));
    this.core.limit = Math.min(free, this.dozesFrom, this.end);
  }
}
