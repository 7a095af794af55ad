import { statSync } from 'node:fs';
import path from 'node:path';
import type { FirmwareImage } from '../../../emulator/image/image.js';
import type { SourceFile } from '../../../emulator/image/source/source-files.js';
import { packagePath } from '../../package-root.js';
import { sourceOf } from '../../scenario/images.js';

/** A name alone, such as list.c, says too little about which file it is. */
const LEAST_PARTS = 2;

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function withAncestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...withAncestors(parent)];
}

function* candidates(image: FirmwareImage, { path: recorded, name }: SourceFile): Generator<string> {
  const isRelative = !path.win32.isAbsolute(recorded);
  if (!isRelative) yield recorded;
  const imageFolder = path.resolve(sourceOf(image)?.file ?? '', '..');
  const folders = image.sourceFolders
    ? [...image.sourceFolders, packagePath('firmware')]
    : [...withAncestors(imageFolder), '.', ...(isRelative ? [packagePath('firmware')] : [])];
  const parts = recorded.split('/').slice(1);
  const tails = isRelative ? [] : parts.slice(0, 1 - LEAST_PARTS).map((_, first) => parts.slice(first).join('/'));
  for (const tail of [isRelative ? recorded : name, ...tails]) {
    for (const folder of folders) yield path.resolve(folder, tail);
  }
}

/** Where a source file lies now: an image is often run from another checkout than the one that built it. */
export function findSource(image: FirmwareImage, file: SourceFile): string | undefined {
  for (const candidate of candidates(image, file)) if (isFile(candidate)) return candidate;
  return undefined;
}
