import path from 'node:path';
import { hex } from '../../../emulator/diagnostics.js';
import type { FirmwareImage } from '../../../emulator/image/image.js';
import { sourceOf } from '../../scenario/images.js';
import { sourceMapOf } from '../source-maps.js';
import { CallTree, type Routine } from './call-tree.js';

export interface RoutineName {
  readonly name: string;
  readonly file?: string;
  readonly line?: number;
}

/** The calls of the motes that run one image. */
export class ImageProfile {
  readonly tree: CallTree;
  moteCount = 0;

  constructor(private readonly image: FirmwareImage) {
    this.tree = new CallTree(image.symbols);
  }

  get title(): string {
    // The name of a file in the build cache would mean nothing to the reader.
    const file = this.image.sourceFolders ? undefined : sourceOf(this.image)?.file;
    const name = file === undefined ? 'the firmware' : path.basename(file);
    return `${name} on ${this.moteCount} ${this.moteCount === 1 ? 'mote' : 'motes'}`;
  }

  describe({ address, name = hex(address) }: Routine): RoutineName {
    const source = sourceMapOf(this.image).placesAt(address).at(-1)?.source;
    return { name, ...(source && { file: source.file.name, line: source.line }) };
  }
}
