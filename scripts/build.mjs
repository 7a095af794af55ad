// Brings a checkout up to date: packages, native engine, dist/ and the command. It runs before any package is installed, so it
// imports none.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';

process.chdir(`${import.meta.dirname}/..`);

/** @typedef {{ version: string, dependencies?: Record<string, string>, devDependencies?: Record<string, string> }} Package */
/** @type {Package} */
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

function packagesMatchLockFile() {
  // npm leaves the lock file out of a package.
  if (!existsSync('package-lock.json')) return false;
  /** @type {{ packages: Record<string, Package> }} */
  const lock = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  return Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    if (!existsSync(`${folder}/package.json`)) return false;
    /** @type {Package} */
    const installed = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    return installed.version === lock.packages[folder]?.version;
  });
}

/** @param {string[]} args */
const node = (...args) => spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1;

/** @param {string} file */
const changedMs = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (!packagesMatchLockFile()) {
  console.error('Installing packages...');
  const command = 'npm install --global=false --include=dev --no-save --ignore-scripts --no-audit --no-fund';
  if (spawnSync(command, { shell: true, stdio: 'inherit' }).status !== 0) process.exit(1);
}
node('scripts/addon.mjs', '--optional');
const compiled = node('node_modules/typescript/bin/tsc');
const isBundled = changedMs('dist/bin/motewright.js') > changedMs('dist/.tsbuildinfo');
const bundled = isBundled ? 0 : node('scripts/bundle.mjs');
const paged = node('scripts/page.mjs');
process.exitCode = compiled || bundled || paged;
