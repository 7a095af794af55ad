/** The array itself if it has so many entries, or else a copy with room for twice as many, which hold `filler`. */
export function withRoom<T extends Float64Array | Int32Array>(array: T, length: number, filler = 0): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(2 * length);
  larger.fill(filler);
  larger.set(array);
  return larger;
}
