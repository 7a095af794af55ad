export class Tally {
  total = 0;
  readonly scale = 3;

  add(count: number): number {
    return (this.total += count * this.scale);
  }
}

export function doubleInPlace(bytes: Uint8Array): void {
  for (const [index, byte] of bytes.entries()) bytes[index] = 2 * byte;
}
