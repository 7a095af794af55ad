// The STABS format, which Contiki 2 and 3 ask msp430-gcc for (GDB's "STABS" manual, chapter 2).

import { textAt } from '../elf-file.js';
import { Cursor, upToDamage } from './cursor.js';
import type { DebugSections } from './dwarf-forms.js';
import { sourceFile, type DebugInfo, type LineRange, type SourceFile, type SourceFunction } from './source-files.js';

const enum Stab {
  /** Starts the entries of an object file, whose strings follow those of the one before. */
  Header = 0x00,
  Function = 0x24,
  Line = 0x44,
  SourceFile = 0x64,
  IncludedFile = 0x84,
}

interface OpenFunction {
  readonly name: string;
  readonly start: number;
  readonly rows: Omit<LineRange, 'end'>[];
}

/** `endOf` gives the end of a function whose entries do not. */
export function readStabs(sections: DebugSections, endOf: (start: number) => number): DebugInfo {
  const [sequences, functions]: [LineRange[][], SourceFunction[]] = [[], []];
  const [cursor, texts] = [new Cursor(sections('.stab')), sections('.stabstr')];
  let [textsStart, textsEnd, folder] = [0, 0, ''];
  let file: SourceFile | undefined;
  let open: OpenFunction | undefined;
  const close = (size?: number): void => {
    if (open && open.rows.length > 0) {
      const { name, start } = open;
      const end = size ? start + size : endOf(start);
      const rows = open.rows.toSorted((a, b) => a.start - b.start);
      const ranges = rows.map((row, index) => ({ ...row, end: Math.min(end, rows.at(index + 1)?.start ?? end) }));
      sequences.push(ranges.filter((range) => range.end > range.start));
      functions.push({ name, ranges: [{ start, end }], declared: rows[0], inlined: undefined });
    }
    open = undefined;
  };

  upToDamage(() => {
    while (!cursor.isAtEnd) {
      const textOffset = cursor.unsigned(4);
      const type: Stab = cursor.unsigned(2) & 0xff;
      const [line, value] = [cursor.unsigned(2), cursor.unsigned(4)];
      const text = (): string => textAt(texts, textsStart + textOffset);
      if (type === Stab.Header) {
        [textsStart, textsEnd] = [textsEnd, textsEnd + value];
      } else if (type === Stab.Line) {
        if (file) open?.rows.push({ start: open.start + value, file, line });
      } else if (type === Stab.Function) {
        close(text() === '' ? value : undefined);
        if (/:[Ff]/.test(text())) open = { name: text().split(':')[0], start: value, rows: [] };
      } else if (type === Stab.SourceFile) {
        close();
        if (text() === '' || text().endsWith('/')) folder = text();
        else file = sourceFile(folder, text());
      } else if (type === Stab.IncludedFile) {
        file = sourceFile(folder, text());
      }
    }
  });
  close();
  return { sequences, functions };
}
