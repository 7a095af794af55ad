// One compilation unit of .debug_info (DWARF 5, 7.5): its entries, and what their attributes point to.

import type { AddressRange } from '../../mcu/chip.js';
import { textAt } from '../elf-file.js';
import { Cursor, DebugInfoError } from './cursor.js';
import { IMPLICIT_CONSTANT, readForm, type DebugSections, type Encoding, type FormValue } from './dwarf-forms.js';

export const enum Tag {
  InlinedSubroutine = 0x1d,
  Subprogram = 0x2e,
}

export const enum Attribute {
  Name = 0x03,
  StmtList = 0x10,
  LowPc = 0x11,
  HighPc = 0x12,
  CompDir = 0x1b,
  AbstractOrigin = 0x31,
  DeclFile = 0x3a,
  DeclLine = 0x3b,
  Specification = 0x47,
  Ranges = 0x55,
  CallFile = 0x58,
  CallLine = 0x59,
  StrOffsetsBase = 0x72,
  AddrBase = 0x73,
  RnglistsBase = 0x74,
}

/** DW_RLE_*. */
const enum RangeKind {
  End,
  BaseIndex,
  IndexToIndex,
  IndexAndLength,
  OffsetPair,
  Base,
  StartToEnd,
  StartAndLength,
}

/** DW_UT_compile and DW_UT_partial. The other kinds of unit describe types, or another file. */
const CODE_UNITS = [1, 3];

export interface Entry {
  /** In .debug_info. */
  readonly offset: number;
  readonly tag: Tag;
  /** How many entries it lies within. */
  readonly depth: number;
  readonly values: ReadonlyMap<Attribute, FormValue>;
}

interface Abbreviation {
  readonly tag: Tag;
  readonly hasChildren: boolean;
  readonly fields: readonly { attribute: Attribute; form: number; constant: number }[];
}

export class DwarfUnit {
  /** The unit's own entry, and then those of its functions, in order. */
  readonly entries: Entry[] = [];
  private readonly encoding: Encoding;

  /** `body` stands just past the length of a unit that begins at `start`. */
  constructor(
    private readonly sections: DebugSections,
    private readonly start: number,
    body: Cursor,
    offsetSize: number,
  ) {
    const version = body.unsigned(2);
    if (version < 2 || version > 5) throw new DebugInfoError(`a unit has version ${version}`);
    if (version === 5 && !CODE_UNITS.includes(body.unsigned(1))) throw new DebugInfoError('a unit holds no code');
    const [first, second] = (version === 5 ? [1, offsetSize] : [offsetSize, 1]).map((size) => body.unsigned(size));
    const [addressSize, abbreviationsAt] = version === 5 ? [first, second] : [second, first];
    if (addressSize < 2 || addressSize > 8) throw new DebugInfoError(`an address has ${addressSize} bytes`);
    this.encoding = { sections, version, addressSize, offsetSize };
    this.readEntries(body, readAbbreviations(new Cursor(sections('.debug_abbrev'), abbreviationsAt)));
    if (this.entries.length === 0) throw new DebugInfoError('a unit is empty');
  }

  /** A constant, an address, or the offset in .debug_info that a reference points to. */
  number(entry: Entry, attribute: Attribute): number | undefined {
    const found = entry.values.get(attribute);
    if (!found || found.kind === 'text') return undefined;
    if (found.kind === 'addressIndex') return this.addressAt(found.value);
    return found.kind === 'localReference' ? this.start + found.value : found.value;
  }

  text(entry: Entry, attribute: Attribute): string | undefined {
    const found = entry.values.get(attribute);
    if (found?.kind !== 'textIndex') return found?.kind === 'text' ? found.text : undefined;
    const offset = this.indexed('.debug_str_offsets', Attribute.StrOffsetsBase, found.value, this.encoding.offsetSize);
    return textAt(this.sections('.debug_str'), offset);
  }

  /** Where an entry's code lies. */
  ranges(entry: Entry): AddressRange[] {
    const list = entry.values.get(Attribute.Ranges);
    if (list?.kind === 'rangesIndex') {
      const offset = this.indexed('.debug_rnglists', Attribute.RnglistsBase, list.value, this.encoding.offsetSize);
      return this.readRangeList(this.base(Attribute.RnglistsBase) + offset);
    }
    if (list?.kind === 'number') {
      return this.encoding.version === 5 ? this.readRangeList(list.value) : this.readOldRanges(list.value);
    }
    const [start, high] = [this.number(entry, Attribute.LowPc), this.number(entry, Attribute.HighPc)];
    if (start === undefined || high === undefined) return [];
    return [{ start, end: entry.values.get(Attribute.HighPc)?.kind === 'number' ? start + high : high }];
  }

  private readEntries(body: Cursor, abbreviations: ReadonlyMap<number, Abbreviation>): void {
    for (let depth = 0; !body.isAtEnd;) {
      const offset = body.at;
      const code = body.leb();
      if (code === 0) {
        depth--;
        continue;
      }
      const abbreviation = abbreviations.get(code);
      if (!abbreviation) throw new DebugInfoError(`abbreviation ${code} is not defined`);
      const { tag, hasChildren, fields } = abbreviation;
      const isKept = this.entries.length === 0 || tag === Tag.Subprogram || tag === Tag.InlinedSubroutine;
      const values = isKept ? new Map<Attribute, FormValue>() : undefined;
      for (const { attribute, form, constant } of fields) {
        const value: FormValue =
          form === IMPLICIT_CONSTANT ? { kind: 'number', value: constant } : readForm(body, form, this.encoding);
        values?.set(attribute, value);
      }
      if (values) this.entries.push({ offset, tag, depth, values });
      if (hasChildren) depth++;
    }
  }

  private base(attribute: Attribute): number {
    const found = this.entries[0].values.get(attribute);
    return found?.kind === 'number' ? found.value : 0;
  }

  private indexed(section: string, base: Attribute, index: number, size: number): number {
    return new Cursor(this.sections(section), this.base(base) + index * size).unsigned(size);
  }

  private addressAt(index: number): number {
    return this.indexed('.debug_addr', Attribute.AddrBase, index, this.encoding.addressSize);
  }

  /** DWARF 4, 2.17.3. */
  private readOldRanges(offset: number): AddressRange[] {
    const cursor = new Cursor(this.sections('.debug_ranges'), offset);
    const { addressSize } = this.encoding;
    const ranges: AddressRange[] = [];
    for (let base = this.number(this.entries[0], Attribute.LowPc) ?? 0; ;) {
      const [start, end] = [cursor.unsigned(addressSize), cursor.unsigned(addressSize)];
      if (start === 0 && end === 0) return ranges;
      if (start === 256 ** addressSize - 1) base = end;
      else ranges.push({ start: base + start, end: base + end });
    }
  }

  /** DWARF 5, 2.17.3. */
  private readRangeList(offset: number): AddressRange[] {
    const cursor = new Cursor(this.sections('.debug_rnglists'), offset);
    const ranges: AddressRange[] = [];
    for (let base = this.number(this.entries[0], Attribute.LowPc) ?? 0; ;) {
      const kind: RangeKind = cursor.unsigned(1);
      if (kind === RangeKind.End) return ranges;
      if (kind > RangeKind.StartAndLength) throw new DebugInfoError(`a range is of kind ${kind}`);
      const address = (): number => {
        if (kind === RangeKind.OffsetPair) return base + cursor.leb();
        return kind >= RangeKind.Base ? cursor.unsigned(this.encoding.addressSize) : this.addressAt(cursor.leb());
      };
      const start = address();
      const hasLength = kind === RangeKind.IndexAndLength || kind === RangeKind.StartAndLength;
      if (kind === RangeKind.Base || kind === RangeKind.BaseIndex) base = start;
      else ranges.push({ start, end: hasLength ? start + cursor.leb() : address() });
    }
  }
}

function readAbbreviations(cursor: Cursor): Map<number, Abbreviation> {
  const abbreviations = new Map<number, Abbreviation>();
  for (let code = cursor.leb(); code !== 0; code = cursor.leb()) {
    const [tag, hasChildren] = [cursor.leb(), cursor.unsigned(1) !== 0];
    const fields = [];
    for (;;) {
      const [attribute, form] = [cursor.leb(), cursor.leb()];
      if (form === 0) break;
      fields.push({ attribute, form, constant: form === IMPLICIT_CONSTANT ? cursor.leb(true) : 0 });
    }
    abbreviations.set(code, { tag, hasChildren, fields });
  }
  return abbreviations;
}
