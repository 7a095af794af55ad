/** The array itself if it has so many entries, or else a copy with room for twice as many, which hold `filler`. */
export function withRoom(array: Float64Array, length: number, filler = 0): Float64Array {
  if (length <= array.length) return array;
  const larger = new Float64Array(2 * length).fill(filler);
  larger.set(array);
  return larger;
}
