// What the Sky and the Z1 wire alike.

import { Cc2420 } from '../chips/cc2420/cc2420.js';
import { Pin as RadioPin } from '../chips/cc2420/registers.js';
import type { M25p } from '../chips/m25p.js';
import type { Pin } from '../mcu/chip.js';
import type { Msp430 } from '../mcu/msp430.js';
import type { Port } from '../mcu/port.js';
import type { Usart } from '../mcu/usart.js';
import type { Board, BoardOptions } from './board.js';
import { ListenReflex } from './listen-reflex.js';
import { RadioReflex } from './radio-reflex.js';

const enum P1 {
  RadioFifo = 3,
  RadioCca = 4,
}

const enum P4 {
  RadioSfd = 1,
  FlashSelect = 4,
  RadioRegulator = 5,
  RadioReset = 6,
}

/** The pins in which they differ. */
export interface SpiPins {
  /** Of port 1. */
  readonly fifop: number;
  readonly radioSelect: Pin;
}

/** Puts a new radio and the flash on one SPI port. */
export function wireSpi(
  mcu: Msp430,
  spi: Pick<Usart, 'wire'>,
  flash: M25p,
  { fifop, radioSelect }: SpiPins,
  options: BoardOptions['radio'],
): Pick<Board, 'radio' | 'listens'> {
  const [p1, p4, selectPort] = [1, 4, radioSelect.port].map((number) => mcu.port(number));
  const pinsOnP1 = (1 << fifop) | (1 << P1.RadioFifo) | (1 << P1.RadioCca);
  selectPort.drivePin(radioSelect.bit, true);
  for (const bit of [P4.FlashSelect, P4.RadioReset]) p4.drivePin(bit, true);

  const listens = new ListenReflex(mcu.core, { radio: () => radio, ccaPort: p1, ccaBit: P1.RadioCca });
  const wiring = { radio: () => radio, selectPort, selectBit: radioSelect.bit };
  const reflex = new RadioReflex(mcu.core.context.reflexes, wiring, listens);
  spi.wire({
    exchange: (byte) => (radio.isSelected ? radio.exchange(byte) : 0) | (flash.isSelected ? flash.exchange(byte) : 0),
    reflex,
  });
  p1.allowQuietInterrupt(fifop);
  const radio: Cc2420 = new Cc2420({
    ...options,
    master: reflex,
    pinsChanged(levels) {
      const fifos = (levels & RadioPin.Fifop ? 1 << fifop : 0) | (levels & RadioPin.Fifo ? 1 << P1.RadioFifo : 0);
      p1.drive(pinsOnP1, fifos | (levels & RadioPin.Cca ? 1 << P1.RadioCca : 0));
      p4.drivePin(P4.RadioSfd, (levels & RadioPin.Sfd) !== 0);
    },
  });
  selectPort.watch(radioSelect.bit, (high) => radio.setSelectPin(high));
  p4.watch(P4.RadioRegulator, (high) => radio.setRegulator(high));
  p4.watch(P4.RadioReset, (high) => radio.setResetPin(high));
  p4.watch(P4.FlashSelect, (high) => {
    flash.setSelectPin(high);
    reflex.isAlone.allow(!flash.isSelected);
  });
  return { radio, listens };
}

/** Each lights while its pin is pulled low. `bits` are the red one's, the green one's and the blue one's. */
export function wireLeds(port: Port, bits: readonly number[], changed: BoardOptions['ledsChanged']): void {
  let lit = 0;
  for (const [led, bit] of bits.entries()) {
    port.watchDriver(bit, (released) => {
      lit = released ? lit & ~(1 << led) : lit | (1 << led);
      changed(lit);
    });
  }
}
