import { ElfFile, type ProgramHeader, type Section, SectionFlag, SectionType } from './elf-file.js';
import { readSymbols } from './elf-symbols.js';
import { hexAddress } from './image-error.js';
import type { FirmwareImage } from './image.js';
import { type Chunk, joinChunks } from './segments.js';
import { SymbolTable } from './symbol-table.js';

const PT_LOAD = 1;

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
  return { segments: joinChunks(chunks), symbols: new SymbolTable(readSymbols(elf)), sections };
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
