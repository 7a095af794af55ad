// A study's folder. Every file in it appears whole or not at all.
import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { InputError, reasonOf } from '../errors.js';
import { hashOf } from '../firmware/cache.js';
import type { RunSummary } from '../observe/summary.js';

const RUN_FORMAT = 1;
const PARTIAL = /\.[-\da-f]{36}\.partial$/;
/** A younger one may be a Slurm task's, still being written. */
const ABANDONED_AFTER_MS = 3600e3;

export class WriteError extends InputError {}

export class Store {
  readonly folder: string;
  readonly imageFolder: string;

  constructor(folder: string) {
    this.folder = path.resolve(folder);
    this.imageFolder = path.join(this.folder, 'images');
  }

  /** Returns the file's whole path. */
  write(name: string, content: string | Uint8Array): string {
    const file = path.join(this.folder, name);
    const partial = `${file}.${randomUUID()}.partial`;
    try {
      mkdirSync(path.dirname(file), { recursive: true });
      try {
        writeFileSync(partial, content, { flush: true });
        renameSync(partial, file);
      } finally {
        rmSync(partial, { force: true });
      }
      return file;
    } catch (error) {
      throw new WriteError(`cannot be written: ${reasonOf(error)}. Finished runs are kept`, { file });
    }
  }

  /** Returns its name within the image folder. */
  addImage(bytes: Uint8Array): string {
    return path.basename(this.write(`images/${hashOf(bytes)}`, bytes));
  }

  saveRun(key: string, summary: RunSummary): void {
    this.write(`runs/${key}.json.gz`, gzipSync(JSON.stringify({ format: RUN_FORMAT, key, summary })));
  }

  /** A damaged file, which gzip's checksum shows, counts as absent. */
  loadRun(key: string): RunSummary | undefined {
    try {
      const text = gunzipSync(readFileSync(path.join(this.folder, `runs/${key}.json.gz`))).toString();
      const stored = JSON.parse(text) as { format: number; key: string; summary: RunSummary };
      return stored.format === RUN_FORMAT && stored.key === key ? stored.summary : undefined;
    } catch {
      return undefined;
    }
  }

  /** The names in a subfolder, which need not exist. */
  list(subfolder: string): string[] {
    const folder = path.join(this.folder, subfolder);
    return statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder) : [];
  }

  remove(name: string): void {
    rmSync(path.join(this.folder, name), { force: true });
  }

  /** Of writers that were killed. */
  removeAbandonedFiles(): void {
    for (const subfolder of ['.', 'runs', 'images', 'plots', 'slurm']) {
      for (const name of this.list(subfolder).filter((each) => PARTIAL.test(each))) {
        const stats = statSync(path.join(this.folder, subfolder, name), { throwIfNoEntry: false });
        if (stats && Date.now() - stats.mtimeMs > ABANDONED_AFTER_MS) this.remove(path.join(subfolder, name));
      }
    }
  }
}
