// The Zolertia Z1, from its data sheet.

import { Adxl345 } from '../chips/adxl345.js';
import { M25p, M25P16 } from '../chips/m25p.js';
import { Tmp102 } from '../chips/tmp102.js';
import { ROOM_CELSIUS } from '../mcu/adc12/analog-inputs.js';
import { F2617 } from '../mcu/f2617.js';
import { Msp430F2617 } from '../mcu/msp430.js';
import type { Board, BoardOptions, BoardType, SensorName } from './board.js';
import { wireLeds, wireSpi, type SpiPins } from './wiring.js';

const enum P1 {
  /** INT1, and then INT2. */
  FirstAccelerometerInterrupt = 6,
}

const enum P2 {
  Button = 5,
}

const enum P5 {
  ThermometerPower = 0,
  I2cData = 1,
  I2cClock = 2,
  RedLed = 4,
  BlueLed = 5,
  GreenLed = 6,
}

const SPI_PINS: SpiPins = { fifop: 2, radioSelect: { port: 3, bit: 0 } };
const AXES: readonly SensorName[] = ['accelerationX', 'accelerationY', 'accelerationZ'];

function build(options: BoardOptions): Board {
  const { timeline, diagnostics } = options.core;
  const mcu = new Msp430F2617(options.core);
  const [p1, p2, p5] = [1, 2, 5].map((number) => mcu.port(number));
  const [serial, , spi, i2c] = mcu.uscis;
  p2.drivePin(P2.Button, true);
  for (const bit of [P5.I2cData, P5.I2cClock]) p5.drivePin(bit, true);

  const flash = new M25p(timeline, M25P16);
  const { radio, listens } = wireSpi(mcu, spi, flash, SPI_PINS, options.radio);
  serial.wire({ transmit: options.serialOutput });
  wireLeds(p5, [P5.RedLed, P5.GreenLed, P5.BlueLed], options.ledsChanged);

  const thermometer = new Tmp102(timeline, ROOM_CELSIUS);
  p5.watch(P5.ThermometerPower, (high) => thermometer.setPower(high));
  const accelerometer = new Adxl345(timeline, diagnostics, (levels) =>
    p1.drive(3 << P1.FirstAccelerometerInterrupt, levels << P1.FirstAccelerometerInterrupt),
  );
  i2c.devices = [thermometer, accelerometer];

  return {
    core: mcu.core,
    ports: mcu.ports,
    radio,
    listens,
    serial,
    setButton: (pressed) => p2.drivePin(P2.Button, !pressed),
    setSensor(name, value) {
      if (AXES.includes(name)) accelerometer.setAcceleration(AXES.indexOf(name), value);
      if (name !== 'temperature') return;
      thermometer.setTemperature(value);
      mcu.adc.setTemperature(value);
    },
    powerOff() {
      flash.powerOff();
      accelerometer.reset();
    },
  };
}

export const Z1: BoardType = { name: 'Z1', chip: F2617, sensors: ['temperature', ...AXES], build };
