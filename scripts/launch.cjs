#!/usr/bin/env node
// The installed command. It stands before the built one for what that cannot handle: an old Node, and no build.
// It is CommonJS, since a plain run then never starts Node's loader of ES modules.
const { existsSync, readFileSync } = require('node:fs');
const path = require('node:path');

/** @param {string} file */
const inPackage = (file) => path.join(__dirname, '..', file);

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
if (!existsSync(inPackage('dist/bin/motewright.js'))) {
  console.error('motewright: this copy has not been built yet. Building it now, once.');
  const { spawnSync } = require('node:child_process');
  const script = inPackage('scripts/build.mjs');
  const { status } = spawnSync(process.execPath, [script], { stdio: ['ignore', process.stderr, process.stderr] });
  if (status !== 0) refuse(`the build failed. It needs npm's registry, and to write in ${inPackage('')}`);
}

require('./core.cjs').loadCore().runCommandLine();
