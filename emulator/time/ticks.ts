// Time is a whole number of ticks. This is the slowest rate at which both a microsecond and a period of the
// 32,768 Hz crystal are whole, and it keeps 203 days exact in a double.

export const TICKS_PER_US = 512;
export const TICKS_PER_MS = 512_000;
export const TICKS_PER_SECOND = 512_000_000;

/**
 * The first value of a hot field that will outgrow 32 bits. V8 takes -0 for a double, and so need not change the
 * object's layout later and throw away all the code that it has compiled for it. Added to a factor, it
 * does the same for a product.
 */
export const WIDE_ZERO = -0;

/** The whole microseconds in a time. */
export function toUs(ticks: number): number {
  return Math.floor(ticks / TICKS_PER_US);
}

/** Within these, and with a second of whole multiples of 8 ticks, an oscillator's arithmetic stays exact. */
export const CLOCK_DEVIATION = { min: 0.6, max: 1.5 } as const;

/** The ticks that a clock takes for one second, if it runs at `deviation` times the true rate. */
export function secondAt(deviation: number): number {
  return 8 * Math.round(TICKS_PER_SECOND / deviation / 8);
}
