// Bundles the page of `motewright ui` into dist/page/, with the licences of the packages in it.
import path from 'node:path';
import { build } from 'esbuild';
import { writeLicences } from './licences.mjs';

process.chdir(path.join(import.meta.dirname, '..'));
const OUT = 'dist/page';

const { metafile } = await build({
  entryPoints: ['page.tsx', 'page.css', 'index.html', 'icon.svg'].map((file) => `harness/web/page/${file}`),
  loader: { '.html': 'copy', '.svg': 'copy' },
  outdir: OUT,
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2023',
  metafile: true,
});
writeLicences(Object.keys(metafile.inputs), `${OUT}/licences.txt`);
