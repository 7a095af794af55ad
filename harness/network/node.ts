import type { AirFrame, RadioMode } from '../../emulator/chips/cc2420/air.js';
import { Mote, type MoteOptions, type Surroundings } from '../../emulator/mote.js';
import { toUs, WIDE_ZERO } from '../../emulator/time/ticks.js';
import { diagnose, type Diagnosis } from '../debug/diagnosis.js';
import { NetworkEvent, Precedence } from './events.js';
import type { FrameQueue } from './frame-queue.js';
import { LineSplitter } from './line-splitter.js';
import type { Medium } from './media/medium.js';
import { Station, Transmission, type Link, type Listener } from './media/station.js';
import { Pace } from './pace.js';
import type { Reporter } from './reporter.js';
import type { Scheduler } from './scheduler.js';
import type { Position } from './setup.js';

export type NodeOptions = Omit<MoteOptions, 'surroundings'>;

export interface NodeHost {
  readonly scheduler: Scheduler;
  readonly medium: Medium;
  readonly reporter: Reporter;
  /** If an observer wants them. */
  readonly frames: FrameQueue | undefined;
  /** Called in order of time, like an observer. */
  faulted(time: number, diagnosis: Diagnosis): void;
  warned(time: number, diagnosis: Diagnosis): void;
}

/** A mote in a network: it turns what the mote does into events, and passes on what the medium says. */
export class Node implements Surroundings, Listener {
  readonly mote: Mote;
  readonly station: Station;
  readonly pace: Pace;
  framesSent = 0;
  serialTap: ((byte: number) => void) | undefined = undefined;
  private readonly lines = new LineSplitter();
  private sending: Transmission | undefined = undefined;
  /** The last signal level, kept here while the radio is off, since frames come far more often than it listens. */
  private heldDbm = NaN;
  private lastEventAt = WIDE_ZERO;
  private lastProbedAt = WIDE_ZERO;
  private sequence = 0;

  constructor(
    private readonly order: number,
    private readonly options: NodeOptions,
    position: Position,
    addedAt: number,
    private readonly host: NodeHost,
  ) {
    const { reporter, medium, scheduler } = host;
    const { speculate, quietListens, reflexes } = options.firmware.shortcuts;
    this.mote = new Mote({ ...options, surroundings: this });
    this.station = new Station(order, position, this, addedAt);
    // A speculative run tells of the CPU's modes late, and of no pin that the engine moves.
    this.pace = new Pace(this.mote, this.station, medium, scheduler, {
      speculate: speculate && !reporter.wants('cpu'),
      quietListens: quietListens && reflexes && !reporter.wants('pins'),
    });
    this.attachProbes(addedAt);
  }

  hear(link: Link): void {
    this.pace.beforeFrame(link);
    this.mote.radio.hear(link);
    this.pace.wake();
  }

  setSignal(time: number, dbm: number): void {
    const { pace } = this;
    pace.beforeSignal();
    if (pace.isRadioOn) {
      this.mote.radio.setSignal(time, dbm);
      pace.afterSignal();
    } else {
      this.heldDbm = dbm;
    }
  }

  deafUntil(time: number): void {
    this.pace.deafUntil(time);
  }

  modeChanged(time: number, mode: RadioMode, powerLevel: number): void {
    const at = this.stamp(time);
    const isNews = this.pace.modeChanged(time, at, mode);
    if (this.pace.isRadioOn && !Number.isNaN(this.heldDbm)) {
      this.mote.radio.setSignal(time, this.heldDbm);
      this.heldDbm = NaN;
    }
    if (isNews) this.post(at, Precedence.Mote, () => this.host.medium.setMode(at, this.station, mode, powerLevel));
  }

  tuned(time: number, channel: number): void {
    const at = this.stamp(time);
    this.pace.awaitAnswer(at);
    this.post(at, Precedence.Mote, () => this.host.medium.tune(at, this.station, channel));
  }

  frameStarted(frame: AirFrame): void {
    const { medium, frames } = this.host;
    const transmission = (this.sending = new Transmission(this.station, frame));
    this.station.announcedAt = frame.start;
    this.pace.stopListeningAt(frame.start);
    this.post(frame.start, Precedence.FrameStart, () => {
      this.framesSent++;
      medium.start(transmission);
      frames?.add(transmission);
    });
  }

  frameEnded(frame: AirFrame, time: number): void {
    const transmission = this.sending;
    if (!transmission) return;
    this.sending = undefined;
    transmission.end = Math.max(time, frame.start + 1);
    this.post(transmission.end, Precedence.FrameEnd, () => {
      this.host.medium.end(transmission);
      this.host.frames?.flush();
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
      this.mote.core.meter.onChange = (time, mode) => this.postProbed(time, (at) => reporter.cpu(at, id, mode));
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
}
