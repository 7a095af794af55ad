// Builds the native engine, if its source is newer than the last build.
//   --optional   a failure is no error: runs then use the TypeScript engine
//   --force      starts from nothing, whatever was built before
//   --sanitize   builds into native/build/sanitize, with the address and undefined-behaviour sanitizers
import { execa } from 'execa';
import { readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { compileToCpp } from './compile.mjs';

const { optional, force, sanitize } = parseArgs({
  options: { optional: { type: 'boolean' }, force: { type: 'boolean' }, sanitize: { type: 'boolean' } },
}).values;
const source = path.join(import.meta.dirname, '..', 'native');
const out = path.join(source, 'build', sanitize ? 'sanitize' : '');
const addon = path.join(out, 'Release', 'motewright.node');

/**
 * @param {string} folder
 * @returns {number} when a source file below it, outside build/, last changed
 */
function newestChangeMs(folder) {
  const times = readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== 'build' && !name.endsWith('.sha256'))
    .map((entry) => {
      const file = path.join(folder, entry.name);
      return entry.isDirectory() ? newestChangeMs(file) : statSync(file).mtimeMs;
    });
  return Math.max(0, ...times);
}

async function build() {
  // An addon that is older than its source may no longer agree with the TypeScript around it.
  rmSync(force ? out : addon, { force: true, recursive: true });
  const cmakeJs = createRequire(import.meta.url).resolve('cmake-js/bin/cmake-js');
  const options = ['--directory', source, '--out', out, `--CDMOTEWRIGHT_SANITIZE=${sanitize ? 'ON' : 'OFF'}`];
  options.push('--parallel', String(availableParallelism()));
  console.error('Building the native engine...');
  const started = new Date();
  const { failed, all } = await execa(process.execPath, [cmakeJs, 'compile', ...options], { all: true, reject: false });
  if (!failed) {
    // So that a source file saved during the build counts as newer.
    utimesSync(addon, started, started);
    return;
  }
  const cause = all.split('\n').find((line) => /error|not installed/i.test(line)) ?? '';
  const detail = optional
    ? `${cause.replace(/^ERR\S* \w+ /, '')}\n"motewright doctor --build" shows the whole log.`
    : all;
  console.error(`${detail}\nThe native engine, which needs CMake and a C++ compiler, was not built.`);
  process.exitCode = optional ? 0 : 1;
}

/** Returns whether the C++ is now that of the TypeScript. */
async function compile() {
  try {
    await compileToCpp();
    return true;
  } catch (error) {
    rmSync(addon, { force: true });
    console.error(`${error instanceof Error ? error.message : error}\nThe native engine was not built.`);
    process.exitCode = optional ? 0 : 1;
    return false;
  }
}

const builtMs = statSync(addon, { throwIfNoEntry: false })?.mtimeMs ?? 0;
// To install from git, npm builds a clone in its cache and packs it. The addon is not packed, and would be built twice.
const isPassingClone = source.includes(path.join('_cacache', 'tmp'));
if ((await compile()) && (force || (!isPassingClone && builtMs <= newestChangeMs(source)))) await build();
