import { createHash } from 'node:crypto';
import type { FirmwareImage } from '../../emulator/image/image.js';
import { sourceOf } from '../scenario/images.js';

const hashes = new WeakMap<FirmwareImage, string>();

/** What sha256sum prints for the image's file, or nothing if it came from no file. */
export function imageHash(image: FirmwareImage): string {
  const source = sourceOf(image);
  const hash = hashes.get(image) ?? (source ? createHash('sha256').update(source.bytes).digest('hex') : '');
  hashes.set(image, hash);
  return hash;
}
