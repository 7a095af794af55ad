import path from 'node:path';
import { expect, it } from 'vitest';
import { compile } from '../../compiler/compile.js';
import { scratchFolder } from '../support/scratch.js';
import { programOf } from './program.js';

/** Each would otherwise run, and give another result than in V8. */
const REFUSED: Record<string, string> = {
  "(a: string) => a + 'b'": 'arithmetic on what may not be a number',
  "(a: string) => (a += 'b')": 'arithmetic on what may not be a number',
  '(a: bigint) => a >> a': 'arithmetic on what may not be a number',
  '(a: number, b: number) => a == b': 'the operator ==',
  '(a: string) => a.length': 'the property length of this type',
  '(a: () => void) => a.name': 'the property name of this type',
  '(a: Int32Array | Uint8Array) => a.byteOffset': 'the property byteOffset of this type',
  '(a: number[]) => a.sort()': 'this use of sort',
  '(a: number[]) => a.push(1, 2)': 'this use of push',
  '(a: Uint8Array) => a.map((b) => b)': 'this use of map',
  '() => [...new Set<number>()]': 'iteration over what is not an array',
  '() => new Map([[1, 2]])': 'a new Map with these arguments',
  '() => { try { return 1; } finally { NaN; } }': 'this TryStatement',
  '(...a: number[]) => a': "a rest parameter but a method's",
  'async () => 1': 'a generator or an async function',
  '() => ({ a: 1, b() { return this.a; } })': '"this" outside a class',
  '(a: (...b: number[]) => void) => a(1, 2, 3, 4, 5, 6)': 'more than 5 arguments in this call',
  '(a: unknown[]) => { for (let i = 0; i < 9; i++) a.push(() => i++); }': "a closure over a loop's variable",
  '(a: string) => Number.isNaN(a)': 'arithmetic on what may not be a number',
  '() => globalThis': 'globalThis',
  '(a: { add(b: number): void } = new Stranger()) => a.add(1)': 'a call of a method with a rest parameter',
  '() => Words.One': 'an enum whose members are not whole numbers',
  '(a: Stranger) => a.count': 'a Stranger that only JavaScript makes',
  '() => new Stranger().use': 'a method that is not called',
};
const DECLARATIONS =
  "enum Words { One = 'one' }\nclass Stranger { count = 0; use(): void {} add(...a: number[]): void {} }";

it('refuses what it cannot compile, and names the line', () => {
  const cases = Object.entries(REFUSED).map(([code, reason], index) => ({ code, reason, file: `case${index}.ts` }));
  const folder = scratchFolder({
    'imports.ts': 'export {};',
    ...Object.fromEntries(cases.map(({ code, file }) => [file, `${DECLARATIONS}\nexport const ROOT = [${code}];`])),
  });
  const [imports, ...roots] = ['imports.ts', ...cases.map(({ file }) => file)].map((file) => path.join(folder, file));
  const program = programOf([imports, ...roots]);
  for (const [index, { code, reason, file }] of cases.entries()) {
    expect(() => compile(program, { root: roots[index], imports }), code).toThrow(
      `${file}:3: compiled code cannot have ${reason}`,
    );
  }
});
