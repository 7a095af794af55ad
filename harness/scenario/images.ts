import path from 'node:path';
import { checkFit } from '../../emulator/image/fit.js';
import { ImageError } from '../../emulator/image/image-error.js';
import type { FirmwareImage } from '../../emulator/image/image.js';
import { parseImage } from '../../emulator/image/parse.js';
import { BOARDS, detectBoard, type BoardName } from '../boards.js';
import { InputError, quote } from '../errors.js';
import type { Firmware } from '../firmware/configure.js';
import { readSettings } from '../firmware/settings.js';
import { readInputFile } from './files.js';
import type { MoteType } from './plan.js';

export interface BoardFirmware extends Firmware {
  readonly board: BoardName;
}

export interface ImageSource {
  readonly file: string;
  readonly bytes: Uint8Array;
}

const sources = new WeakMap<FirmwareImage, ImageSource>();

/** The file as it was when the image was read from it. */
export const sourceOf = (image: FirmwareImage): ImageSource | undefined => sources.get(image);

/** Reads each file once, so that the motes that run it share one image, and with it the decoded instructions. */
export class ImageLoader {
  private readonly images = new Map<string, BoardFirmware>();

  load(type: MoteType, imageFile: string, sourceFolders?: readonly string[]): BoardFirmware {
    const key = `${type.board} ${path.resolve(imageFile)}`;
    const image = this.images.get(key) ?? loadImage(type, imageFile, sourceFolders);
    this.images.set(key, image);
    return image;
  }
}

export function readFirmware(file: string, named?: BoardName, sourceFolders?: readonly string[]): BoardFirmware {
  try {
    const bytes = readInputFile(file);
    const image = { ...parseImage(bytes), ...(sourceFolders && { sourceFolders }) };
    sources.set(image, { file, bytes });
    const board = named ?? detectBoard(image);
    checkFit(image, BOARDS[board]);
    return { image, board, settings: readSettings(bytes, image) };
  } catch (error) {
    throw error instanceof ImageError ? new InputError(error.message, { file, line: error.line }) : error;
  }
}

function loadImage(
  { name, board, namedAt }: MoteType,
  imageFile: string,
  sourceFolders?: readonly string[],
): BoardFirmware {
  try {
    return readFirmware(imageFile, board, sourceFolders);
  } catch (error) {
    if (!(error instanceof InputError) || !namedAt) throw error;
    throw new InputError(`the image of mote type ${quote(name)}, ${error.message}`, namedAt);
  }
}
