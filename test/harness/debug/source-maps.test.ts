import { execaSync } from 'execa';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseImage } from '../../../emulator/image/parse.js';
import { joinPath } from '../../../emulator/image/source/source-files.js';
import { SourceMap } from '../../../emulator/image/source/source-map.js';
import { sourceMapOf } from '../../../harness/debug/source-maps.js';
import { Dice, seeds } from '../../support/dice.js';
import { elfFile } from '../../support/image-files.js';
import { describeWithTools } from '../../support/outside-tool.js';
import { build, COMPILER, type Variant } from './programs.js';

const placesAt = (map: SourceMap, address: number) =>
  map.placesAt(address).map(({ functionName, source }) => [functionName, source?.file.path, source?.line]);

describeWithTools([...COMPILER, 'llvm-symbolizer-19'], 'DWARF', () => {
  it.each<Variant>([
    ...[2, 3, 4, 5].map((version) => ({ flags: [`-gdwarf-${version}`] })),
    { flags: ['-gdwarf-4', '-O2', '-ffunction-sections'], linkerFlags: ['--gc-sections'] },
    { flags: ['-gdwarf-5', '-O2', '-ffunction-sections'], linkerFlags: ['--gc-sections'] },
    { linkerFlags: ['--compress-debug-sections=zlib'] },
  ])('gives the places that llvm-symbolizer gives: %j', (variant) => {
    const file = build('branches', variant);
    const image = parseImage(readFileSync(file));
    const text = image.sections!.find(({ name }) => name === '.text')!;
    const start = text.start + image.symbols.find('reset')!.size + image.symbols.find('switch_stack')!.size;
    const addresses = Array.from({ length: (text.end - start) / 2 }, (_, word) => start + 2 * word);
    const { stdout } = execaSync('llvm-symbolizer-19', ['--output-style=JSON', '-e', file, ...addresses.map(String)]);
    const expected = JSON.parse(stdout).map(({ Symbol: frames }: { Symbol: Record<string, string>[] }) =>
      frames.map(({ FunctionName, FileName, Line }) =>
        Line ? [FunctionName, joinPath(FileName), Line] : [FunctionName || undefined, undefined, undefined],
      ),
    );
    expect(addresses.map((address) => placesAt(sourceMapOf(image), address))).toEqual(expected);
    expect(expected.some((places: unknown[]) => places.length > 1)).toBe(true);
  });

  it.each(seeds(2))('that is damaged still gives a function for each address: seed %i', (seed) => {
    const dice = new Dice(seed);
    const image = parseImage(readFileSync(build('branches', { flags: [`-gdwarf-${seed % 2 ? 3 : 5}`] })));
    const { address } = image.symbols.find('handle')!;
    for (let round = 0; round < 100; round++) {
      const sections = new Map(image.debugSections!.map(({ name, bytes }) => [name, Uint8Array.from(bytes)]));
      const victim = dice.pick([...sections.values()]);
      for (let left = dice.int(1, 4); left > 0; left--) victim[dice.int(0, victim.length - 1)] = dice.int(0, 255);
      const map = new SourceMap(image, (name) => sections.get(name) ?? new Uint8Array());
      expect(map.placesAt(address).at(-1)!.functionName).toEqual(expect.any(String));
    }
  });
});

/** An object file's entries, each as a type, a line, a value and a text. */
function stabsOf(entries: [number, number, number, string?][]) {
  let texts = '\0';
  const pack = (type: number, line: number, value: number, text?: string) => {
    const entry = Buffer.from(Uint32Array.of(text ? texts.length : 0, type | (line << 16), value).buffer);
    if (text) texts += `${text}\0`;
    return entry;
  };
  const body = entries.map((entry) => pack(...entry));
  return { stab: Buffer.concat([pack(0, entries.length, texts.length), ...body]), stabstr: Buffer.from(texts) };
}

it('reads STABS, from two object files', () => {
  const [SOURCE, INCLUDED, FUNCTION, LINE] = [0x64, 0x84, 0x24, 0x44];
  const objects = [
    stabsOf([
      [SOURCE, 0, 0x4000, '/home/app/'],
      [SOURCE, 0, 0x4000, '../core/list.c'],
      [FUNCTION, 0, 0x4000, 'list_add:F(0,1)'],
      [LINE, 10, 0],
      [INCLUDED, 0, 0x4004, 'util.h'],
      [LINE, 3, 4],
      [FUNCTION, 0, 8],
    ]),
    stabsOf([
      [SOURCE, 0, 0x4008, 'C:\\app\\main.c'],
      [FUNCTION, 0, 0x4008, 'helper:f(0,1)'],
      [LINE, 20, 0],
    ]),
  ];
  const symbols = [{ name: 'helper', address: 0x4008, size: 4, type: 'function' as const }];
  const image = parseImage(elfFile([{ address: 0x4000, bytes: new Uint8Array(16), isCode: true }], { symbols }));
  const map = new SourceMap(image, (name) =>
    Buffer.concat(objects.map(({ stab, stabstr }) => ({ '.stab': stab, '.stabstr': stabstr })[name] ?? Buffer.of())),
  );
  expect([0x4002, 0x4006, 0x400a, 0x400c].flatMap((address) => placesAt(map, address))).toEqual([
    ['list_add', '/home/core/list.c', 10],
    ['list_add', '/home/app/util.h', 3],
    ['helper', 'C:/app/main.c', 20],
    [undefined, undefined, undefined],
  ]);
});
