const enum Bit {
  Low = 1,
  High = 1 << 30,
}

const SCALE = 2 ** 40;

export function operators(a: number, b: number): unknown[] {
  const bits = [a & b, a | b, a ^ b, ~a, a << b, a >> b, a >>> b, a & Bit.High, a | Bit.Low];
  const order = [a < b, a <= b, a > b, a >= b, a === b, a !== b, !a, a ? 1 : 2, a && b, a || b];
  return [a + b, a - b, a * b, a / b, a % b, a ** b, -a, a * SCALE, ...bits, ...order, `${a} and ${b}`];
}

export function maths(a: number, b: number): unknown[] {
  const rounded = [Math.floor(a), Math.ceil(a), Math.round(a), Math.trunc(a), Math.abs(a), Math.sqrt(a)];
  return [...rounded, Math.min(a, b), Math.max(a, b, 7), Math.imul(a, b), Math.clz32(a), Math.exp(a), Number.isNaN(a)];
}

/** These become integers. */
export function wholeOperators(left: number, right: number): unknown[] {
  const [a, b] = [left | 0, right >>> 0];
  return [a + b, a - b, a * b, a * 65_536, a / b, a % b, a % 7, -a, a >> b, (a + b) | 0, a < b, Math.min(a, b), !a];
}

let drift = 0;
const halved = (value: number): number => value / 2;
const added = (value: number, more = 1): number => value + more;

/** Each starts whole, and meets a fraction only far from there. */
export function fractions(count: number): number[] {
  let [sum, last] = [0, 0];
  for (let round = 0; round < (count & 7); round++) {
    last = sum;
    sum = added(sum) + added(round, halved(round));
    drift += last;
  }
  return [sum, last, drift];
}

export function stores(value: number, index: number): unknown[] {
  const buffer = new ArrayBuffer(16);
  const [bytes, words] = [new Uint8Array(buffer), new Uint16Array(buffer, 2, 3)];
  const [signed, unsigned, wide] = [new Int32Array(2), new Uint32Array(2), new Float64Array(2)];
  bytes[index] = words[index] = signed[index] = unsigned[index] = wide[index] = value;
  const stepped = [bytes[0]--, ++words[1], (signed[0] += 5), (unsigned[1] >>>= 1)];
  return [bytes, words, signed, unsigned, wide, stepped, words[index] ?? 'outside'];
}
