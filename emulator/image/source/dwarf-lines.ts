// A line number program of DWARF 2 to 5 (version 5, 6.2).

import { Cursor, DebugInfoError } from './cursor.js';
import { readForm, type DebugSections, type Encoding } from './dwarf-forms.js';
import { sourceFile, type LineRange, type SourceFile } from './source-files.js';

export interface LineTable {
  /** By the numbers that the unit's entries use. */
  readonly files: readonly (SourceFile | undefined)[];
  /** Each covers a stretch of code without gaps. */
  readonly sequences: readonly LineRange[][];
}

const enum Opcode {
  Extended = 0,
  Copy = 1,
  AdvancePc = 2,
  AdvanceLine = 3,
  SetFile = 4,
  ConstAddPc = 8,
  FixedAdvancePc = 9,
}

const enum Extended {
  EndSequence = 1,
  SetAddress = 2,
}

const enum Content {
  Path = 1,
  DirectoryIndex = 2,
}

interface Header {
  readonly instructionBytes: number;
  readonly lineBase: number;
  readonly lineRange: number;
  /** By opcode. Those past its end are special. */
  readonly operandCounts: readonly number[];
  readonly files: LineTable['files'];
}

interface NamedEntry {
  readonly name: string;
  readonly folder: number;
}

export function readLineTable(sections: DebugSections, offset: number, compiledIn: string): LineTable {
  const { body, offsetSize } = new Cursor(sections('.debug_line'), offset).unit();
  const version = body.unsigned(2);
  if (version < 2 || version > 5) throw new DebugInfoError(`a line table has version ${version}`);
  const addressSize = version === 5 ? body.unsigned(2) & 0xff : 0;
  const header = readHeader(
    body.take(body.unsigned(offsetSize)),
    { sections, version, addressSize, offsetSize },
    compiledIn,
  );
  return { files: header.files, sequences: runProgram(body, header) };
}

function readHeader(cursor: Cursor, encoding: Encoding, compiledIn: string): Header {
  const instructionBytes = cursor.unsigned(1);
  // Operations in an instruction, and whether a row starts as a statement.
  cursor.skip(encoding.version >= 4 ? 2 : 1);
  const lineBase = cursor.signedByte();
  const lineRange = cursor.unsigned(1);
  if (lineRange === 0) throw new DebugInfoError('a line table has no range of lines');
  const operandCounts = Array.from({ length: cursor.unsigned(1) }, (_, opcode) => opcode && cursor.unsigned(1));
  const isModern = encoding.version === 5;
  const folders = isModern ? readEntries(cursor, encoding).map(({ name }) => name) : ['', ...untilEmpty(cursor)];
  // From version 5 on, the first folder is the compiler's own.
  const base = isModern ? (folders.at(0) ?? compiledIn) : compiledIn;
  const toFile = ({ name, folder }: NamedEntry): SourceFile =>
    sourceFile(base, (folder && folders.at(folder)) || '', name);
  const files = isModern ? readEntries(cursor, encoding).map(toFile) : [undefined, ...readOldFiles(cursor).map(toFile)];
  return { instructionBytes, lineBase, lineRange, operandCounts, files };
}

function* untilEmpty(cursor: Cursor): Generator<string> {
  for (let text = cursor.text(); text !== ''; text = cursor.text()) yield text;
}

function readOldFiles(cursor: Cursor): NamedEntry[] {
  return Array.from(untilEmpty(cursor), (name) => {
    const [folder] = [cursor.leb(), cursor.leb(), cursor.leb()];
    return { name, folder };
  });
}

function readEntries(cursor: Cursor, encoding: Encoding): NamedEntry[] {
  const fields = Array.from({ length: cursor.unsigned(1) }, (): [Content, number] => [cursor.leb(), cursor.leb()]);
  const entries: NamedEntry[] = [];
  for (let left = cursor.leb(); left > 0; left--) {
    const start = cursor.at;
    const entry = { name: '', folder: 0 };
    for (const [content, form] of fields) {
      const found = readForm(cursor, form, encoding);
      if (content === Content.Path && found.kind === 'text') entry.name = found.text;
      if (content === Content.DirectoryIndex && found.kind === 'number') entry.folder = found.value;
    }
    if (cursor.at === start) throw new DebugInfoError('a line table lists empty entries');
    entries.push(entry);
  }
  return entries;
}

function runProgram(
  cursor: Cursor,
  { instructionBytes, lineBase, lineRange, operandCounts, files }: Header,
): LineRange[][] {
  const sequences: LineRange[][] = [];
  let ranges: LineRange[] = [];
  let row = { address: 0, file: 1, line: 1 };
  let open: typeof row | undefined;
  const addRow = (): void => {
    const file = open && files[open.file];
    if (open && file && row.address > open.address) {
      ranges.push({ start: open.address, end: row.address, file, line: Math.max(0, open.line) });
    }
    open = { ...row };
  };
  const advanceOf = (opcode: number): number =>
    Math.floor((opcode - operandCounts.length) / lineRange) * instructionBytes;

  while (!cursor.isAtEnd) {
    const opcode: Opcode = cursor.unsigned(1);
    if (opcode >= operandCounts.length) {
      row.address += advanceOf(opcode);
      row.line += lineBase + ((opcode - operandCounts.length) % lineRange);
      addRow();
    } else if (opcode === Opcode.Extended) {
      const length = cursor.leb();
      const operands = cursor.take(length);
      const kind: Extended | undefined = length > 0 ? operands.unsigned(1) : undefined;
      if (kind === Extended.SetAddress) row.address = operands.unsigned(length - 1);
      if (kind !== Extended.EndSequence) continue;
      addRow();
      sequences.push(ranges);
      [ranges, row, open] = [[], { address: 0, file: 1, line: 1 }, undefined];
    } else if (opcode === Opcode.Copy) addRow();
    else if (opcode === Opcode.AdvancePc) row.address += cursor.leb() * instructionBytes;
    else if (opcode === Opcode.AdvanceLine) row.line += cursor.leb(true);
    else if (opcode === Opcode.SetFile) row.file = cursor.leb();
    else if (opcode === Opcode.ConstAddPc) row.address += advanceOf(255);
    else if (opcode === Opcode.FixedAdvancePc) row.address += cursor.unsigned(2);
    else for (let i = 0; i < operandCounts[opcode]; i++) cursor.leb();
  }
  return sequences;
}
