import { shapes, Square } from './classes.js';
import { lists, tables, views, viewsInLoops } from './collections.js';
import { closures, loops, order, records } from './flow.js';
import { doubleInPlace, Tally } from './imports.js';
import { fractions, maths, operators, stores, wholeOperators } from './numbers.js';

export class Keeper {
  readonly bytes = new Uint8Array(4);
  readonly kept: unknown[] = [];
  factor = 1;
  private readonly byName = new Map<string, () => unknown>();

  keep(name: string, value: unknown): void {
    const held = { list: [value, `${name}!`, new Square(3)] as const, bytes: Uint8Array.of(1, 2).subarray(1) };
    this.byName.set(`${name}`, () => [held.list[0], held.list[1], held.list[2].size * this.factor, held.bytes[0]]);
    this.kept.push(name);
  }

  recall(name: string): unknown {
    return this.byName.get(name)?.();
  }

  /** Its own variables must outlive whatever the callback does. */
  litter(count: number, callback?: () => void): string {
    const own = [`${count} left`];
    for (let i = 0; i < count; i++) own[1] = `${[i, { i }, () => i].length}`;
    callback?.();
    return own[0];
  }

  neverCalled(): void {}
}

export const ROOT = {
  onNumbers: { operators, maths, wholeOperators, fractions, stores, order, loops, closures, records },
  onLists: { lists, views, viewsInLoops, tables },
  shapes,
  keeper: () => new Keeper(),
  same: (value: unknown) => value,
  sizeOf: (square: Square) => square.size,
  useImports(given: Uint8Array) {
    const tally = new Tally();
    tally.total = 1;
    const own = Uint8Array.of(1, 2, 3);
    for (const bytes of [given, own.subarray(1)]) doubleInPlace(bytes);
    given[0]++;
    return [tally.add(2), tally.total, tally.add(1), tally.total, own];
  },
  fail(count: number, callback: () => void) {
    callback();
    throw new RangeError(`${count} is too many`);
  },
};
