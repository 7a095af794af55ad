import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { beforeAll, expect, it } from 'vitest';
import type { CompiledCode } from '../../emulator/cpu/engine.js';
import { instantiate } from '../../harness/network/bridge.js';
import { Dice, seeds } from '../support/dice.js';
import { describeWithTools } from '../support/outside-tool.js';
import { buildSample } from './sample-addon.js';
import * as imports from './sample/imports.js';
import { ROOT } from './sample/root.js';
import { use } from './sample/user.js';

const EDGES = [
  0,
  1,
  2,
  0.5,
  1.5,
  0.49999999999999994,
  31,
  32,
  255,
  2 ** 31,
  2 ** 32,
  2 ** 52 + 1,
  2 ** 63,
  2 ** 70 + 2 ** 20,
];
/** Enough to start several collections. */
const LITTER = 20_000;

function anyNumber(dice: Dice): number {
  const size = dice.weighted([
    [4, () => dice.pick([...EDGES, Infinity, NaN])],
    [4, () => dice.int(0, 40)],
    [2, () => dice.magnitude(2 ** 34)],
    [2, () => dice.magnitude(1e9) / dice.int(2, 999)],
  ]);
  return dice.chance(0.3) ? 0 - size : size;
}

/** Compiled code does not keep the sign of a zero. */
function unsigned(value: unknown): unknown {
  return Array.isArray(value) ? value.map(unsigned) : value === 0 ? 0 : value;
}

async function collectInV8(): Promise<void> {
  setFlagsFromString('--expose-gc');
  await new Promise(setImmediate);
  runInNewContext('gc')();
}

describeWithTools(['g++'], 'compiled code', () => {
  let code: CompiledCode;
  const fresh = () => instantiate(code, imports) as typeof ROOT;
  beforeAll(() => void (code = buildSample()));

  it.each(Object.keys(ROOT.onNumbers))('does what V8 does: %s', (name) => {
    const [compiled, original] = [fresh(), ROOT].map(({ onNumbers }) => onNumbers[name]);
    for (const dice of seeds(1500).map((seed) => new Dice(seed))) {
      const [a, b] = [anyNumber(dice), anyNumber(dice)];
      expect(unsigned(compiled(a, b)), `${a}, ${b}`).toEqual(unsigned(original(a, b)));
    }
  });

  it.each(Object.keys(ROOT.onLists))('does what V8 does: %s', (name) => {
    const [compiled, original] = [fresh(), ROOT].map(({ onLists }) => onLists[name]);
    for (const dice of seeds(300).map((seed) => new Dice(seed))) {
      const given = [
        dice.list(dice.int(0, 8), () => dice.pick([dice.int(0, 12), dice.word()])),
        dice.int(-9, 9),
        dice.int(-9, 9),
      ];
      expect(unsigned(compiled(...given)), JSON.stringify(given)).toEqual(unsigned(original(...given)));
    }
  });

  it("finds a member of a class, of a record and of JavaScript's own object", () => {
    const foreign = () => ({
      size: 1,
      step: 5,
      grow(by: number) {
        return by * this.step;
      },
    });
    for (const scale of [3, 0.25]) expect(fresh().shapes(scale, foreign())).toEqual(ROOT.shapes(scale, foreign()));
  });

  it('uses what stays JavaScript, and shares typed arrays with it', () => {
    const given = Uint8Array.of(0, 5, 6);
    expect(fresh().useImports(given.subarray(1))).toEqual([7, 7, 10, 10, Uint8Array.of(1, 4, 6)]);
    expect([...given]).toEqual([0, 11, 12]);
  });

  it("gives back JavaScript's objects and its own instances as themselves", () => {
    const { same, keeper } = fresh();
    for (const value of [{}, () => 1, 2n ** 70n, keeper(), same, 'lone \ud800', true, undefined]) {
      expect(same(value) === value).toBe(true);
    }
  });

  it('lets JavaScript read every public property, and call and set what the project does', () => {
    const keeper = fresh().keeper();
    expect(keeper.kept).toEqual([]);
    expect(use(keeper)).toEqual(use(ROOT.keeper()));
    expect([keeper.kept, keeper.factor]).toEqual([['a'], 2]);
    expect(keeper.bytes).toBe(keeper.bytes);
    expect(() => keeper.neverCalled()).toThrow(TypeError);
  });

  it('passes exceptions both ways, and works on', () => {
    const { fail, keeper } = fresh();
    const thrown = { not: 'an error' };
    expect(() => fail(3, () => undefined)).toThrow(new RangeError('3 is too many'));
    const throwing = () => {
      throw thrown;
    };
    expect(() => fail(3, () => keeper().litter(1, throwing))).toThrow(expect.objectContaining(thrown));
    expect(keeper().litter(LITTER)).toBe(`${LITTER} left`);
  });

  it('throws for a value that is not of its declared type', () => {
    const { sizeOf, keeper, fail, useImports } = fresh();
    for (const wrong of [undefined, 5, 'text', { size: 1 }, [], keeper()] as never[]) {
      for (const use of [sizeOf, useImports, () => fail(1, wrong)]) expect(() => use(wrong)).toThrow(TypeError);
    }
  });

  it('keeps all that is reached through collections, also those that a callback would start', () => {
    const keeper = fresh().keeper();
    const values = seeds(5).map((seed) => ({ seed }));
    for (const value of values) {
      keeper.keep(`key ${value.seed}`, value);
      expect(keeper.litter(LITTER, () => [1, 2].map(() => keeper.litter(LITTER + 1)))).toBe(`${LITTER} left`);
    }
    for (const value of values) expect(keeper.recall(`key ${value.seed}`)).toEqual([value, `key ${value.seed}!`, 9, 2]);
  });

  it("lets go of JavaScript's objects that it no longer reaches, and of a heap that is in a cycle with them", async () => {
    const keeper = fresh().keeper();
    const [replaced, kept, inCycle] = [keeper, keeper, fresh().keeper()].map((holder) => {
      const value = { holder };
      holder.keep('only', value);
      return new WeakRef(value);
    });
    keeper.litter(LITTER);
    await collectInV8();
    expect([replaced, kept, inCycle].map((each) => each.deref() !== undefined)).toEqual([false, true, false]);
    expect(keeper.recall('only')).toBeDefined();
  });
});
