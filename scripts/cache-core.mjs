// Makes V8's code cache for the command's core, from the two usual kinds of run.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { cacheCore, loadCore } from './core.cjs';

const out = mkdtempSync(path.join(tmpdir(), 'motewright-'));
try {
  for (const network of [[path.join(import.meta.dirname, '..', 'examples', 'line.csc')], ['--motes', '3']]) {
    process.argv.splice(2, Infinity, 'run', ...network, '--duration', '10s', '--out', out);
    await loadCore().runCommandLine();
  }
  cacheCore();
} finally {
  rmSync(out, { recursive: true, force: true });
}
