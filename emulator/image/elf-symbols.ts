import { type ElfFile, SectionFlag, SectionType, textAt } from './elf-file.js';
import { ImageError } from './image-error.js';
import type { SymbolEntry } from './symbol-table.js';

const SYMBOL_SIZE = 16;
const MAX_SYMBOLS = 100_000;
const SHN_UNDEF = 0;
const STB_LOCAL = 0;
/** By STT_NOTYPE, STT_OBJECT and STT_FUNC. The other types name files and sections. */
const KINDS = ['label', 'object', 'function'] as const;
/** Labels that compilers make for branches and debug information. */
const COMPILER_LABEL = /^(\.L|\$|L0\W|Letext$)/;

export function readSymbols(elf: ElfFile): SymbolEntry[] {
  const table = elf.sections.find(({ type }) => type === SectionType.SymbolTable);
  if (!table) return [];
  const count = Math.floor(table.size / SYMBOL_SIZE);
  if (count > MAX_SYMBOLS) throw new ImageError(`the symbol table has ${count} symbols; the limit is ${MAX_SYMBOLS}`);
  const strings = elf.sections.at(table.link);
  if (!strings) throw new ImageError(`the symbol table's names are in section ${table.link}, which does not exist`);

  const view = elf.view(table.offset, table.size, 'the symbol table');
  const names = elf.slice(strings.offset, strings.size, "the symbols' names");
  const entries: SymbolEntry[] = [];
  for (let at = 0; at < count * SYMBOL_SIZE; at += SYMBOL_SIZE) {
    const info = view.getUint8(at + 12);
    const kind = KINDS.at(info & 0xf);
    const sectionIndex = view.getUint16(at + 14, true);
    if (!kind || sectionIndex === SHN_UNDEF) continue;

    const name = textAt(names, view.getUint32(at, true));
    if (name === '' || COMPILER_LABEL.test(name)) continue;

    const section = elf.sections.at(sectionIndex);
    // A function that is copied to RAM lies in a section of data.
    const isCode = section && (kind === 'function' || (section.flags & SectionFlag.Executable) !== 0);
    const address = view.getUint32(at + 4, true);
    entries.push({
      name,
      address,
      size: view.getUint32(at + 8, true),
      kind,
      isGlobal: info >> 4 !== STB_LOCAL,
      codeEnd: isCode && address >= section.address ? section.address + section.size : undefined,
    });
  }
  return entries;
}
