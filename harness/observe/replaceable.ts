import { closeSync, mkdirSync, openSync, readSync, statSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../errors.js';
import { writing } from './output-file.js';

const START_BYTES = 256;

function startOf(file: string): string {
  const descriptor = openSync(file, 'r');
  try {
    const start = Buffer.alloc(START_BYTES);
    return start.toString('latin1', 0, readSync(descriptor, start));
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Makes the folder for a file that the user has named, and refuses to replace a file of another kind: a flag takes the
 * scenario for its value if the two are given in the wrong order.
 */
export function prepareOutput(file: string, kind: string, isOfKind: (start: string) => boolean): void {
  const start = writing(file, () => {
    mkdirSync(path.dirname(file), { recursive: true });
    const stats = statSync(file, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new Error('it is a folder');
    return stats?.isFile() ? startOf(file) : '';
  });
  if (start === '' || isOfKind(start)) return;
  throw new InputError(`it is not ${kind}, and so is not replaced by one: name another file`, { file });
}
