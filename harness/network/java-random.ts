import { bitsOfSeed } from './seeds.js';

// The 48-bit state and the multiplier 0x5DEECE66D are each held as two halves of 24 bits, so that every product is
// exact without BigInt.
const HALF = 0x1000000;
const HALF_MASK = HALF - 1;
const MULTIPLIER_HIGH = 0x5de;
const MULTIPLIER_LOW = 0xece66d;
const ADDEND = 0xb;

/** The generator that java.util.Random's documentation specifies: one seed gives the numbers that Cooja draws. */
export class JavaRandom {
  private high: number;
  private low: number;
  private spareGaussian: number | undefined = undefined;

  constructor(seed: bigint) {
    this.high = bitsOfSeed(seed, 24, 24) ^ MULTIPLIER_HIGH;
    this.low = bitsOfSeed(seed, 0, 24) ^ MULTIPLIER_LOW;
  }

  /** From 0 to `bound` - 1, where `bound` is a positive 32-bit integer. */
  nextInt(bound: number): number {
    if (bound <= 0 || (bound | 0) !== bound) throw new RangeError(`bound ${bound} is not a positive 32-bit integer`);
    if ((bound & (bound - 1)) === 0) return this.nextBits(31) >>> Math.clz32(bound);
    for (;;) {
      const bits = this.nextBits(31);
      const value = bits % bound;
      // The last, incomplete run of `bound` values would favour the small results.
      if (bits - value + bound <= 0x80000000) return value;
    }
  }

  nextDouble(): number {
    return (this.nextBits(26) * 0x8000000 + this.nextBits(27)) / 0x20000000000000;
  }

  nextFloat(): number {
    return this.nextBits(24) / HALF;
  }

  /** Marsaglia's polar method, which yields two values at a time. */
  nextGaussian(): number {
    const spare = this.spareGaussian;
    this.spareGaussian = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const x = 2 * this.nextDouble() - 1;
      const y = 2 * this.nextDouble() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareGaussian = y * scale;
      return x * scale;
    }
  }

  /** Steps the state, and gives its top 24 to 32 bits. All 32 make a signed number. */
  nextBits(count: number): number {
    const { high, low } = this;
    const lowProduct = low * MULTIPLIER_LOW + ADDEND;
    const carry = Math.floor(lowProduct / HALF);
    this.low = (lowProduct - carry * HALF) | 0;
    this.high = (Math.imul(high, MULTIPLIER_LOW) + Math.imul(low, MULTIPLIER_HIGH) + carry) & HALF_MASK;
    return (this.high << (count - 24)) | (this.low >>> (48 - count));
  }
}
