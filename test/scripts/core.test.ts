import { execaSync } from 'execa';
import { readFileSync, writeFileSync } from 'node:fs';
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
