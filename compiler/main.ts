// Writes the network's parts as C++ to the file that is named.

import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { compile, Unsupported } from './compile.js';

try {
  const [root, imports] = ['parts.ts', 'uncompiled.ts'].map((file) => path.resolve('harness/network', file));
  writeFileSync(process.argv[2], compile('tsconfig.json', { root, imports }));
} catch (error) {
  if (!(error instanceof Unsupported)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
