import { closeSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { InputError, reasonOf } from '../errors.js';

const BUFFER_BYTES = 1 << 16;
/** UTF-8 needs no more for one UTF-16 code unit. */
const MAX_BYTES_PER_CHARACTER = 3;

/** Runs a file operation, and gives a failure, such as a full disk, a message that names the file. */
export function writing<Result>(file: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw new InputError(`cannot be written: ${reasonOf(error)}`, { file });
  }
}

/** The file appears whole or not at all. */
export function writeWhole(file: string, text: string): void {
  const partial = `${file}.partial`;
  writing(file, () => {
    writeFileSync(partial, text);
    renameSync(partial, file);
  });
}

/** A file written through one fixed buffer. Each write reaches the disk whole, so a killed run leaves whole records. */
export class OutputFile {
  private readonly descriptor: number;
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private used = 0;

  constructor(
    private readonly file: string,
    flags: 'w' | 'a' = 'w',
  ) {
    this.descriptor = writing(file, () => openSync(file, flags));
  }

  writeText(text: string): void {
    const mostBytes = text.length * MAX_BYTES_PER_CHARACTER;
    if (this.used + mostBytes > BUFFER_BYTES) this.flush();
    if (mostBytes > BUFFER_BYTES) this.writeThrough(text);
    else this.used += this.buffer.write(text, this.used);
  }

  writeBytes(bytes: Uint8Array): void {
    if (this.used + bytes.length > BUFFER_BYTES) this.flush();
    if (bytes.length > BUFFER_BYTES) return this.writeThrough(bytes);
    this.buffer.set(bytes, this.used);
    this.used += bytes.length;
  }

  /** One record, in two parts that together are smaller than the buffer. */
  writeRecord(header: Uint8Array, body: Uint8Array): void {
    if (this.used + header.length + body.length > BUFFER_BYTES) this.flush();
    this.buffer.set(header, this.used);
    this.buffer.set(body, this.used + header.length);
    this.used += header.length + body.length;
  }

  flush(): void {
    if (this.used === 0) return;
    const pending = this.buffer.subarray(0, this.used);
    this.used = 0;
    this.writeThrough(pending);
  }

  /** Does not flush, and so can follow a failed write. */
  close(): void {
    closeSync(this.descriptor);
  }

  private writeThrough(data: string | Uint8Array): void {
    writing(this.file, () => writeFileSync(this.descriptor, data));
  }
}
