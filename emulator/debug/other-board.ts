import { hex } from '../diagnostics.js';
import type { FirmwareImage } from '../image/image.js';
import type { Chip } from '../mcu/chip.js';
import { F2617 } from '../mcu/f2617.js';

/** Where a linker has put the start of the program: the lowest address past information memory. */
function linkedAt({ segments }: FirmwareImage, chip: Chip): number {
  return Math.min(...segments.map(({ address }) => address).filter((address) => address >= chip.memory.ram.start));
}

/** Why an image seems to be meant for a board with an MSP430X, if it does. `chip` has none. */
export function signsOfOtherBoard(image: FirmwareImage, chip: Chip): string | undefined {
  const start = linkedAt(image, chip);
  if (start === F2617.memory.flash.start) {
    return `the image was built for another board, the Z1, whose ${F2617.name} is an MSP430X: run it as a Z1`;
  }
  if (image.isForMsp430x) return 'the image was built for another board: its ELF header names the MSP430X';
  return undefined;
}

/** For an MSP430X instruction on a chip that has none. */
export function verdictOnBoard(image: FirmwareImage, chip: Chip): string {
  const [start, { flash }] = [linkedAt(image, chip), chip.memory];
  const layout =
    start === flash.start
      ? 'the image is linked for this board, so look for assembly code or a library that was meant for an MSP430X'
      : `the image may be built for another board: it starts at ${hex(start)}, and this flash at ${hex(flash.start)}`;
  return signsOfOtherBoard(image, chip) ?? layout;
}
