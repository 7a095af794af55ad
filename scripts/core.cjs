// Loads the command's core, which bundle.mjs makes.
const { existsSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const dirname = path.join(__dirname, '..', 'dist', 'bin');
const filename = path.join(dirname, 'core.cjs');
// A tarball carries it to other machines. V8 checks its own version number, but not how or for what it was built.
const cacheFile = path.join(dirname, `core-${process.version}-${process.platform}-${process.arch}.cache`);

/** @param {Buffer} [cachedData] */
const compile = (cachedData) =>
  new Script(
    `(function (module, require, importMeta, importChunk) {'use strict';${readFileSync(filename, 'utf8')}\n})`,
    {
      filename,
      cachedData,
    },
  );

/** @typedef {{ runCommandLine(): Promise<void> }} Core */
/** @type {Core | undefined} */
let core;

/** @returns {Core} */
function loadCore() {
  if (core) return core;
  const url = pathToFileURL(filename).href;
  /** @param {string} id */
  const importChunk = (id) => import(id.startsWith('.') ? new URL(id, url).href : id);
  const loaded = { exports: /** @type {Core} */ ({}) };
  const script = compile(existsSync(cacheFile) ? readFileSync(cacheFile) : undefined);
  script.runInThisContext()(loaded, require, { url, dirname }, importChunk);
  return (core = loaded.exports);
}

function cacheCore() {
  const { setFlagsFromString } = require('node:v8');
  // Otherwise a function is compiled only when it is first called, and the cache would hold none.
  setFlagsFromString('--no-lazy');
  const script = compile();
  setFlagsFromString('--lazy');
  const unfinished = `${cacheFile}.${process.pid}`;
  writeFileSync(unfinished, script.createCachedData());
  renameSync(unfinished, cacheFile);
}

module.exports = { loadCore, cacheCore };
