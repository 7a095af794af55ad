import path from 'node:path';
import { isElf } from '../../emulator/image/elf-file.js';
import { MoteReport } from '../firmware/report/mote-report.js';
import { memoryUse } from '../firmware/size.js';
import { sum } from '../observe/energy.js';
import { imageHash } from '../observe/image-hash.js';
import { readFirmware, sourceOf } from '../scenario/images.js';

export interface ImageFacts {
  readonly name: string;
  readonly sha256: string;
  readonly flashBytes: number;
  /** Null for a HEX file, or an ELF file with no sections. */
  readonly ramBytes: number | null;
}

export function readImageFacts(file: string): { facts: ImageFacts; hasBundledStack: boolean } {
  const { image } = readFirmware(file);
  const { bytes } = sourceOf(image)!;
  const sections = isElf(bytes) ? memoryUse(bytes) : undefined;
  const facts = {
    name: path.basename(file),
    sha256: imageHash(image),
    flashBytes: sum(image.segments.map((segment) => segment.bytes.length)),
    ramBytes: sections?.flash ? sections.RAM : null,
  };
  return { facts, hasBundledStack: MoteReport.of(image) !== undefined };
}
