import { closeSync, openSync, readSync, statSync } from 'node:fs';
import protobuf from 'protobufjs';
import { InputError, reasonOf } from '../errors.js';
import { MIB } from '../scenario/limits.js';
import { WireType } from './wire.js';

const CHUNK_BYTES = 1 << 16;
/** A tag and a length, each of five bytes at most. */
const MAX_PREFIX_BYTES = 10;
/** The ending of a run of 10,000 motes has about 15 MiB. */
const MAX_FIELD_BYTES = 64 * MIB;

/** Steps through the outermost fields of a protobuf file, with no more of it in memory than one field or one chunk. */
export class FieldScanner {
  /** At the content of the present field. What it decodes stays valid, since no buffer is used twice. */
  reader = protobuf.Reader.create(Buffer.alloc(0));
  /** The length of the content; for a number, the number. */
  value = 0;
  private readonly descriptor: number;
  private bufferOffset = 0;
  private fieldStart = 0;
  private fieldEnd = 0;

  constructor(private readonly file: string) {
    this.descriptor = this.reading(() => {
      // A record is read more than once, which a pipe does not allow.
      const stats = statSync(file);
      if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
      return openSync(file, 'r');
    });
  }

  /** Where the present field starts in the file. */
  get offset(): number {
    return this.fieldStart;
  }

  /** The bytes at the start of the file, or as many as there are. */
  peek(count: number): Uint8Array {
    this.load(count);
    return this.reader.buf.subarray(0, count);
  }

  /** The tag of the next whole field, or undefined if there is none. Throws a plain Error for bytes that are no field. */
  next(): number | undefined {
    this.fieldStart = this.fieldEnd;
    const hasWholePrefix = this.load(MAX_PREFIX_BYTES);
    let tag: number;
    try {
      tag = this.reader.uint32();
      this.value = this.reader.uint32();
    } catch (error) {
      if (hasWholePrefix) throw error;
      return undefined;
    }
    const type: WireType = tag & 7;
    if (tag >>> 3 === 0 || (type !== WireType.Varint && type !== WireType.Delimited))
      throw new Error('no field starts there');
    const prefixBytes = this.bufferOffset + this.reader.pos - this.fieldStart;
    const fieldBytes = prefixBytes + (type === WireType.Delimited ? this.value : 0);
    if (fieldBytes > MAX_FIELD_BYTES) throw new Error(`a field passes the limit of ${MAX_FIELD_BYTES / MIB} MiB`);
    if (!this.load(fieldBytes)) return undefined;
    this.reader.pos += prefixBytes;
    this.fieldEnd = this.fieldStart + fieldBytes;
    return tag;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  /** Puts the reader at the start of the field, and says whether `count` bytes follow. */
  private load(count: number): boolean {
    if (this.fieldStart + count > this.bufferOffset + this.reader.len) {
      const buffer = Buffer.allocUnsafe(Math.max(count, CHUNK_BYTES));
      const length = this.reading(() => readSync(this.descriptor, buffer, 0, buffer.length, this.fieldStart));
      this.reader = protobuf.Reader.create(buffer.subarray(0, length));
      this.bufferOffset = this.fieldStart;
    }
    this.reader.pos = this.fieldStart - this.bufferOffset;
    return this.reader.pos + count <= this.reader.len;
  }

  private reading<Result>(operation: () => Result): Result {
    try {
      return operation();
    } catch (error) {
      throw new InputError(`cannot be read: ${reasonOf(error)}`, { file: this.file });
    }
  }
}
