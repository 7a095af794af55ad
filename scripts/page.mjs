// Bundles the page of `motewright ui` into dist/page/, with the licences of the packages in it.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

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

const packages = Object.keys(metafile.inputs).flatMap(
  (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
);
const licences = [...new Set(packages)]
  .sort()
  .map((folder) => `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(`${folder}/LICENSE`, 'utf8')}`);
writeFileSync(`${OUT}/licences.txt`, licences.join('\n\n'));
