// Node loads its streams when one is first used, which is a part of a short run that it need not have.

import { writeSync } from 'node:fs';

type Name = 'stdout' | 'stderr';
type ErrorListener = (error: NodeJS.ErrnoException) => void;

const STDOUT = 1;
const used = new Set<Name>();
const waiting: Record<Name, ErrorListener[]> = { stdout: [], stderr: [] };

export function standardStream(name: Name): NodeJS.WriteStream {
  used.add(name);
  for (const listener of waiting[name].splice(0)) process[name].on('error', listener);
  return process[name];
}

/** It hears of the errors of writes that are made through this module. */
export function onStreamError(name: Name, listener: ErrorListener): void {
  waiting[name].push(listener);
}

/** For the last that a command prints. */
export function printAtEnd(text: string): void {
  let rest = Buffer.from(text);
  try {
    // A Windows console needs the stream's conversion.
    if (!used.has('stdout') && process.platform !== 'win32') rest = rest.subarray(writeSync(STDOUT, rest));
  } catch {
    // The stream waits for a pipe that is full, and reports any other error.
  }
  if (rest.length > 0) standardStream('stdout').write(rest);
}
