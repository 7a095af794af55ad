import type { Board, BoardType } from '../../../emulator/boards/board.js';
import { SKY } from '../../../emulator/boards/sky.js';
import { Msp430F1611 } from '../../../emulator/mcu/msp430.js';
import { boot, type RigOptions } from '../../support/rig.js';

class OpenChip extends Msp430F1611 {
  /** Hears a timer's output unit, which the Sky takes to no pin. */
  watchOutput(timer: number, channel: number, changed: (high: boolean) => void): void {
    this.timers[timer].channels[channel].onOutput = changed;
  }
}

/** Boots an F1611 with nothing wired to it but by `wire`, so that the test can drive its pins. */
export function bootBare(program = '', options: RigOptions = {}, wire?: (chip: OpenChip) => void) {
  let chip!: OpenChip;
  const board: BoardType = {
    ...SKY,
    build({ core }) {
      chip = new OpenChip(core);
      wire?.(chip);
      const setButton = (): void => actions.splice(0).forEach((action) => action());
      return { core: chip.core, serial: chip.usarts[1], setButton } as unknown as Board;
    },
  };
  const actions: (() => void)[] = [];
  const rig = boot(program, { ...options, board });
  /** Gives a pin a level from outside, now. The button's alarm brings the change into the mote's time. */
  const drive = (port: number, bit: number, high: boolean): void => {
    actions.push(() => chip.port(port).drivePin(bit, high));
    rig.mote.setButton(rig.ticks, true);
    rig.step();
  };
  return { rig, chip, drive };
}
