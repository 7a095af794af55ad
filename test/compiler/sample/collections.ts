export function lists(given: readonly number[], start: number, end: number): unknown[] {
  const items = [...given];
  const isOdd = (item: number): number => item & 1;
  const found = [items.find(isOdd), items.findIndex(isOdd), items.some(isOdd), items.every(isOdd)];
  const made = [
    items.filter(isOdd),
    items.map((item, index) => item - index),
    items.flatMap((a) => (a > 9 ? [a, a] : a)),
  ];
  const sorted = items.slice().sort((a, b) => (a & 3) - (b & 3));
  const changed = [items.shift(), items.pop(), items.push(start), items.concat(end), items.concat([1, 2])];
  const pairs: number[] = [];
  for (const [index, item] of items.entries()) pairs.push(index * item);
  items.length = Math.min(items.length, 3);
  const searched = [given.includes(start), given.indexOf(end), given.reduce((sum, item) => sum + item, 0)];
  return [
    found,
    made,
    sorted,
    changed,
    pairs,
    items,
    searched,
    given.slice(start, end),
    new Array<number>(2).fill(end),
  ];
}

export function views(given: readonly number[], start: number, end: number): unknown[] {
  const bytes = Uint8Array.from(given);
  const words = Uint16Array.from(given, (item, index) => item << index);
  const copy = words.slice(start, end).reverse();
  words.subarray(start, end).fill(0x1234, 1);
  const shifted = Uint8Array.of(1, 2, ...bytes);
  shifted.set(shifted.subarray(0, bytes.length), 2);
  const wide = new Float64Array(given.length + 1).fill(0.5, start, end);
  wide.set(words.subarray(1));
  return [bytes, words, copy, shifted, wide, bytes.includes(start), String.fromCharCode(...bytes)];
}

const WEIGHTS = Uint8Array.of(3, 5, 7);

/** What a loop uses may be looked up before it only if that stays the same. */
export function viewsInLoops(given: readonly number[], start: number): unknown[] {
  const [fixed, absent] = [Uint8Array.from(given), start > 0 ? new Uint8Array(9) : undefined];
  let changing = new Uint8Array(9);
  const rounds: unknown[] = [];
  for (let i = 0; i < fixed.length; i++) {
    const own = changing.slice();
    for (let j = 0; j <= i; j++) own[j] += fixed[j] * WEIGHTS[j % 3];
    if (absent) absent[i] = changing[0];
    changing = own;
    rounds.push(own);
  }
  return [rounds, absent];
}

export function tables(keys: readonly number[]): unknown[] {
  const counts = new Map<unknown, number>();
  const names = new Set<string>();
  for (const key of keys) {
    for (const each of [key & 3, `${key & 3}`, key & 1 ? counts : NaN]) counts.set(each, (counts.get(each) ?? 0) + 1);
    if (!names.delete(`name ${key & 7}`)) names.add(`name ${key & 7}`);
  }
  const before = [counts.get(1), counts.get('2'), counts.get(counts), counts.get(NaN), counts.size, names.size];
  counts.clear();
  return [before, names.has('name 1'), counts.has(1)];
}
