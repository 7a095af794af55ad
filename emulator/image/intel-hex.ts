// Intel's "Hexadecimal Object File Format", revision A.
import { markedEncoding } from './encoding.js';
import { ImageError } from './image-error.js';
import type { FirmwareImage } from './image.js';
import { type Chunk, joinChunks } from './segments.js';
import { SymbolTable } from './symbol-table.js';

const MAX_BYTES = 4 << 20;
/** Count, two of address, type and checksum. */
const FRAMING_BYTES = 5;
const DOS_END_OF_FILE = '\x1a';

const enum RecordType {
  Data = 0,
  EndOfFile = 1,
  ExtendedSegmentAddress = 2,
  StartSegmentAddress = 3,
  ExtendedLinearAddress = 4,
  StartLinearAddress = 5,
}

interface HexRecord {
  readonly type: number;
  readonly offset: number;
  readonly data: Uint8Array;
}

const decode = (bytes: Uint8Array): string => new TextDecoder(markedEncoding(bytes)).decode(bytes);

export function isIntelHex(bytes: Uint8Array): boolean {
  return /^\s*:/.test(decode(bytes.subarray(0, 4096)));
}

export function parseIntelHex(bytes: Uint8Array): FirmwareImage {
  if (bytes.length > MAX_BYTES) throw new ImageError(`an Intel HEX file may have ${MAX_BYTES >> 20} MiB at most`);
  const lines = decode(bytes)
    .trimEnd()
    .split(/\r\n|\r|\n/);
  const chunks: Chunk[] = [];
  let base = 0;
  let hasEnded = false;
  for (let line = 1; line <= lines.length; line++) {
    const text = lines[line - 1].trim();
    if (text === '' || text === DOS_END_OF_FILE) continue;
    if (hasEnded) throw new ImageError('text follows the end-of-file record, and would not be loaded', line);
    const { type, offset, data } = parseRecord(text, line);
    switch (type) {
      case RecordType.Data:
        chunks.push({ address: base + offset, bytes: data, line });
        break;
      case RecordType.EndOfFile:
        hasEnded = true;
        break;
      case RecordType.ExtendedSegmentAddress:
      case RecordType.ExtendedLinearAddress:
        if (data.length !== 2) throw new ImageError(`an address record has 2 data bytes, not ${data.length}`, line);
        base = ((data[0] << 8) | data[1]) * (type === RecordType.ExtendedLinearAddress ? 0x10000 : 0x10);
        break;
      // The CPU starts at its reset vector, whatever these say.
      case RecordType.StartSegmentAddress:
      case RecordType.StartLinearAddress:
        break;
      default:
        throw new ImageError(`Intel HEX has no record of type ${type}`, line);
    }
  }
  if (!hasEnded) throw new ImageError('the file is cut short: it has no end-of-file record', lines.length);
  return { segments: joinChunks(chunks), symbols: new SymbolTable([]), sections: [] };
}

function parseRecord(text: string, line: number): HexRecord {
  if (!text.startsWith(':')) throw new ImageError('an Intel HEX record starts with ":"', line);
  const stray = /[^0-9a-f]/i.exec(text.slice(1));
  if (stray) {
    throw new ImageError(`character ${stray.index + 2}, ${JSON.stringify(stray[0])}, is not a hexadecimal digit`, line);
  }
  const byteAt = (index: number): number => parseInt(text.slice(1 + 2 * index, 3 + 2 * index), 16);
  const length = FRAMING_BYTES + (byteAt(0) || 0);
  if (text.length - 1 !== 2 * length) {
    throw new ImageError(`the record has ${text.length - 1} digits where its byte count calls for ${2 * length}`, line);
  }
  const record = new Uint8Array(length);
  let sum = 0;
  for (let index = 0; index < length; index++) sum += record[index] = byteAt(index);
  const checksum = (record[length - 1] - sum) & 0xff;
  if (checksum !== record[length - 1]) {
    const wanted = checksum.toString(16).toUpperCase().padStart(2, '0');
    throw new ImageError(`the record's checksum is ${text.slice(-2)} where its bytes call for ${wanted}`, line);
  }
  return { type: record[3], offset: (record[1] << 8) | record[2], data: record.slice(4, -1) };
}
