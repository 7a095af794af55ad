import { execaSync } from 'execa';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, symlinkSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../../harness/package-root.js';
import { scratchFolder } from '../support/scratch.js';

const ADDON = 'native/build/Release/motewright.node';

/** Runs the script with no CMake and no compiler, beside an addon that was built at the time given. */
function buildWithoutTools(builtAt: Date, flags: string[] = [], sources = {}) {
  const copied = ['scripts/addon.mjs', 'scripts/compile.mjs', 'native/CMakeLists.txt', 'native/package.json'];
  const cwd = scratchFolder({
    ...Object.fromEntries(copied.map((file) => [file, readFileSync(packagePath(file))])),
    ...Object.fromEntries(['compiler', 'emulator', 'harness'].map((folder) => [`${folder}/no-source`, ''])),
    'native/compiled/network.cc': '',
    'native/compiled/sources.sha256': createHash('sha256').digest('hex'),
    [ADDON]: '',
    ...sources,
  });
  symlinkSync(packagePath('node_modules'), path.join(cwd, 'node_modules'));
  utimesSync(path.join(cwd, ADDON), builtAt, builtAt);
  const options = { cwd, env: { PATH: cwd }, reject: false };
  const { exitCode, stderr } = execaSync(process.execPath, ['scripts/addon.mjs', ...flags], options);
  return { exitCode, stderr, hasAddon: existsSync(path.join(cwd, ADDON)) };
}

it('leaves an addon that is newer than its source', () => {
  expect(buildWithoutTools(new Date(Date.now() + 3600e3))).toEqual({ exitCode: 0, stderr: '', hasAddon: true });
});

it('lets an install succeed without the tools, and keeps no stale addon', () => {
  expect(buildWithoutTools(new Date(1000), ['--optional'])).toEqual({
    exitCode: 0,
    stderr: expect.stringContaining('needs CMake and a C++ compiler'),
    hasAddon: false,
  });
});

it('fails without them when the addon is asked for', () => {
  expect(buildWithoutTools(new Date(1000)).exitCode).toBe(1);
});

it('keeps no addon whose TypeScript has changed and cannot be compiled', () => {
  const sources = { 'compiler/main.ts': 'console.error("a complaint"); process.exit(1);' };
  expect(buildWithoutTools(new Date(Date.now() + 3600e3), [], sources)).toEqual({
    exitCode: 1,
    stderr: expect.stringContaining('a complaint'),
    hasAddon: false,
  });
});
