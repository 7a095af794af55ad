/** Each word of memory has two counts of 64 bits, which the native engine adds to in one step. */
export const enum Count {
  Runs = 0,
  /** Of a jump. */
  Taken = 2,
  Fields = 4,
}

const WRAP = 2 ** 32;

/** How often each instruction has run, on all motes that share a program. */
export class RunCounts {
  /** Its pages take no memory until something is counted. */
  readonly halves: Uint32Array;

  constructor(memorySize: number) {
    this.halves = new Uint32Array((memorySize / 2) * Count.Fields);
  }

  get(address: number, count: Count): number {
    const at = indexOf(address, count);
    return at < this.halves.length ? this.halves[at] + this.halves[at + 1] * WRAP : 0;
  }

  add(address: number, count: Count): void {
    const at = indexOf(address, count);
    if (++this.halves[at] === WRAP) this.halves[at + 1]++;
  }
}

/** `add` as a statement, where `c` names the halves. */
export function addSource(address: number, count: Count): string {
  const at = indexOf(address, count);
  return `if (++c[${at}] === ${WRAP}) c[${at + 1}]++;`;
}

function indexOf(address: number, count: Count): number {
  return (address >> 1) * Count.Fields + count;
}
