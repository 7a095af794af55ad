import { StepKind, Trigger } from '../cpu/reflex-steps.js';
import type { UsartConfig } from './chip.js';
import type { Peripheral, PeripheralContext } from './peripheral.js';
import { SerialReflex, type SpiExchange } from './serial-reflex.js';
import { SerialShifter, type ShifterOwner } from './serial-shifter.js';
import type { SfrFlag, SpecialFunctionRegisters } from './sfr.js';

/** Offsets (SLAU049 13.3 and 14.3). */
const enum Ux {
  Ctl,
  Tctl,
  Rctl,
  Mctl,
  Br0,
  Br1,
  RxBuf,
  TxBuf,
}

const enum Ctl {
  Pena = 0x80,
  /** In synchronous mode, this bit selects I2C. */
  Spb = 0x20,
  Char = 0x10,
  Listen = 0x08,
  Sync = 0x04,
  Mm = 0x02,
  Swrst = 0x01,
}

const enum Tctl {
  Ssel = 0x30,
  Aclk = 0x10,
  Urxse = 0x08,
  Txept = 0x01,
}

const enum Rctl {
  Oe = 0x20,
  Rxerr = 0x01,
  Errors = 0xf3,
}

/** What the board has wired to a serial port. */
export interface SerialWiring {
  /** As a UART: a byte has gone out. */
  readonly transmit?: (byte: number) => void;
  /** As an SPI master: a byte has gone out, and this one came back. */
  readonly exchange?: (byte: number) => number;
  /** The exchanges that the engine can make itself. */
  readonly reflex?: SpiExchange;
}

/** A USART, as a UART or an SPI master. */
export class Usart implements Peripheral, ShifterOwner {
  readonly receiveFlag: SfrFlag;
  readonly transmitFlag: SfrFlag;
  private wiring: SerialWiring = {};
  private reflex: SerialReflex | undefined = undefined;
  private readonly bytes: Uint8Array;
  private readonly address: number;
  private readonly shifter: SerialShifter;

  constructor(
    private readonly context: PeripheralContext,
    private readonly sfr: SpecialFunctionRegisters,
    private readonly config: UsartConfig,
  ) {
    const { bus } = context;
    const { address } = config;
    this.bytes = bus.bytes;
    this.address = address;
    this.shifter = new SerialShifter(context, this);
    this.transmitFlag = sfr.flag(config.transmit);
    this.receiveFlag = sfr.flag(config.receive, (flag) => {
      if (!(this.bytes[address + Ux.Tctl] & Tctl.Urxse)) flag.clear();
    });
    bus.register(address + Ux.Ctl, { write: (value) => this.writeControl(value) });
    bus.register(address + Ux.Tctl, {
      write: (value) => this.configure(Ux.Tctl, (value & ~Tctl.Txept) | (this.bytes[address + Ux.Tctl] & Tctl.Txept)),
    });
    bus.register(address + Ux.Rctl);
    for (const offset of [Ux.Mctl, Ux.Br0, Ux.Br1]) {
      bus.register(address + offset, { write: (value) => this.configure(offset, value) });
    }
    bus.register(address + Ux.RxBuf, { write: 'readOnly', afterRead: () => this.afterReceiveRead() });
    bus.register(address + Ux.TxBuf, { write: (value) => this.writeTransmit(value) });
  }

  /** Whether a byte that came now would find room. */
  get canReceive(): boolean {
    return !this.receiveFlag.isSet && !this.shifter.isReceiving;
  }

  /** A byte arrives on the UART's input. */
  receive(byte: number): void {
    const isListening = (this.bytes[this.address + Ux.Ctl] & (Ctl.Sync | Ctl.Swrst | Ctl.Listen)) === 0;
    if (isListening && this.receiveFlag.moduleEnabled) this.shifter.receive(byte);
  }

  /** Call it once, before the first reset. */
  wire(wiring: SerialWiring): void {
    const { address } = this;
    const { reflexes } = this.context;
    const registers = {
      transmitBuffer: address + Ux.TxBuf,
      receiveBuffer: address + Ux.RxBuf,
      transmitFlag: this.transmitFlag,
      receiveFlag: this.receiveFlag,
      enabled: (wiring.transmit ? this.transmitFlag : this.receiveFlag).moduleEnable,
      idle: { address: address + Ux.Tctl, mask: Tctl.Txept, value: Tctl.Txept },
      overrun: { address: address + Ux.Rctl, mask: Rctl.Oe, value: Rctl.Oe },
      errors: { address: address + Ux.Rctl, mask: Rctl.Errors, value: 0 },
    };
    this.wiring = wiring;
    this.reflex = new SerialReflex(this.context, this.shifter, registers, wiring.transmit, wiring.reflex);
    this.transmitFlag.allowEntry();
    this.receiveFlag.allowEntry(() => reflexes.add(StepKind.Require, address + Ux.Tctl, Tctl.Urxse, 0));
    this.sfr.allowQuietWrites([this.transmitFlag, this.receiveFlag]);

    // A driver that shares the port sets it up afresh for each use, and mostly as it was.
    reflexes.on(Trigger.Write, [address + Ux.Mctl, address + Ux.Br0, address + Ux.Br1]);
    reflexes.add(StepKind.RequireUnchanged, 0, 0, 0xff);
    reflexes.on(Trigger.Write, [address + Ux.Tctl]);
    reflexes.add(StepKind.RequireUnchanged, 0, 0, 0xff & ~Tctl.Txept);
  }

  reset(): void {
    this.bytes[this.address + Ux.Tctl] = this.bytes[this.address + Ux.Rctl] = 0;
    this.writeControl(Ctl.Swrst);
  }

  bufferFree(): void {
    this.transmitFlag.raise();
  }

  sent(byte: number, idle: boolean): void {
    const control = this.bytes[this.address + Ux.Ctl];
    if (idle) this.bytes[this.address + Ux.Tctl] |= Tctl.Txept;
    if (control & Ctl.Sync) {
      const answer = this.wiring.exchange?.(byte) ?? 0;
      this.shifter.receive(control & Ctl.Listen ? byte : answer);
    } else {
      this.wiring.transmit?.(byte);
      if (control & Ctl.Listen && this.receiveFlag.moduleEnabled) this.shifter.receive(byte);
    }
  }

  received(byte: number, overruns: boolean): void {
    const { bytes, address } = this;
    const control = bytes[address + Ux.Ctl];
    if (overruns) bytes[address + Ux.Rctl] |= control & Ctl.Sync ? Rctl.Oe : Rctl.Oe | Rctl.Rxerr;
    bytes[address + Ux.RxBuf] = control & Ctl.Char ? byte : byte & 0x7f;
    this.receiveFlag.raise();
  }

  private afterReceiveRead(): void {
    this.shifter.markRead();
    this.bytes[this.address + Ux.Rctl] &= ~Rctl.Errors;
    this.receiveFlag.clear();
  }

  private writeTransmit(value: number): void {
    const { bytes, address } = this;
    const control = bytes[address + Ux.Ctl];
    // USPIEx shares its bit with URXEx.
    const enabled = (control & Ctl.Sync ? this.receiveFlag : this.transmitFlag).moduleEnabled;
    bytes[address + Ux.TxBuf] = value;
    if (!enabled || control & Ctl.Swrst) {
      this.context.diagnostics.warn(`${this.config.name} is not enabled, so a byte written to it is lost`);
      return;
    }
    this.transmitFlag.clear();
    bytes[address + Ux.Tctl] &= ~Tctl.Txept;
    this.shifter.send(control & Ctl.Char ? value : value & 0x7f);
  }

  private writeControl(value: number): void {
    if (value & Ctl.Sync && value & Ctl.Spb)
      this.context.diagnostics.warn(`I2C on ${this.config.name} is not modelled`);
    if (value & Ctl.Swrst) {
      this.shifter.reset();
      this.afterReceiveRead();
      this.receiveFlag.disable();
      this.transmitFlag.disable();
      this.transmitFlag.raise();
      this.bytes[this.address + Ux.Tctl] |= Tctl.Txept;
    }
    this.configure(Ux.Ctl, value);
  }

  private configure(offset: Ux, value: number): void {
    const { bytes, address } = this;
    const { clocks } = this.context;
    bytes[address + offset] = value;
    this.shifter.clock = (bytes[address + Ux.Tctl] & Tctl.Ssel) === Tctl.Aclk ? clocks.aclk : clocks.smclk;
    this.shifter.periodsPerByte = this.periodsPerByte();
    const control = bytes[address + Ux.Ctl];
    const isPlain = (control & (Ctl.Char | Ctl.Listen | Ctl.Swrst)) === Ctl.Char;
    this.reflex?.configure(isPlain, (control & Ctl.Sync) !== 0);
  }

  private periodsPerByte(): number {
    const { bytes, address } = this;
    const control = bytes[address + Ux.Ctl];
    const divider = Math.max(1, bytes[address + Ux.Br0] | (bytes[address + Ux.Br1] << 8));
    if (this.context.timing.serialByte === 'eightBits') return 8 * divider;
    const dataBits = control & Ctl.Char ? 8 : 7;
    if (control & Ctl.Sync) return dataBits * Math.max(2, divider);
    const bits = 2 + dataBits + [Ctl.Mm, Ctl.Pena, Ctl.Spb].filter((option) => control & option).length;
    let periods = bits * divider;
    for (let bit = 0; bit < bits; bit++) periods += (bytes[address + Ux.Mctl] >> (bit & 7)) & 1;
    return periods;
  }
}
