// C's numbers as an MSP430 keeps them, lowest byte first.
import { InputError, quote } from '../errors.js';

const TYPES = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float: Float32Array,
};
export type NumberType = keyof typeof TYPES;

export function sizeOf(type: NumberType): number {
  if (Object.hasOwn(TYPES, type)) return TYPES[type].BYTES_PER_ELEMENT;
  throw new InputError(`there is no type ${quote(type)}: the types are ${Object.keys(TYPES).join(', ')}`);
}

/** The integer that fills a variable. A symbol has no type, so only the value can say that it is signed. */
export function typeFilling(name: string, size: number, isSigned: boolean): NumberType {
  if (size === 1 || size === 2 || size === 4) return `${isSigned ? '' : 'u'}int${8 * size}` as NumberType;
  const has = size === 0 ? 'no size in the image' : `${size} bytes`;
  throw new InputError(`${quote(name)} has ${has}: give the type of the number, or use its bytes`);
}

export function decodeNumber(bytes: Uint8Array, type: NumberType): number {
  const buffer = Buffer.from(bytes);
  if (type === 'float') return buffer.readFloatLE();
  return type.startsWith('u') ? buffer.readUIntLE(0, bytes.length) : buffer.readIntLE(0, bytes.length);
}

export function encodeNumber(value: number, type: NumberType): Uint8Array {
  const buffer = Buffer.alloc(sizeOf(type));
  const fits = typeof value === 'number' && (type === 'float' || TYPES[type].of(value)[0] === value);
  if (!fits) throw new InputError(`${String(value)} does not fit the type ${type}`);
  if (type === 'float') buffer.writeFloatLE(value);
  else if (value < 0) buffer.writeIntLE(value, 0, buffer.length);
  else buffer.writeUIntLE(value, 0, buffer.length);
  return new Uint8Array(buffer);
}
