import type { FirmwareImage } from '../../emulator/image/image.js';
import { SourceMap } from '../../emulator/image/source/source-map.js';

const MAX_SECTION_BYTES = 64 << 20;
const NO_BYTES = new Uint8Array();

const maps = new WeakMap<FirmwareImage, SourceMap>();

/** Reads an image's debug information when it is first needed. */
export function sourceMapOf(image: FirmwareImage): SourceMap {
  const known = maps.get(image);
  if (known) return known;
  const sections = new Map<string, Uint8Array>();
  for (const { name, bytes, isDeflated } of image.debugSections ?? [])
    sections.set(name, isDeflated ? inflate(bytes) : bytes);
  const map = new SourceMap(image, (name) => sections.get(name) ?? NO_BYTES);
  maps.set(image, map);
  return map;
}

/** A section that is damaged, or packed in another way, counts as absent. */
function inflate(bytes: Uint8Array): Uint8Array {
  try {
    // Loading it would add to the start of every run.
    return process.getBuiltinModule('node:zlib').inflateSync(bytes, { maxOutputLength: MAX_SECTION_BYTES });
  } catch {
    return NO_BYTES;
  }
}
