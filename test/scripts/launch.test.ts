import { execa } from 'execa';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packagePath } from '../../harness/package-root.js';
import { scratchFolder } from '../support/scratch.js';

const [major, minor] = process.versions.node.split('.').map(Number);

const BUILT = {
  'dist/bin/motewright.js': '',
  'scripts/core.cjs': 'exports.loadCore = () => ({ runCommandLine: () => console.log("ran") })',
};

function launch(oldestNode: string, files: Record<string, string>) {
  const cwd = scratchFolder({
    'scripts/launch.cjs': readFileSync(packagePath('scripts/launch.cjs')),
    'package.json': JSON.stringify({ engines: { node: `>=${oldestNode}` } }),
    ...files,
  });
  return execa(process.execPath, ['scripts/launch.cjs'], { cwd, reject: false });
}

it.each([
  [`${major}.${minor}`, { exitCode: 0, stdout: 'ran' }],
  [`${major - 1}.${minor + 1}`, { exitCode: 0, stdout: 'ran' }],
  [`${major}.${minor + 1}`, { exitCode: 2, stdout: '', stderr: expect.stringContaining('or later, and this is Node') }],
])('compares the version of Node with %s', async (oldestNode, expected) => {
  expect(await launch(oldestNode, BUILT)).toMatchObject(expected);
});

it('says so if a first build fails, and keeps its messages off standard output', async () => {
  expect(await launch('20.17', { 'scripts/build.mjs': 'console.log("npm says"); process.exit(1)' })).toMatchObject({
    exitCode: 2,
    stdout: '',
    stderr: expect.stringMatching(/not been built.*npm says.*the build failed/s),
  });
});
