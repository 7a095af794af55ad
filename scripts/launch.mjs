#!/usr/bin/env node
// The installed command. It stands before the built one for what that cannot handle: an old Node, and no build.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** @param {string} file */
const inPackage = (file) => new URL(`../${file}`, import.meta.url);
const command = inPackage('dist/bin/motewright.js');

/** @param {string} reason */
function refuse(reason) {
  console.error(`motewright: error: ${reason}`);
  process.exit(2);
}

/** @param {string} version */
function ordinal(version) {
  const [major, minor] = version.split('.').map(Number);
  return major * 1000 + minor;
}

const oldestNode = JSON.parse(readFileSync(inPackage('package.json'), 'utf8')).engines.node.replace('>=', '');
if (ordinal(process.versions.node) < ordinal(oldestNode)) {
  refuse(`it needs Node ${oldestNode} or later, and this is Node ${process.versions.node}`);
}

// An install from git that skips scripts leaves only the sources.
if (!existsSync(command)) {
  console.error('motewright: this copy has not been built yet. Building it now, once.');
  const { spawnSync } = await import('node:child_process');
  const script = fileURLToPath(inPackage('scripts/build.mjs'));
  const { status } = spawnSync(process.execPath, [script], { stdio: ['ignore', process.stderr, process.stderr] });
  if (status !== 0)
    refuse(`the build failed. It needs npm's registry, and to write in ${fileURLToPath(inPackage(''))}`);
}

await import(command.href);
