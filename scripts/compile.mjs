// Keeps native/compiled/, the C++ that compiler/ makes of the TypeScript, up to date. A package comes with it, so only a
// checkout needs the compiler's own packages.
import { execa } from 'execa';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const root = path.join(import.meta.dirname, '..');
const out = path.join(root, 'native', 'compiled');
const cpp = path.join(out, 'network.cc');
const digestFile = path.join(out, 'sources.sha256');

/** Code that is not compiled counts too, since what it uses must be exposed to it. */
function digestOfSources() {
  const files = ['compiler', 'emulator', 'harness'].flatMap((folder) =>
    readdirSync(path.join(root, folder), { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.ts'))
      .map((file) => path.join(folder, file).replaceAll(path.sep, '/')),
  );
  const hash = createHash('sha256');
  for (const file of files.sort()) hash.update(`${file}\0`).update(readFileSync(path.join(root, file)));
  return hash.digest('hex');
}

/** @param {string} file */
const contentOf = (file) => (existsSync(file) ? readFileSync(file, 'utf8') : undefined);

/** Throws the compiler's complaint. */
export async function compileToCpp() {
  const digest = digestOfSources();
  if (existsSync(cpp) && contentOf(digestFile) === digest) return;
  console.error('Compiling the peripherals and the network to C++...');
  mkdirSync(out, { recursive: true });
  const [compiler, fresh] = ['compiler.mjs', 'fresh.cc'].map((name) => path.join(out, `${process.pid}-${name}`));
  try {
    const { build } = await import('esbuild');
    const entryPoints = [path.join(root, 'compiler', 'main.ts')];
    await build({ entryPoints, outfile: compiler, bundle: true, format: 'esm', packages: 'external' });
    const { failed, stderr } = await execa(process.execPath, [compiler, fresh], { cwd: root, reject: false });
    if (failed) throw new Error(stderr);
    // Most changes leave it as it is, and the addon need not then be built again.
    if (contentOf(fresh) !== contentOf(cpp)) renameSync(fresh, cpp);
    writeFileSync(digestFile, digest);
  } finally {
    for (const file of [compiler, fresh]) rmSync(file, { force: true });
  }
}
