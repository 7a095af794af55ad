import { TICKS_PER_MS } from '../time/ticks.js';
import type { Timeline } from '../time/timeline.js';
import type { I2cDevice } from './i2c.js';

/** With ADD0 grounded. */
const ADDRESS = 0x48;
const CONVERSION_TICKS = 26 * TICKS_PER_MS;
const STEPS_PER_DEGREE = 16;

const enum Register {
  Temperature,
  Configuration,
}

const enum Configuration {
  OneShot = 0x8000,
  Shutdown = 0x0100,
  Extended = 0x0010,
  Writable = 0x1fd0,
}

/** With the two thresholds, 75 °C and 80 °C. */
const RESET_VALUES = [0, 0x60a0, 0x4b00, 0x5000];

/** The TMP102 thermometer (SBOS397). While it converts continuously, a reading is always up to date. */
export class Tmp102 implements I2cDevice {
  private readonly registers = Uint16Array.from(RESET_VALUES);
  private isPowered = false;
  private pointer = Register.Temperature;
  private count = 0;
  private highByte = 0;
  /** When the one conversion that was asked for in shutdown ends. */
  private oneShotEnd = Infinity;

  constructor(
    private readonly timeline: Timeline,
    private celsius: number,
  ) {}

  setTemperature(celsius: number): void {
    this.convert();
    this.celsius = celsius;
  }

  setPower(on: boolean): void {
    this.isPowered = on;
    this.registers.set(RESET_VALUES);
    this.pointer = Register.Temperature;
    this.oneShotEnd = Infinity;
  }

  answersTo(address: number): boolean {
    return this.isPowered && address === ADDRESS;
  }

  start(): void {
    this.count = 0;
    this.convert();
  }

  write(byte: number): void {
    const index = this.count++;
    if (index === 0) this.pointer = byte & 3;
    else if (index % 2 === 1) this.store((this.highByte = byte << 8) | (this.registers[this.pointer] & 0xff));
    else this.store(this.highByte | byte);
  }

  read(): number {
    return (this.registers[this.pointer] >> (this.count++ % 2 === 0 ? 8 : 0)) & 0xff;
  }

  private store(value: number): void {
    const { registers, pointer } = this;
    if (pointer === Register.Configuration) {
      registers[pointer] = (RESET_VALUES[pointer] & ~Configuration.Writable) | (value & Configuration.Writable);
      if (value & Configuration.OneShot) this.oneShotEnd = this.timeline.now + CONVERSION_TICKS;
    } else if (pointer !== Register.Temperature) {
      registers[pointer] = value;
    }
  }

  private convert(): void {
    const { registers } = this;
    const configuration = registers[Register.Configuration];
    if (configuration & Configuration.Shutdown) {
      if (this.timeline.now < this.oneShotEnd) return;
      registers[Register.Configuration] |= Configuration.OneShot;
    }
    this.oneShotEnd = Infinity;
    const isExtended = (configuration & Configuration.Extended) !== 0;
    const limit = isExtended ? 4096 : 2048;
    const steps = Math.max(-limit, Math.min(limit - 1, Math.round(this.celsius * STEPS_PER_DEGREE)));
    registers[Register.Temperature] = (isExtended ? (steps << 3) | 1 : steps << 4) & 0xffff;
  }
}
