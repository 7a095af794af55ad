import { InputError } from '../errors.js';
import { checkKeys } from './options.js';

/** One or both. A figure that equals a bound is within it. */
export interface Bounds {
  readonly atLeast?: number;
  readonly atMost?: number;
}

export function checkBounds(bounds: Bounds, otherKeys: readonly string[]): void {
  checkKeys(bounds ?? {}, ['atLeast', 'atMost', ...otherKeys]);
  const given = [bounds?.atLeast, bounds?.atMost].filter((bound) => bound !== undefined);
  if (given.length === 0 || !given.every(Number.isFinite)) {
    throw new InputError('expected a number for atLeast, atMost or both, as in { atMost: 2 }');
  }
}

/** Such as "2.31%, above 2%". Undefined for a figure within its bounds. */
export function breach(
  value: number,
  { atLeast = -Infinity, atMost = Infinity }: Bounds,
  unit: string,
): string | undefined {
  if (value >= atLeast && value <= atMost) return undefined;
  const [side, bound] = value > atMost ? ['above', atMost] : ['below', atLeast];
  const rounded = Number(value.toFixed(3));
  return `${rounded === bound ? value : rounded}${unit}, ${side} ${bound}${unit}`;
}
