// Loads the command's core, which bundle.mjs makes.
const { existsSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const dirname = path.join(__dirname, '..', 'dist', 'bin');
const filename = path.join(dirname, 'core.cjs');
// A tarball carries it to other machines. V8 checks its own version number, but not how or for what it was built.
const cacheFile = path.join(dirname, `core-${process.version}-${process.platform}-${process.arch}.cache`);

/** @typedef {{ runCommandLine(): Promise<void> }} Core */
/** @type {{ script: Script, core: Core } | undefined} */
let loaded;

function load() {
  const url = pathToFileURL(filename).href;
  /** @param {string} id */
  const importChunk = (id) => import(id.startsWith('.') ? new URL(id, url).href : id);
  const module = { exports: /** @type {Core} */ ({}) };
  const cachedData = existsSync(cacheFile) ? readFileSync(cacheFile) : undefined;
  const source = `(function (module, require, importMeta, importChunk) {'use strict';${readFileSync(filename, 'utf8')}\n})`;
  const script = new Script(source, { filename, cachedData });
  script.runInThisContext()(module, require, { url, dirname }, importChunk);
  return { script, core: module.exports };
}

const loadCore = () => (loaded ??= load()).core;

/** Keeps the functions that have run so far. To read all the others too would take longer than to compile the few. */
function cacheCore() {
  // V8 refuses a cache that was made under other flags, and a run on the TypeScript engine has set this one.
  require('node:v8').setFlagsFromString('--heap-growing-percent=0');
  const unfinished = `${cacheFile}.${process.pid}`;
  writeFileSync(unfinished, (loaded ??= load()).script.createCachedData());
  renameSync(unfinished, cacheFile);
}

module.exports = { loadCore, cacheCore };
