import type { Cc2420, Cc2420Options } from '../chips/cc2420/cc2420.js';
import type { Chip } from '../mcu/chip.js';
import type { Core, CoreOptions } from '../mcu/core.js';
import type { Port } from '../mcu/port.js';
import type { ListenReflex } from './listen-reflex.js';

export type SensorName = 'light' | 'solar' | 'temperature' | 'humidity' | `acceleration${'X' | 'Y' | 'Z'}`;

export interface BoardOptions {
  readonly core: CoreOptions;
  readonly radio: Omit<Cc2420Options, 'pinsChanged' | 'master'>;
  readonly id: number;
  /** Whether the id is also in the external flash, where Contiki looks for it. */
  readonly idInFlash: boolean;
  readonly serialOutput: (byte: number) => void;
  /** Bit 0 is the red LED, then green and blue. */
  readonly ledsChanged: (lit: number) => void;
}

export interface SerialInput {
  /** Whether a byte that came now would find room. */
  readonly canReceive: boolean;
  receive(byte: number): void;
}

/** A microcontroller and the chips around it, wired together. */
export interface Board {
  readonly core: Core;
  readonly ports: readonly Port[];
  readonly radio: Cc2420;
  readonly listens: ListenReflex;
  readonly serial: SerialInput;
  setButton(pressed: boolean): void;
  /** Light is in lux, temperature in °C, humidity in percent and acceleration in g. */
  setSensor(name: SensorName, value: number): void;
  /** For the chips that the microcontroller's pins do not turn off. */
  powerOff(): void;
}

export interface BoardType {
  /** As Cooja names it. */
  readonly name: string;
  readonly chip: Chip;
  readonly sensors: readonly SensorName[];
  build(options: BoardOptions): Board;
}
