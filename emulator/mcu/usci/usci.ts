import type { I2cDevice } from '../../chips/i2c.js';
import type { Clock } from '../../time/clock.js';
import type { UsciConfig } from '../chip.js';
import type { Peripheral, PeripheralContext } from '../peripheral.js';
import { SerialReflex } from '../serial-reflex.js';
import { SerialShifter, type ShifterOwner } from '../serial-shifter.js';
import type { SfrFlag, SpecialFunctionRegisters } from '../sfr.js';
import type { SerialWiring } from '../usart.js';
import { I2cMaster, type I2cPort } from './i2c-master.js';
import { Ctl0, Ctl1, I2cStat, Stat, Uc } from './registers.js';

/** By UCBRSx: the bits that are a period longer, from the start bit up (SLAU144 table 15-2). */
const MODULATION = [0x00, 0x02, 0x22, 0x2a, 0xaa, 0xae, 0xee, 0xfe];
const OVERSAMPLING = 16;

/** A USCI_A as a UART or an SPI master, or a USCI_B as an SPI or I2C master. */
export class Usci implements Peripheral, ShifterOwner, I2cPort {
  devices: readonly I2cDevice[] = [];
  readonly receiveFlag: SfrFlag;
  readonly transmitFlag: SfrFlag;
  private wiring: SerialWiring = {};
  private reflex: SerialReflex | undefined = undefined;
  private readonly bytes: Uint8Array;
  private readonly address: number;
  private readonly shifter: SerialShifter;
  private readonly i2c: I2cMaster | undefined;

  constructor(
    private readonly context: PeripheralContext,
    sfr: SpecialFunctionRegisters,
    private readonly config: UsciConfig,
  ) {
    const { bus } = context;
    const { address, i2cAddresses } = config;
    this.bytes = bus.bytes;
    this.address = address;
    this.shifter = new SerialShifter(context, this, 'atOnce');
    // The flags share their vectors, so none clears itself.
    const keep = (): void => undefined;
    this.transmitFlag = sfr.flag(config.transmit, keep);
    this.receiveFlag = sfr.flag(config.receive, keep, () => !this.isI2c);
    for (const offset of [Uc.Ctl0, Uc.Br0, Uc.Br1, Uc.Mctl]) {
      bus.register(address + offset, { write: (value) => this.configure(offset, value) });
    }
    bus.register(address + Uc.Ctl1, { write: (value) => this.writeControl(value) });
    bus.register(address + Uc.Stat, { write: (value) => this.writeStatus(value) });
    bus.register(address + Uc.RxBuf, { write: 'readOnly', afterRead: () => this.afterReceiveRead() });
    bus.register(address + Uc.TxBuf, { write: (value) => this.writeTransmit(value) });
    if (i2cAddresses === undefined) return;
    bus.register(i2cAddresses);
    bus.register(i2cAddresses + 2);
    const i2c = (this.i2c = new I2cMaster(context, this, config, i2cAddresses + 2));
    sfr.onWrite(() => i2c.updateInterrupts());
  }

  get canReceive(): boolean {
    return !this.receiveFlag.isSet;
  }

  get isI2c(): boolean {
    const i2c = Ctl0.Sync | Ctl0.Mode;
    return this.config.i2cAddresses !== undefined && (this.bytes[this.address + Uc.Ctl0] & i2c) === i2c;
  }

  get clock(): Clock {
    return this.shifter.clock;
  }

  get divider(): number {
    return Math.max(1, this.bytes[this.address + Uc.Br0] | (this.bytes[this.address + Uc.Br1] << 8));
  }

  /** A byte arrives on the UART's input. */
  receive(byte: number): void {
    if (!this.isSynchronous && !this.isHeld && !this.isLoopback) this.shifter.receive(this.ordered(byte));
  }

  /** Call it once, before the first reset. */
  wire(wiring: SerialWiring): void {
    const { address } = this;
    const registers = {
      transmitBuffer: address + Uc.TxBuf,
      receiveBuffer: address + Uc.RxBuf,
      transmitFlag: this.transmitFlag,
      receiveFlag: this.receiveFlag,
      enabled: { address: address + Uc.Ctl1, mask: Ctl1.Swrst, value: 0 },
      idle: { address: address + Uc.Stat, mask: Stat.Busy, value: 0 },
      overrun: { address: address + Uc.Stat, mask: Stat.Overrun, value: Stat.Overrun },
      errors: { address: address + Uc.Stat, mask: Stat.Errors, value: 0 },
    };
    this.wiring = wiring;
    this.reflex = new SerialReflex(this.context, this.shifter, registers, wiring.transmit, wiring.reflex);
  }

  reset(): void {
    this.bytes.fill(0, this.address, this.address + Uc.TxBuf + 1);
    if (this.i2c) this.bytes[this.address + Uc.Ctl0] = Ctl0.Sync;
    this.writeControl(Ctl1.Swrst);
  }

  bufferFree(): void {
    this.transmitFlag.raise();
  }

  sent(byte: number, idle: boolean): void {
    if (idle) this.bytes[this.address + Uc.Stat] &= ~Stat.Busy;
    if (this.isSynchronous) {
      const answer = this.ordered(this.wiring.exchange?.(this.ordered(byte)) ?? 0);
      this.shifter.receive(this.isLoopback ? byte : answer);
    } else {
      this.wiring.transmit?.(this.ordered(byte));
      if (this.isLoopback) this.shifter.receive(byte);
    }
  }

  received(byte: number, overruns: boolean): void {
    const { bytes, address } = this;
    if (overruns) bytes[address + Uc.Stat] |= this.isSynchronous ? Stat.Overrun : Stat.Overrun | Stat.RxErr;
    bytes[address + Uc.RxBuf] = byte & this.dataMask;
    this.receiveFlag.raise();
  }

  private get isSynchronous(): boolean {
    return (this.bytes[this.address + Uc.Ctl0] & Ctl0.Sync) !== 0 || this.i2c !== undefined;
  }

  private get isHeld(): boolean {
    return (this.bytes[this.address + Uc.Ctl1] & Ctl1.Swrst) !== 0;
  }

  private get isLoopback(): boolean {
    return (this.bytes[this.address + Uc.Stat] & Stat.Listen) !== 0;
  }

  private get dataMask(): number {
    return this.bytes[this.address + Uc.Ctl0] & Ctl0.SevenBits ? 0x7f : 0xff;
  }

  /** SPI slaves take the top bit first, and terminals the bottom one. */
  private get isUsualOrder(): boolean {
    return ((this.bytes[this.address + Uc.Ctl0] & Ctl0.MsbFirst) !== 0) === this.isSynchronous;
  }

  /** A byte as the other end of the wire sees it. */
  private ordered(byte: number): number {
    if (this.isUsualOrder) return byte;
    let mirrored = 0;
    for (let bit = 1; bit <= this.dataMask; bit <<= 1) mirrored = (mirrored << 1) | (byte & bit ? 1 : 0);
    return mirrored;
  }

  private afterReceiveRead(): void {
    if (this.isI2c) return this.i2c?.receiveRead();
    this.shifter.markRead();
    this.bytes[this.address + Uc.Stat] &= ~Stat.Errors;
    this.receiveFlag.clear();
  }

  private writeTransmit(value: number): void {
    const { bytes, address } = this;
    bytes[address + Uc.TxBuf] = value;
    if (this.isHeld) {
      this.context.diagnostics.warn(`${this.config.name} is held in reset, so a byte written to it is lost`);
    } else if (this.isI2c) {
      this.i2c?.transmitWritten();
    } else {
      this.transmitFlag.clear();
      bytes[address + Uc.Stat] |= Stat.Busy;
      this.shifter.send(value & this.dataMask);
    }
  }

  private writeStatus(value: number): void {
    const readOnly = this.isI2c ? 0xff & ~I2cStat.StateFlags : Stat.Busy;
    this.configure(Uc.Stat, (value & ~readOnly) | (this.bytes[this.address + Uc.Stat] & readOnly));
  }

  private writeControl(value: number): void {
    const { bytes, address } = this;
    if (value & Ctl1.Swrst) {
      this.receiveFlag.disable();
      this.transmitFlag.disable();
    }
    if (value & Ctl1.Swrst || this.isHeld) this.holdInReset();
    this.configure(Uc.Ctl1, value);
    if (this.isHeld) return;
    if (this.isSynchronous && !(bytes[address + Uc.Ctl0] & Ctl0.Master)) {
      this.context.diagnostics.warn(`${this.config.name} is a slave, and the board has no other master`);
    } else if (this.isI2c) {
      this.i2c?.proceed();
    }
  }

  private holdInReset(): void {
    this.shifter.reset();
    this.bytes[this.address + Uc.Stat] &= Stat.Listen;
    this.receiveFlag.clear();
    if (this.isI2c) this.transmitFlag.clear();
    else this.transmitFlag.raise();
    this.i2c?.reset();
  }

  private configure(offset: Uc, value: number): void {
    const { bytes, address } = this;
    const { clocks } = this.context;
    bytes[address + offset] = value;
    this.shifter.clock = (bytes[address + Uc.Ctl1] & Ctl1.Ssel) === Ctl1.Aclk ? clocks.aclk : clocks.smclk;
    this.shifter.periodsPerByte = this.periodsPerByte();
    this.i2c?.updateInterrupts();
    const isPlain = this.dataMask === 0xff && this.isUsualOrder && !this.isLoopback && !this.isI2c;
    this.reflex?.configure(isPlain, this.isSynchronous);
  }

  /** SLAU144 15.3.11. */
  private periodsPerByte(): number {
    const { bytes, address, divider } = this;
    if (this.context.timing.serialByte === 'eightBits') return 8 * divider;
    const [control, modulation] = [bytes[address + Uc.Ctl0], bytes[address + Uc.Mctl]];
    const dataBits = control & Ctl0.SevenBits ? 7 : 8;
    if (this.isSynchronous) return dataBits * divider;
    const extras = [control & Ctl0.Parity, control & Ctl0.Master, (control & Ctl0.Mode) === Ctl0.AddressBit];
    const bits = 2 + dataBits + extras.filter(Boolean).length;
    let longer = 0;
    for (let bit = 0; bit < bits; bit++) longer += (MODULATION[(modulation >> 1) & 7] >> (bit & 7)) & 1;
    if (!(modulation & 1)) return bits * divider + longer;
    return (bits * OVERSAMPLING + longer) * divider + bits * (modulation >> 4);
  }
}
