import type { ImageSection } from './image.js';

/** Room that a linker script sets aside holds no variables. */
export function isReserved({ name }: ImageSection): boolean {
  return /^\.(stack|heap)/.test(name);
}
