import { TICKS_PER_US, WIDE_ZERO } from '../../time/ticks.js';
import type { Alarm, Timeline } from '../../time/timeline.js';
import type { RadioTiming } from '../../timing.js';
import { RadioMode, SYMBOL_TICKS, type Antenna, type Reception } from './air.js';
import { ChannelAssessor } from './channel-assessor.js';
import { Receiver, type ReceiverOwner } from './receiver.js';
import { Mdmctrl0, Reg, State, StatusBit, Strobe, Txctrl } from './registers.js';
import { Transmitter, type TransmitterOwner } from './transmitter.js';

export const CALIBRATION_TICKS = 12 * SYMBOL_TICKS;
export const RSSI_TICKS = 8 * SYMBOL_TICKS;

export interface ControlOptions {
  readonly timeline: Timeline;
  readonly timing: RadioTiming;
  readonly antenna: Antenna;
  readonly batchesBytes: boolean;
}

/** The radio's state machine (SWRS041 20), from power-down upwards. */
export class RadioControl implements ReceiverOwner, TransmitterOwner {
  state = State.RegulatorOff;
  readonly assessor: ChannelAssessor;
  readonly receiver: Receiver;
  readonly transmitter: Transmitter;
  private readonly timeline: Timeline;
  private readonly timing: RadioTiming;
  private readonly antenna: Antenna;
  private readonly stateAlarm: Alarm;
  private readonly rssiAlarm: Alarm;
  private readonly delimiterAlarm: Alarm;
  private readonly restartAlarm: Alarm;
  private mode = RadioMode.Off;
  private incoming: Reception | undefined = undefined;
  private searchingSince = WIDE_ZERO;
  private lastFrameIntact = false;
  private ackOrdered = false;
  private ackSaysPending = false;

  constructor(
    { timeline, timing, antenna, batchesBytes }: ControlOptions,
    private readonly registers: Uint16Array,
    ram: Uint8Array,
    readonly updatePins: () => void,
  ) {
    this.timeline = timeline;
    this.timing = timing;
    this.antenna = antenna;
    this.stateAlarm = timeline.alarm(() => {
      this.advance();
      updatePins();
    });
    this.rssiAlarm = timeline.alarm(() => {
      this.assessor.start();
      updatePins();
    });
    this.delimiterAlarm = timeline.alarm(() => this.lockOn());
    this.restartAlarm = timeline.alarm(() => {
      this.receiver.catchUp();
      this.turnOff(State.Idle, RadioMode.Idle);
      updatePins();
    });
    const latencyTicks = timing.byteLatencyUs * TICKS_PER_US;
    const { correlation, passesBeaconsAndAcks } = timing;
    const options = { latencyTicks, correlation, passesBeaconsAndAcks, batches: batchesBytes };
    this.assessor = new ChannelAssessor(timeline, registers, timing.plainCcaAtReset, updatePins);
    this.receiver = new Receiver(timeline, registers, ram, options, this);
    this.transmitter = new Transmitter(timeline, registers, ram, latencyTicks, antenna, this);
  }

  get status(): number {
    const { state } = this;
    const isLocked = state > State.RxCalibrate && state !== State.TxCalibrate && state !== State.TxAckCalibrate;
    return (
      (state >= State.Idle ? StatusBit.XoscStable : 0) |
      (this.transmitter.hasUnderflowed ? StatusBit.TxUnderflow : 0) |
      (state >= State.TxCalibrate ? StatusBit.TxActive : 0) |
      (isLocked ? StatusBit.Lock : 0) |
      (this.assessor.isValid ? StatusBit.RssiValid : 0)
    );
  }

  get sfd(): boolean {
    return this.state === State.TxFrame || this.state === State.TxAck || this.receiver.sfd;
  }

  get cca(): boolean {
    return this.assessor.isClear(this.state === State.RxFrame);
  }

  get powerLevel(): number {
    return this.registers[Reg.Txctrl] & Txctrl.PaLevel;
  }

  /** Whether SFLUSHRX would change nothing. */
  get isFlushed(): boolean {
    return this.state <= State.RxSfdSearch && this.receiver.fifo.isFlushed;
  }

  /** Stops everything, and empties both buffers. */
  shutDown(state: State.RegulatorOff | State.PowerDown): void {
    this.turnOff(state, state === State.PowerDown ? RadioMode.PowerDown : RadioMode.Off);
    this.restartAlarm.cancel();
    this.receiver.fifo.flush();
    this.transmitter.flush();
    this.lastFrameIntact = this.ackSaysPending = false;
  }

  /** A frame starts at the antenna. */
  hear(reception: Reception): void {
    this.incoming = reception;
    this.delimiterAlarm.set(reception.frame.timeOf(-1) + this.timing.byteLatencyUs * TICKS_PER_US);
  }

  /** Returns false for a strobe that is not the state machine's. */
  strobe(strobe: Strobe): boolean {
    const { state } = this;
    if (state === State.PowerDown) {
      if (strobe === Strobe.Sxoscon && !this.stateAlarm.isSet) {
        this.stateAlarm.setAfter(this.timing.crystalUs * TICKS_PER_US);
      } else if (strobe === Strobe.Sxoscoff) {
        this.stateAlarm.cancel();
      }
      return true;
    }
    switch (strobe) {
      case Strobe.Sxoscon:
        if (this.timing.restartsByStrobe) this.restartAlarm.setAfter(this.timing.crystalUs * TICKS_PER_US);
        return true;
      case Strobe.Srxon:
        if (state === State.Idle) this.calibrateReceiver();
        return true;
      case Strobe.Stxon:
      case Strobe.Stxoncca:
        if (state < State.TxCalibrate && (strobe === Strobe.Stxon || this.cca)) {
          const turnaround = this.timing.turnaroundUs[(this.registers[Reg.Txctrl] >> Txctrl.TurnaroundShift) & 1];
          this.calibrateTransmitter(State.TxCalibrate, this.timeline.now + turnaround * TICKS_PER_US);
        }
        return true;
      case Strobe.Srfoff:
        this.turnOff(State.Idle, RadioMode.Idle);
        return true;
      case Strobe.Sxoscoff:
        this.shutDown(State.PowerDown);
        return true;
      case Strobe.Sflushrx:
        this.receiver.abandon();
        this.receiver.fifo.flush();
        if (state > State.RxSfdSearch && state < State.TxCalibrate) this.search();
        return true;
      case Strobe.Sflushtx:
        this.transmitter.flush();
        return true;
      case Strobe.Sack:
      case Strobe.Sackpend:
        this.ackSaysPending = strobe === Strobe.Sackpend;
        if (state === State.RxFrame) this.ackOrdered = true;
        else if (this.lastFrameIntact && state < State.TxCalibrate) this.acknowledge(this.timeline.now);
        return true;
      default:
        return strobe < Strobe.Srxdec;
    }
  }

  /** Rings at once the first so many of the two alarms that SRXON has set. */
  ringAfterSrxon(count: number): void {
    if (count > 0) this.timeline.ringNow(this.stateAlarm);
    if (count > 1) this.timeline.ringNow(this.rssiAlarm);
  }

  rssiAt(time: number): number {
    return this.assessor.rssiAt(time);
  }

  frameReceived(time: number, isIntact: boolean): void {
    this.lastFrameIntact = isIntact;
    const isAutomatic = (this.registers[Reg.Mdmctrl0] & Mdmctrl0.Autoack) !== 0 && this.receiver.wantsAck;
    if (isIntact && (isAutomatic || this.ackOrdered)) {
      this.acknowledge(time);
    } else {
      this.state = State.RxWait;
      this.stateAlarm.set(time + this.timing.afterFrameUs * TICKS_PER_US);
    }
  }

  overflowed(): void {
    this.state = State.RxOverflow;
  }

  delimiterSent(): void {
    this.state = this.state === State.TxPreamble ? State.TxFrame : State.TxAck;
    this.updatePins();
  }

  transmissionEnded(): void {
    if (!this.timing.rssiSurvivesTransmit || this.transmitter.hasUnderflowed) this.assessor.stop();
    this.calibrateReceiver();
    this.updatePins();
  }

  private advance(): void {
    switch (this.state) {
      case State.PowerDown:
        this.turnOff(State.Idle, RadioMode.Idle);
        break;
      case State.TxCalibrate:
        this.startFrame(State.TxPreamble);
        this.transmitter.sendBuffer();
        break;
      case State.TxAckCalibrate:
        this.startFrame(State.TxAckPreamble);
        this.transmitter.sendAck(this.receiver.sequenceNumber, this.ackSaysPending);
        break;
      default:
        this.search();
    }
  }

  private startFrame(state: State): void {
    this.state = state;
    this.lastFrameIntact = false;
    this.assessor.hold(true);
  }

  private calibrateReceiver(): void {
    const { now } = this.timeline;
    this.state = State.RxCalibrate;
    this.stateAlarm.set(now + CALIBRATION_TICKS);
    this.setMode(RadioMode.Receive);
    this.antenna.deafUntil(this.assessor.isValid ? now : now + CALIBRATION_TICKS);
    // RSSI that has survived a transmission is read again at once, as soon as the air up to now is known.
    this.rssiAlarm.set(this.assessor.isValid ? now : now + CALIBRATION_TICKS + RSSI_TICKS);
  }

  private search(): void {
    this.state = this.receiver.fifo.hasOverflowed ? State.RxOverflow : State.RxSfdSearch;
    this.searchingSince = this.timeline.now;
    this.stateAlarm.cancel();
  }

  private lockOn(): void {
    const { incoming } = this;
    this.incoming = undefined;
    if (!incoming || this.state !== State.RxSfdSearch) return;
    const { frame } = incoming;
    const heardPreamble = this.searchingSince <= frame.start + this.timing.preambleSlackUs * TICKS_PER_US;
    const isClean = incoming.spoiledAt > this.timeline.now;
    // A receiver compares only the last zero symbol and the delimiter.
    if (!heardPreamble || !isClean || (frame.syncWord ^ this.registers[Reg.Syncword]) & 0xff00) return;
    this.state = State.RxFrame;
    this.lastFrameIntact = this.ackOrdered = false;
    this.receiver.begin(incoming);
    this.updatePins();
  }

  private acknowledge(after: number): void {
    this.calibrateTransmitter(State.TxAckCalibrate, after + this.timing.ackUs * TICKS_PER_US);
  }

  private calibrateTransmitter(state: State, firstSymbolAt: number): void {
    this.state = state;
    this.stateAlarm.set(firstSymbolAt);
    this.rssiAlarm.cancel();
    this.receiver.abandon();
    this.assessor.hold();
    this.setMode(RadioMode.Transmit);
    this.antenna.deafUntil(Infinity);
  }

  private turnOff(state: State, mode: RadioMode): void {
    this.state = state;
    this.stateAlarm.cancel();
    this.rssiAlarm.cancel();
    this.receiver.abandon();
    this.transmitter.abort();
    this.assessor.stop();
    this.setMode(mode);
    this.antenna.deafUntil(Infinity);
  }

  private setMode(mode: RadioMode): void {
    if (mode === this.mode) return;
    this.mode = mode;
    this.assessor.setPower(mode >= RadioMode.Receive);
    this.antenna.modeChanged(this.timeline.now, mode, this.powerLevel);
  }
}
