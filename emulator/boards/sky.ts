// The Tmote Sky (TelosB), from the schematic in its data sheet.

import { Ds2411 } from '../chips/ds2411.js';
import { M25p, M25P80 } from '../chips/m25p.js';
import { Sht11 } from '../chips/sht11.js';
import { ROOM_CELSIUS } from '../mcu/adc12/analog-inputs.js';
import { F1611 } from '../mcu/f1611.js';
import { Msp430F1611 } from '../mcu/msp430.js';
import type { Board, BoardOptions, BoardType, SensorName } from './board.js';
import { wireLeds, wireSpi, type SpiPins } from './wiring.js';

const enum P1 {
  HumidityData = 5,
  HumidityClock = 6,
  HumidityPower = 7,
}

const enum P2 {
  OneWire = 4,
  Button = 7,
}

const enum P5 {
  RedLed = 4,
  GreenLed = 5,
  BlueLed = 6,
}

const SPI_PINS: SpiPins = { fifop: 0, radioSelect: { port: 4, bit: 2 } };

/** The S1087 and S1087-01 photodiodes, each across 100 kΩ. */
const PHOTODIODES = { light: { channel: 4, luxPerVolt: 6250 }, solar: { channel: 5, luxPerVolt: 769 } };
const ROOM_LUX = 500;

function wireSensors(mcu: Msp430F1611, { timeline, timing }: BoardOptions['core']): Board['setSensor'] {
  const p1 = mcu.port(1);
  const sht11 = new Sht11(timeline, timing.sht11Ms, ROOM_CELSIUS, (free) => p1.drivePin(P1.HumidityData, free));
  p1.drivePin(P1.HumidityData, true);
  p1.watch(P1.HumidityPower, (high) => sht11.setPower(high));
  p1.watch(P1.HumidityClock, (high) => sht11.setClock(high));
  p1.watchDriver(P1.HumidityData, (released) => sht11.setData(released));

  const setSensor = (name: SensorName, value: number): void => {
    if (name === 'light' || name === 'solar') {
      mcu.adc.setPinVolts(PHOTODIODES[name].channel, value / PHOTODIODES[name].luxPerVolt);
    } else if (name === 'humidity') {
      sht11.setHumidity(value);
    } else if (name === 'temperature') {
      sht11.celsius = value;
      mcu.adc.setTemperature(value);
    }
  };
  setSensor('light', ROOM_LUX);
  setSensor('solar', ROOM_LUX);
  return setSensor;
}

function build(options: BoardOptions): Board {
  const { timeline } = options.core;
  const mcu = new Msp430F1611(options.core);
  const p2 = mcu.port(2);
  const [spi, serial] = mcu.usarts;
  for (const bit of [P2.OneWire, P2.Button]) p2.drivePin(bit, true);

  const [low, high] = [options.id & 0xff, options.id >> 8];
  const flash = new M25p(timeline, M25P80);
  // Contiki's driver inverts what it stores.
  if (options.idInFlash) flash.preload(0, [~0xad, ~0xde, ~high, ~low]);
  const { radio, listens } = wireSpi(mcu, spi, flash, SPI_PINS, options.radio);
  serial.wire({ transmit: options.serialOutput });

  const serialNumber = new Ds2411(timeline, [low, low, low, high, low, low], (free) => p2.drivePin(P2.OneWire, free));
  p2.watchDriver(P2.OneWire, (released) => serialNumber.masterChanged(released));
  wireLeds(mcu.port(5), [P5.RedLed, P5.GreenLed, P5.BlueLed], options.ledsChanged);

  return {
    core: mcu.core,
    ports: mcu.ports,
    radio,
    listens,
    serial,
    setButton: (pressed) => p2.drivePin(P2.Button, !pressed),
    setSensor: wireSensors(mcu, options.core),
    powerOff: () => flash.powerOff(),
  };
}

export const SKY: BoardType = {
  name: 'Sky',
  chip: F1611,
  sensors: ['light', 'solar', 'temperature', 'humidity'],
  build,
};
