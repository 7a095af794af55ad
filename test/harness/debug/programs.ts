// Builds the C programs of this folder as a user might: with any optimisation, and with more or less information.
import { execaSync } from 'execa';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import type { Engine } from '../../../emulator/cpu/engine.js';
import { loadScenario } from '../../../harness/index.js';
import { Simulation } from '../../../harness/simulation.js';

export const COMPILER = ['clang-19', 'ld.lld-19', 'llvm-objcopy-19'];

const SOURCES = path.join(import.meta.dirname, 'programs');
const LAYOUTS = {
  sky: { ram_end: 0x3900, flash_start: 0x4000, timer_vector: 0xffec },
  z1: { ram_end: 0x3100, flash_start: 0x3100, timer_vector: 0xfff2 },
};
const FORMS = { elf: [], noLines: ['--strip-debug'], stripped: ['--strip-all'], hex: ['-O', 'ihex'] };

export interface Variant {
  /** For the compiler, after `-Os -g`. */
  flags?: string[];
  linkerFlags?: string[];
  board?: keyof typeof LAYOUTS;
  form?: keyof typeof FORMS;
}

let folder: string | undefined;
const made = new Map<string, string>();
afterAll(() => folder && rmSync(folder, { recursive: true }));

/** Runs a tool once for the same arguments, and adds the name of its output to them. */
function make(tool: string, ...args: string[]): string {
  const key = [tool, ...args].join('\n');
  if (!made.has(key)) {
    folder ??= mkdtempSync(path.join(tmpdir(), 'motewright-'));
    const output = path.join(folder, `${made.size}.out`);
    execaSync(tool, [...args, output], { cwd: SOURCES });
    made.set(key, output);
  }
  return made.get(key)!;
}

/** Returns the image's path. */
export function build(name: string, { flags = [], linkerFlags = [], board = 'sky', form = 'elf' }: Variant = {}) {
  const compile = (...args: string[]) => make('clang-19', '--target=msp430', '-ffreestanding', '-c', ...args, '-o');
  const symbols = Object.entries(LAYOUTS[board]).map(([symbol, value]) => `--defsym=__${symbol}=${value}`);
  const layout = [...symbols, '-T', 'board.ld', '--nmagic'];
  const objects = [compile('start.S'), compile('-Os', '-g', '-w', ...flags, `${name}.c`)];
  const elf = make('ld.lld-19', ...layout, ...linkerFlags, ...objects, '-o');
  return form === 'elf' ? elf : make('llvm-objcopy-19', ...FORMS[form], elf);
}

/** The line with this comment. */
export function lineOf(name: string, comment: string) {
  const file = path.join(SOURCES, `${name}.c`);
  const index = readFileSync(file, 'utf8')
    .split('\n')
    .findIndex((text) => text.includes(`/* ${comment} */`));
  if (index < 0) throw new Error(`${name}.c has no comment "${comment}"`);
  return { file, line: index + 1 };
}

/** One mote, for 200 ms or up to its fault. */
export async function runImage(file: string, engine: Engine, strict = false, board?: Variant['board']) {
  const scenario = { ...(await loadScenario(file, { board })), maxBootDelayUs: 0, strict };
  const simulation = new Simulation(scenario, engine, []);
  simulation.runUntil(200_000);
  const { code, firmware } = Simulation.controls(simulation).network.moteOf(1);
  const valueOf = (name: string, index = 0) => code.word(firmware.image.symbols.find(name)!.address + 2 * index);
  return { ...simulation.summary(), valueOf };
}
