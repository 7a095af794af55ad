import type { BoardType } from '../boards/board.js';
import { signsOfOtherBoard } from '../debug/other-board.js';
import { hexAddress, ImageError } from './image-error.js';
import type { FirmwareImage, Segment } from './image.js';
import { endOf } from './segments.js';

const RESET_VECTOR = 0xfffe;
const ERASED = 0xff;

/** Addresses from `start` up to, but not including, `end`. */
interface MemoryRegion {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** Throws ImageError unless the board can hold the image and start it. */
export function checkFit(image: FirmwareImage, board: BoardType): void {
  const { information, ram, flash } = board.chip.memory;
  const memory = [
    { name: 'information memory', ...information },
    { name: 'RAM', ...ram },
    { name: 'flash', ...flash },
  ];
  for (const segment of image.segments) {
    const outside = firstAddressOutside(segment, memory);
    if (outside === undefined) continue;
    const regions = memory.map(({ name, start, end }) => `${name} ${hexAddress(start)}-${hexAddress(end - 1)}`);
    const otherBoard = board.chip.cpu === 'msp430' ? signsOfOtherBoard(image, board.chip) : undefined;
    throw new ImageError(
      `the image has bytes at ${hexAddress(outside)}, where a ${board.name} has no memory (${regions.join(', ')}): ` +
        (otherBoard ?? 'it is too large, or was built for another board'),
    );
  }
  if (byteAt(image, RESET_VECTOR) === ERASED && byteAt(image, RESET_VECTOR + 1) === ERASED) {
    throw new ImageError(`the image has no reset vector at ${hexAddress(RESET_VECTOR)}, so the CPU cannot start`);
  }
}

function firstAddressOutside(segment: Segment, memory: readonly MemoryRegion[]): number | undefined {
  for (let address = segment.address; address < endOf(segment);) {
    const region = memory.find(({ start, end }) => start <= address && address < end);
    if (!region) return address;
    address = region.end;
  }
  return undefined;
}

function byteAt({ segments }: FirmwareImage, address: number): number {
  const segment = segments.find((candidate) => candidate.address <= address && address < endOf(candidate));
  return segment ? segment.bytes[address - segment.address] : ERASED;
}
