import { ElfFile, type ProgramHeader, type Section, SectionFlag, SectionType } from './elf-file.js';
import { readSymbols } from './elf-symbols.js';
import { hexAddress } from './image-error.js';
import type { DebugSection, FirmwareImage } from './image.js';
import { type Chunk, joinChunks } from './segments.js';
import { SymbolTable } from './symbol-table.js';

const PT_LOAD = 1;
/** The sections that source lines and functions are read from. An older GNU tool names a compressed one .zdebug. */
const DEBUG_SECTION = /^\.(stab(str)?|z?debug_(info|abbrev|line|line_str|str|str_offsets|addr|ranges|rnglists))$/;
/** Either kind of compressed section has so many bytes before its zlib stream. */
const COMPRESSION_HEADER_BYTES = 12;

/** e_flags. mspgcc 4.6 and later set a bit for the MSP430X; other GNU tools give the number of a chip family. */
const enum Flags {
  ByFeature = 0x10000000,
  CpuX = 0x01,
  Family = 0xff,
}
const MSP430X_FAMILIES = [26, 45, 46, 47, 54];

export function parseElf(bytes: Uint8Array): FirmwareImage {
  const elf = new ElfFile(bytes);
  const contents = elf.sections.filter(hasContents);
  const chunks = elf.programHeaders
    .filter(({ type, fileSize }) => type === PT_LOAD && fileSize > 0)
    .flatMap((program) => loadedChunks(elf, program, contents));
  const sections = elf.sections
    .filter(({ flags, size }) => flags & SectionFlag.Alloc && size > 0)
    .map(({ name, address, size, flags }) => ({
      name,
      start: address,
      end: address + size,
      isCode: (flags & SectionFlag.Executable) !== 0,
    }));
  return {
    segments: joinChunks(chunks),
    symbols: new SymbolTable(readSymbols(elf)),
    sections,
    debugSections: elf.sections.filter(({ name }) => DEBUG_SECTION.test(name)).map((each) => debugSection(elf, each)),
    isForMsp430x: isForMsp430x(elf),
  };
}

function debugSection(elf: ElfFile, section: Section): DebugSection {
  const isDeflated = (section.flags & SectionFlag.Compressed) !== 0 || section.name.startsWith('.z');
  const bytes = elf.contentsOf(section).subarray(isDeflated ? COMPRESSION_HEADER_BYTES : 0);
  return { name: section.name.replace(/^\.z/, '.'), bytes, isDeflated };
}

function isForMsp430x(elf: ElfFile): boolean {
  const { flags, sections } = elf;
  if (flags & Flags.ByFeature) return (flags & Flags.CpuX) !== 0;
  const attributes = sections.find(({ name }) => name === '.MSP430.attributes');
  const text = attributes ? String.fromCharCode(...elf.contentsOf(attributes).subarray(0, 64)) : '';
  // The vendor's name, the tag and size of a file's attributes, and then the first: Tag_ISA (4) is MSP430X (2).
  const start = text.indexOf('mspabi');
  return (start >= 0 && text.startsWith('\x04\x02', start + 12)) || MSP430X_FAMILIES.includes(flags & Flags.Family);
}

function hasContents({ type, flags, size }: Section): boolean {
  return (flags & SectionFlag.Alloc) !== 0 && type !== SectionType.NoBits && type !== SectionType.Null && size > 0;
}

/**
 * GNU ld stretches the first segment downwards over the file's own headers, into addresses below flash. So a segment
 * gives the load address, and its sections say which of its bytes are the program's.
 */
function loadedChunks(elf: ElfFile, program: ProgramHeader, contents: readonly Section[]): Chunk[] {
  const bytes = elf.slice(program.offset, program.fileSize, `the segment for ${hexAddress(program.loadAddress)}`);
  const part = (start: number, end: number): Chunk => ({
    address: program.loadAddress + start,
    bytes: bytes.subarray(start, end),
  });
  if (elf.sections.length === 0) return [part(Math.max(0, elf.headersEnd - program.offset), bytes.length)];
  return contents
    .filter(({ offset }) => offset >= program.offset && offset < program.offset + program.fileSize)
    .map(({ offset, size }) => part(offset - program.offset, offset - program.offset + size));
}
