import type { Diagnostics } from '../../diagnostics.js';
import { TICKS_PER_US } from '../../time/ticks.js';
import type { Alarm } from '../../time/timeline.js';
import type { Reception } from './air.js';
import { RadioControl, type ControlOptions } from './radio-control.js';
import {
  channelOf,
  FIFO_SIZE,
  Fsctrl,
  Iocfg0,
  Main,
  Mdmctrl1,
  Mux,
  Pin,
  Ram,
  Reg,
  RESET_VALUES,
  State,
  StatusBit,
  Strobe,
} from './registers.js';
import { UNSETTLED } from './rx-fifo.js';
import { isSecurityOn, Security } from './security.js';
import { SpiDecoder, type SpiTarget } from './spi.js';

/** An SPI master that makes some exchanges unheard, with answers that it is given beforehand. */
export interface LookingAhead {
  /**
   * Hears the status byte while SNOP would return it and CSn may move to no effect but to end a read of the receive
   * buffer, and NOT_POLLABLE otherwise. `isFlushed` says that SFLUSHRX then does as little as SNOP.
   */
  pollChanged(status: number, isFlushed: boolean): void;
  /** Called as an access to either buffer begins or ends, and whenever `peek` may have something else to say. */
  answersChanged(isInBuffer: boolean): void;
}

export interface Cc2420Options extends ControlOptions {
  readonly diagnostics: Diagnostics;
  /** Hears the levels of the four output pins, as Pin bits. */
  readonly pinsChanged: (levels: number) => void;
  readonly master: LookingAhead;
}

export const NOT_POLLABLE = -1;
export const CHANNEL_AT_RESET = channelOf(RESET_VALUES[Reg.Fsctrl - Reg.Main]);

/** The radio as a board sees it: its pins, its registers and its RAM. */
export class Cc2420 implements SpiTarget {
  isSelected = false;
  private readonly registers = new Uint16Array(Reg.Count);
  private readonly ram = new Uint8Array(Ram.Size);
  private readonly control: RadioControl;
  private readonly spi = new SpiDecoder(this);
  private readonly regulatorAlarm: Alarm;
  /** Made when firmware first uses it. */
  private security: Security | undefined = undefined;
  private isResetPinLow = false;
  private channel = CHANNEL_AT_RESET;
  private pins = 0;
  private poll = NOT_POLLABLE;
  private isFlushed = false;
  /** What the master was last told. */
  private isInBuffer = false;
  private outlook = UNSETTLED;

  constructor(private readonly options: Cc2420Options) {
    this.regulatorAlarm = options.timeline.alarm(() => this.reset(State.PowerDown));
    this.control = new RadioControl(options, this.registers, this.ram, () => this.updatePins());
    this.registers.set(RESET_VALUES, Reg.Main);
  }

  get status(): number {
    const { security } = this;
    security?.followReceiveBuffer();
    return this.control.status | (security?.isBusy ? StatusBit.EncBusy : 0);
  }

  /**
   * Whether SRXON, and SRFOFF once RSSI is valid, would on clear air move only the status and CCA's pin, and that high.
   */
  get listensPlainly(): boolean {
    const { registers } = this;
    const isCcaPlain =
      (registers[Reg.Iocfg1] & 31) === 0 && ((registers[Reg.Iocfg0] >> Iocfg0.PolarityShift) & Pin.Cca) === 0;
    return this.control.state === State.Idle && this.poll !== NOT_POLLABLE && isCcaPlain;
  }

  get powerLevel(): number {
    return this.control.powerLevel;
  }

  /** While it is idle: the lowest RSSI at which a listen might find the channel busy. */
  get busyRssi(): number {
    return this.control.assessor.turningPoint;
  }

  /** SRXON, made late. So many of its two stages, calibration and the first RSSI, are over already. */
  catchUpListen(stages: number): void {
    this.strobe(Strobe.Srxon);
    this.control.ringAfterSrxon(stages);
  }

  /** VREG_EN. */
  setRegulator(on: boolean): void {
    if (on) {
      this.regulatorAlarm.setAfter(this.options.timing.regulatorUs * TICKS_PER_US);
      return;
    }
    this.regulatorAlarm.cancel();
    this.ram.fill(0);
    this.reset(State.RegulatorOff);
  }

  /** RESETn. */
  setResetPin(high: boolean): void {
    if (this.options.timing.restartsByStrobe) return;
    this.isResetPinLow = !high;
    if (!high && this.control.state !== State.RegulatorOff) this.reset(State.PowerDown);
    this.updatePoll();
  }

  /** CSn, which selects when low. */
  setSelectPin(high: boolean): void {
    this.isSelected = !high;
    if (!high || this.spi.awaitsCommand) return;
    this.spi.end();
    this.updatePoll();
  }

  /** One byte each way, while selected. */
  exchange(byte: number): number {
    const { control } = this;
    if (control.state === State.RegulatorOff || this.isResetPinLow) {
      this.options.diagnostics.warn('the CC2420 is addressed while it is off or held in reset');
      return 0;
    }
    const isReceiving = control.state === State.RxFrame;
    if (isReceiving) control.receiver.catchUp();
    const answer = this.spi.exchange(byte);
    if (isReceiving) {
      control.receiver.plan();
      this.updatePins();
    } else {
      this.updatePoll();
    }
    return answer;
  }

  /**
   * Copies in the answers of the buffer access under way, or else of a read of the receive buffer, as far as it moves
   * no pin. Returns their number.
   */
  peek(answers: Uint8Array): number {
    const { state, receiver, transmitter } = this.control;
    if (state === State.RegulatorOff || this.isResetPinLow || this.security) return 0;
    if (!this.spi.writesTxFifo) return receiver.peek(answers);
    if (state >= State.TxCalibrate) return 0;
    answers.fill(this.status);
    return Math.min(answers.length, transmitter.room);
  }

  /** The exchanges that `peek` foresaw, made late. */
  catchUp(bytes: Uint8Array, start: number, end: number): void {
    const { receiver, transmitter } = this.control;
    if (this.spi.writesTxFifo) for (let i = start; i < end; i++) transmitter.write(bytes[i]);
    else receiver.fifo.skip(end - start);
  }

  /** Says whether an access to a buffer is under way, after the master has gone on unheard. */
  assumeInBuffer(isInBuffer: boolean): void {
    if (isInBuffer !== this.isInBuffer) this.spi.assumeReading((this.isInBuffer = isInBuffer));
  }

  /** A frame starts at the antenna. */
  hear(reception: Reception): void {
    this.control.hear(reception);
  }

  /** The power at the antenna changes. */
  setSignal(time: number, dbm: number): void {
    this.control.assessor.setSignal(time, dbm);
  }

  strobe(strobe: Strobe): void {
    if (strobe === 0) return;
    const { control } = this;
    const before = control.state;
    const isForSecurity = !control.strobe(strobe);
    const startsFrame = control.state === State.TxCalibrate && before !== State.TxCalibrate;
    if (isForSecurity || (startsFrame && isSecurityOn(this.registers))) this.useSecurity().strobe(strobe);
    else if (strobe === Strobe.Sflushrx || strobe === Strobe.Sflushtx) this.security?.strobe(strobe);
    else if (strobe === Strobe.Sxoscoff) this.security?.reset();
    this.updatePins();
  }

  readRegister(register: Reg): number {
    const { control } = this;
    const stored = this.registers[register];
    if (register === Reg.Rssi) return (stored & 0xff00) | (control.assessor.rssi & 0xff);
    if (register === Reg.Fsctrl && control.status & StatusBit.Lock) return stored | Fsctrl.LockStatus;
    return register === Reg.Fsmstate ? control.state : stored;
  }

  writeRegister(register: Reg, value: number): void {
    const { diagnostics } = this.options;
    if (register === Reg.Manfidl || register === Reg.Manfidh || register === Reg.Fsmstate) {
      diagnostics.warn("write to one of the CC2420's read-only registers has no effect");
      return;
    }
    if (register === Reg.Main && !(value & Main.ResetN)) this.reset(State.PowerDown);
    if (register === Reg.Mdmctrl1 && value & Mdmctrl1.TestModes) {
      diagnostics.warn("the CC2420's serial and test modes are not modelled");
    }
    this.registers[register] = register === Reg.Fsctrl ? value & ~Fsctrl.ReadOnly : value;
    if (register === Reg.Rssi || register === Reg.Mdmctrl0) this.control.assessor.assess();
    this.followChannel();
    this.updatePins();
  }

  readRam(address: number): number {
    return this.ram[address];
  }

  writeRam(address: number, value: number): void {
    this.ram[address] = value;
    if (address < Ram.Txfifo + FIFO_SIZE) this.control.transmitter.bufferChanged();
  }

  readRxFifo(): number {
    this.security?.followReceiveBuffer();
    const byte = this.control.receiver.fifo.pop();
    this.updatePins();
    return byte;
  }

  writeRxFifo(value: number): void {
    const { fifo } = this.control.receiver;
    if (fifo.count < FIFO_SIZE) fifo.push(value);
    this.updatePins();
  }

  writeTxFifo(value: number): void {
    if (this.control.transmitter.write(value)) this.security?.written();
    else this.options.diagnostics.warn("the CC2420's transmit buffer is full, so a byte written to it is lost");
  }

  private useSecurity(): Security {
    const { transmitter, receiver, updatePins } = this.control;
    const { registers, ram } = this;
    return (this.security ??= new Security(
      this.options.timeline,
      registers,
      ram,
      transmitter,
      receiver.fifo,
      updatePins,
    ));
  }

  private reset(state: State.RegulatorOff | State.PowerDown): void {
    this.control.shutDown(state);
    // What a cut reception leaves here would show how late the receiver takes its bytes in.
    this.ram.fill(0, Ram.Rxfifo, Ram.Rxfifo + FIFO_SIZE);
    this.security?.reset();
    this.registers.set(RESET_VALUES, Reg.Main);
    this.followChannel();
    this.updatePins();
  }

  private followChannel(): void {
    const channel = channelOf(this.registers[Reg.Fsctrl]);
    if (channel === this.channel) return;
    this.channel = channel;
    this.options.antenna.tuned(this.options.timeline.now, channel);
  }

  private updatePoll(): void {
    const { spi, control } = this;
    const { master } = this.options;
    const { readsRxFifo } = spi;
    const listens = (readsRxFifo || spi.awaitsCommand) && control.state !== State.RegulatorOff && !this.isResetPinLow;
    const poll = listens && !this.security ? this.status : NOT_POLLABLE;
    const isFlushed = listens && control.isFlushed;
    if (poll !== this.poll || isFlushed !== this.isFlushed) {
      this.poll = poll;
      this.isFlushed = isFlushed;
      master.pollChanged(poll, isFlushed);
    }
    const isInBuffer = readsRxFifo || spi.writesTxFifo;
    const outlook = poll === NOT_POLLABLE ? UNSETTLED : control.receiver.fifo.outlook;
    if (outlook === this.outlook && outlook !== UNSETTLED && isInBuffer === this.isInBuffer) return;
    this.outlook = outlook;
    this.isInBuffer = isInBuffer;
    master.answersChanged(isInBuffer);
  }

  private updatePins(): void {
    this.updatePoll();
    const { control, registers } = this;
    const { receiver } = control;
    const mux = registers[Reg.Iocfg1];
    const active =
      (this.multiplex(mux & 31, control.cca) ? Pin.Cca : 0) |
      (this.multiplex((mux >> 5) & 31, control.sfd) ? Pin.Sfd : 0) |
      (receiver.fifop ? Pin.Fifop : 0) |
      (receiver.fifo.count > 0 && !receiver.fifo.hasOverflowed ? Pin.Fifo : 0);
    const shown = this.security?.hidesFifo ? active & ~(Pin.Fifo | Pin.Fifop) : active;
    const pins = shown ^ ((registers[Reg.Iocfg0] >> Iocfg0.PolarityShift) & 15);
    if (pins === this.pins) return;
    this.pins = pins;
    this.options.pinsChanged(pins);
  }

  private multiplex(choice: Mux, own: boolean): boolean {
    return choice === Mux.Default ? own : choice === Mux.XoscStable && this.control.state >= State.Idle;
  }
}
