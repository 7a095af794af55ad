// How DWARF encodes a value (version 5, 7.5.5 and 7.5.6). Earlier versions have some of the same forms.

import { textAt } from '../elf-file.js';
import { Cursor, DebugInfoError } from './cursor.js';

/** Gives a section by its name, or no bytes. */
export type DebugSections = (name: string) => Uint8Array;

export interface Encoding {
  readonly sections: DebugSections;
  readonly version: number;
  readonly addressSize: number;
  readonly offsetSize: number;
}

/** An index counts from a base that the unit gives. A local reference counts from the unit's start. */
export type FormValue =
  | { readonly kind: 'text'; readonly text: string }
  | {
      readonly kind:
        'number' | 'address' | 'addressIndex' | 'textIndex' | 'rangesIndex' | 'reference' | 'localReference';
      readonly value: number;
    };

type NumberKind = Exclude<FormValue['kind'], 'text'>;
/** In bytes, or else how to find that. */
type Width = number | 'leb' | 'address' | 'offset';

export const IMPLICIT_CONSTANT = 0x21;

const enum Form {
  String = 0x08,
  Sdata = 0x0d,
  Strp = 0x0e,
  RefAddr = 0x10,
  Indirect = 0x16,
  LineStrp = 0x1f,
}

const sized = (kind: NumberKind, widths: Record<number, Width>): [number, [NumberKind, Width]][] =>
  Object.entries(widths).map(([form, width]) => [Number(form), [kind, width]]);

const NUMBERS = new Map([
  ...sized('address', { 0x01: 'address' }),
  ...sized('addressIndex', { 0x1b: 'leb', 0x29: 1, 0x2a: 2, 0x2b: 3, 0x2c: 4 }),
  ...sized('textIndex', { 0x1a: 'leb', 0x25: 1, 0x26: 2, 0x27: 3, 0x28: 4 }),
  ...sized('rangesIndex', { 0x23: 'leb' }),
  ...sized('localReference', { 0x11: 1, 0x12: 2, 0x13: 4, 0x14: 8, 0x15: 'leb' }),
  ...sized('number', { 0x0b: 1, 0x05: 2, 0x06: 4, 0x07: 8, 0x0c: 1, 0x0f: 'leb', 0x17: 'offset' }),
  // Nothing here looks at these: a flag, a hash, a list of locations, and pointers into other files.
  ...sized('number', { 0x19: 0, 0x1e: 16, 0x20: 8, 0x22: 'leb', 0x1c: 4, 0x24: 8, 0x1d: 'offset' }),
  ...sized('number', { 0x1f01: 'leb', 0x1f02: 'leb', 0x1f20: 'offset', 0x1f21: 'offset' }),
]);

/** By the width of the length that comes first. */
const BLOCKS: Partial<Record<number, Width>> = { 0x0a: 1, 0x03: 2, 0x04: 4, 0x09: 'leb', 0x18: 'leb' };

export function readForm(cursor: Cursor, given: number, encoding: Encoding): FormValue {
  const form: Form = given === Form.Indirect ? cursor.leb() : given;
  const read = (width: Width): number => {
    if (width === 'leb') return cursor.leb();
    return cursor.unsigned(
      width === 'address' ? encoding.addressSize : width === 'offset' ? encoding.offsetSize : width,
    );
  };
  switch (form) {
    case Form.String:
      return { kind: 'text', text: cursor.text() };
    case Form.Strp:
    case Form.LineStrp: {
      const texts = encoding.sections(form === Form.Strp ? '.debug_str' : '.debug_line_str');
      return { kind: 'text', text: textAt(texts, read('offset')) };
    }
    case Form.Sdata:
      return { kind: 'number', value: cursor.leb(true) };
    case Form.RefAddr:
      return { kind: 'reference', value: read(encoding.version === 2 ? 'address' : 'offset') };
    default: {
      const [kind, width] = NUMBERS.get(form) ?? [];
      if (kind !== undefined && width !== undefined) return { kind, value: read(width) };
      const lengthWidth = BLOCKS[form];
      if (lengthWidth === undefined) throw new DebugInfoError(`form ${form} is not known`);
      cursor.skip(read(lengthWidth));
      return { kind: 'number', value: 0 };
    }
  }
}
