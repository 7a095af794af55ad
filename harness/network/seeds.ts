/** Spreads neighbouring seeds apart, whose first draws would otherwise be nearly equal. */
const GOLDEN_GAMMA = 0x9e3779b97f4a7c15n;

export function bitsOfSeed(seed: bigint, first: number, count: number): number {
  return Number(BigInt.asUintN(count, seed >> BigInt(first)));
}

/** For a generator beside the network's own. */
export function seedFor(seed: bigint, key: number): bigint {
  return seed ^ ((BigInt(key) * GOLDEN_GAMMA) >> 16n);
}
