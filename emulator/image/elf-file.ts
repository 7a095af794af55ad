// The tables of a 32-bit little-endian ELF file (System V ABI, chapters 4 and 5), with every offset checked.
import { ImageError } from './image-error.js';

const HEADER_SIZE = 52;
const PROGRAM_HEADER_SIZE = 32;
const SECTION_HEADER_SIZE = 40;
const MAX_PROGRAM_HEADERS = 256;
const MAX_SECTIONS = 10_000;
const MAX_TEXT_BYTES = 1024;
const decoder = new TextDecoder();

const ET_EXEC = 2;
const EM_MSP430 = 105;
/** What mspgcc wrote before the MSP430 had an official number. */
const EM_MSP430_OLD = 0x1059;

const OTHER_MACHINES = new Map([
  [3, 'x86'],
  [8, 'MIPS'],
  [20, 'PowerPC'],
  [40, 'ARM'],
  [62, 'x86-64'],
  [83, 'AVR'],
  [94, 'Xtensa'],
  [183, 'AArch64'],
  [243, 'RISC-V'],
]);
const OTHER_TYPES = new Map([
  [1, 'an object file that has not been linked'],
  [3, 'a shared library'],
  [4, 'a core dump'],
]);

export const enum SectionType {
  Null = 0,
  SymbolTable = 2,
  NoBits = 8,
}

export const enum SectionFlag {
  Alloc = 2,
  Executable = 4,
  Compressed = 0x800,
}

export interface Section {
  readonly name: string;
  readonly type: number;
  readonly flags: number;
  readonly address: number;
  readonly offset: number;
  readonly size: number;
  readonly link: number;
}

export interface ProgramHeader {
  readonly type: number;
  readonly offset: number;
  readonly loadAddress: number;
  readonly fileSize: number;
}

export function isElf(bytes: Uint8Array): boolean {
  return bytes[0] === 0x7f && bytes[1] === 0x45 && bytes[2] === 0x4c && bytes[3] === 0x46;
}

/** The text that ends at the next zero byte. */
export function textAt(bytes: Uint8Array, start: number): string {
  const text = bytes.subarray(start, start + MAX_TEXT_BYTES);
  const end = text.indexOf(0);
  return decoder.decode(end < 0 ? text : text.subarray(0, end));
}

export class ElfFile {
  readonly programHeaders: readonly ProgramHeader[];
  readonly sections: readonly Section[];
  /** The offset just past the ELF header and the program headers that follow it. */
  readonly headersEnd: number;
  readonly flags: number;

  constructor(private readonly bytes: Uint8Array) {
    const header = this.view(0, HEADER_SIZE, 'the ELF header');
    checkIdentity(header);
    this.flags = header.getUint32(36, true);

    const programs = { offset: header.getUint32(28, true), stride: header.getUint16(42, true) };
    const programCount = header.getUint16(44, true);
    this.programHeaders = this.table('program', programs, programCount, MAX_PROGRAM_HEADERS, PROGRAM_HEADER_SIZE).map(
      (entry) => ({
        type: entry.getUint32(0, true),
        offset: entry.getUint32(4, true),
        loadAddress: entry.getUint32(12, true),
        fileSize: entry.getUint32(16, true),
      }),
    );
    this.headersEnd = HEADER_SIZE + (programs.offset === HEADER_SIZE ? programCount * programs.stride : 0);

    const sections = { offset: header.getUint32(32, true), stride: header.getUint16(46, true) };
    const sectionCount = header.getUint16(48, true);
    const entries = this.table('section', sections, sectionCount, MAX_SECTIONS, SECTION_HEADER_SIZE);
    // The program runs as well without the sections' names, so damage to them is passed over.
    const namesOffset = entries.at(header.getUint16(50, true))?.getUint32(16, true) ?? bytes.length;
    this.sections = entries.map((entry) => ({
      name: textAt(bytes, namesOffset + entry.getUint32(0, true)),
      type: entry.getUint32(4, true),
      flags: entry.getUint32(8, true),
      address: entry.getUint32(12, true),
      offset: entry.getUint32(16, true),
      size: entry.getUint32(20, true),
      link: entry.getUint32(24, true),
    }));
  }

  slice(offset: number, size: number, what: string): Uint8Array {
    if (offset + size > this.bytes.length) {
      throw new ImageError(
        `the ELF file is cut short at byte ${this.bytes.length}: ${what} should end at byte ${offset + size}`,
      );
    }
    return this.bytes.subarray(offset, offset + size);
  }

  /** As much of a section as the file has, for one that the program can run without. */
  contentsOf({ offset, size }: Section): Uint8Array {
    return this.bytes.subarray(offset, offset + size);
  }

  view(offset: number, size: number, what: string): DataView {
    const slice = this.slice(offset, size, what);
    return new DataView(slice.buffer, slice.byteOffset, size);
  }

  private table(
    kind: string,
    { offset, stride }: { offset: number; stride: number },
    count: number,
    maxCount: number,
    entrySize: number,
  ): DataView[] {
    if (count === 0) return [];
    if (count > maxCount)
      throw new ImageError(`the ELF header counts ${count} ${kind} headers; the limit is ${maxCount}`);
    if (stride < entrySize)
      throw new ImageError(`the ELF header gives ${kind} headers ${stride} bytes, not ${entrySize}`);
    const what = `the table of ${kind} headers`;
    this.slice(offset, count * stride, what);
    return Array.from({ length: count }, (_, index) => this.view(offset + index * stride, entrySize, what));
  }
}

function checkIdentity(header: DataView): void {
  const is32Bit = header.getUint8(4) === 1;
  const isLittleEndian = header.getUint8(5) === 1;
  const machine = header.getUint16(18, isLittleEndian);
  if (machine !== EM_MSP430 && machine !== EM_MSP430_OLD) {
    const name = OTHER_MACHINES.get(machine) ?? `machine number ${machine}`;
    throw new ImageError(`the ELF header says that it was built for ${name}, not for the MSP430`);
  }
  if (!is32Bit || !isLittleEndian) {
    throw new ImageError('the ELF header is damaged: an MSP430 image is 32-bit and little-endian');
  }
  const type = header.getUint16(16, true);
  if (type !== ET_EXEC) {
    const name = OTHER_TYPES.get(type) ?? `of type ${type}`;
    throw new ImageError(`the ELF header says that it is ${name}, not a linked program`);
  }
}
