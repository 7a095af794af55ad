import { execaSync } from 'execa';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../../harness/package-root.js';
import { scratchFolder } from '../support/scratch.js';

it('uses the code cache only on the Node that wrote it', () => {
  const cwd = scratchFolder({
    'scripts/core.cjs': readFileSync(packagePath('scripts/core.cjs')),
    'dist/bin/core.cjs': 'module.exports = "cached"',
  });
  const call = (name: string, pretence = {}) => {
    const code = `Object.defineProperties(process, ${JSON.stringify(pretence)}); require('./scripts/core.cjs').${name}()`;
    return execaSync(process.execPath, ['-p', code], { cwd }).stdout;
  };
  call('cacheCore');
  // Of the source, V8 compares only the length.
  writeFileSync(path.join(cwd, 'dist/bin/core.cjs'), 'module.exports = "source"');
  expect(call('loadCore')).toBe('cached');
  expect(call('loadCore', { version: { value: 'v0.0.0' } })).toBe('source');
  expect(call('loadCore', { arch: { value: 'other' } })).toBe('source');
});

it.each([
  ['the addon', {}],
  ['no addon', { MOTEWRIGHT_ADDON: 'missing' }],
])('makes a cache that V8 accepts, with %s', (_, env) => {
  const cwd = scratchFolder();
  for (const copied of ['package.json', 'scripts', 'dist/bin']) {
    cpSync(packagePath(copied), path.join(cwd, copied), {
      recursive: true,
      filter: (file) => !file.endsWith('.cache'),
    });
  }
  for (const linked of ['examples', 'firmware', 'native', 'node_modules'])
    symlinkSync(packagePath(linked), path.join(cwd, linked));
  execaSync(process.execPath, ['scripts/cache-core.mjs'], { cwd, env });
  const watched =
    'vm.Script = class extends vm.Script { constructor(...all) { console.log(super(...all).cachedDataRejected); } }';
  const { stdout } = execaSync(process.execPath, ['-e', `${watched}; require('./scripts/core.cjs').loadCore()`], {
    cwd,
  });
  expect(stdout).toBe('false');
});
