import { hexAddress } from '../emulator/image/image-error.js';
import type { ImageSymbol } from '../emulator/image/image.js';
import { BOARDS } from './boards.js';
import { InputError, type Place, quote } from './errors.js';
import type { MoteSetup } from './network/setup.js';

type Owner = Pick<MoteSetup, 'id' | 'board' | 'image'>;

export function findVariable({ id, image }: Owner, name: string, place?: Place): ImageSymbol {
  const symbol = image.symbols.find(name);
  if (symbol) return symbol;
  const causes = 'the image may have no symbols, or the compiler may have renamed or removed it';
  throw new InputError(`mote ${id} has no variable ${quote(name)}: ${causes}`, place);
}

/** The address of `length` bytes of a variable. One from assembly code has no size, and is bounded only by memory. */
export function addressIn(mote: Owner, name: string, offset: number, length: number, place?: Place): number {
  const { address, size } = findVariable(mote, name, place);
  if (!Number.isInteger(offset) || offset < 0 || (size > 0 && offset + length > size)) {
    throw new InputError(`${length} bytes at offset ${offset} do not fit ${quote(name)}, which has ${size}`, place);
  }
  const { ram, flash, information } = BOARDS[mote.board].chip.memory;
  const first = address + offset;
  if ([ram, flash, information].some(({ start, end }) => first >= start && first + length <= end)) return first;
  throw new InputError(`${quote(name)} at ${hexAddress(first)} is in neither RAM nor flash`, place);
}
