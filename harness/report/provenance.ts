// What it takes to get a report again.
import { createHash } from 'node:crypto';
import path from 'node:path';
import { packageVersion } from '../package-root.js';
import { readInputFile } from '../scenario/files.js';
import { markup, note, table } from './html.js';
import type { Section } from './page.js';

export interface InputFile {
  readonly role: string;
  readonly name: string;
  readonly sha256: string;
}

export const sha256Of = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

export const hashedFile = (role: string, file: string): InputFile => ({
  role,
  name: path.basename(file),
  sha256: sha256Of(readInputFile(file)),
});

export function provenanceSection(command: string | undefined, seeds: string, files: readonly InputFile[]): Section {
  const rows = files.map(({ role, name, sha256 }) => [role, name, markup`<code>${sha256}</code>`]);
  return {
    title: 'To reproduce it',
    body: [
      markup`<p>Motewright ${packageVersion()}, ${seeds}.</p>`,
      command !== undefined && markup`<pre>${command}</pre>`,
      table(['Input', 'File', 'SHA-256'], rows, 3),
      note('This version, with these inputs, gives the same figures on either engine.'),
    ],
  };
}
