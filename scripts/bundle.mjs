// Joins the command's compiled modules. Finding and compiling them is otherwise a large part of a short run, so all
// that a plain run needs becomes one script, the core, which core.cjs loads from V8's code cache.
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { execa } from 'execa';
import { rollup } from 'rollup';
import { writeLicences } from './licences.mjs';

process.chdir(path.join(import.meta.dirname, '..'));
// As deep as dist/harness/, from where package-root.js finds the package.
const OUT = 'dist/bin';
/** With all that they import. */
const CORE_MODULES = ['cli/command-line.js', 'scenario/csc/read.js'].map((file) => path.resolve('dist/harness', file));

/** @param {import('rollup').RollupLog} log */
const isOurs = ({ id = '', ids = [id] }) => !ids.some((file) => file.includes('node_modules'));

rmSync(OUT, { recursive: true, force: true });
const bundle = await rollup({
  input: './dist/harness/cli/main.js',
  external: (id) => !id.startsWith('.') && !path.isAbsolute(id) && id !== 'zod',
  // Every YAML scenario needs it, and its hundred files take longer to load than all the rest.
  plugins: [{ name: 'join-zod', resolveId: (id) => (id === 'zod' ? fileURLToPath(import.meta.resolve(id)) : null) }],
  onLog: (level, log, report) => isOurs(log) && report(level, log),
  preserveEntrySignatures: false,
});
const { output } = await bundle.write({
  dir: OUT,
  entryFileNames: 'motewright.js',
  chunkFileNames: '[name].js',
  minifyInternalExports: false,
  hoistTransitiveImports: false,
  manualChunks: (id) => (CORE_MODULES.includes(id) ? 'core' : undefined),
  plugins: [
    {
      name: 'import-from-script',
      // Cached code cannot import by itself.
      renderDynamicImport: ({ chunk }) => (chunk.name === 'core' ? { left: 'importChunk(', right: ')' } : null),
    },
  ],
});

const { metafile } = await build({
  entryPoints: [`${OUT}/core.js`],
  outfile: `${OUT}/core.cjs`,
  bundle: true,
  platform: 'node',
  format: 'cjs',
  minifyWhitespace: true,
  lineLimit: 200,
  legalComments: 'none',
  define: { 'import.meta': 'importMeta' },
  metafile: true,
  alias: { 'node:child_process': './scripts/late-child-process.cjs', stream: './scripts/no-stream.cjs' },
});
writeLicences([...Object.keys(metafile.inputs), ...bundle.watchFiles], `${OUT}/licences.txt`);

const names = output.flatMap((chunk) => (chunk.type === 'chunk' && chunk.name === 'core' ? chunk.exports : []));
writeFileSync(
  `${OUT}/core.js`,
  `import { loadCore } from '../../scripts/core.cjs';\nexport const { ${names.join(', ')} } = loadCore();\n`,
);
await execa(process.execPath, ['scripts/cache-core.mjs']);
chmodSync(`${OUT}/motewright.js`, 0o755);
