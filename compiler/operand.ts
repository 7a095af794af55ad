// Values in the C++ that is written, and how one type of them becomes another.

/** A C++ type. A pointer is null for undefined. */
export type Rep = 'int64_t' | 'double' | 'bool' | 'Value' | 'void' | `${string}*`;

export const WHOLE = 'int64_t';

/** Its code has no effect, and keeps its value whatever runs later. */
export interface Operand {
  readonly code: string;
  readonly rep: Rep;
  readonly constant?: number;
  /** Whether it can be used before the loops that are being written, too. */
  readonly isInvariant?: boolean;
}

export const UNDEFINED: Operand = { code: 'Value()', rep: 'Value' };

/** Larger constants are times or scales, which mostly meet doubles. */
const MAX_WHOLE_CONSTANT = 2 ** 32;

export const isPointer = (rep: Rep): boolean => rep.endsWith('*');
export const isNumber = (rep: Rep): boolean => rep === WHOLE || rep === 'double';
export const pointee = (rep: Rep): string => rep.slice(0, -1);
export const truth = (code: string): Operand => ({ code, rep: 'bool' });
export const dynamic = (code: string): Operand => ({ code, rep: 'Value' });

export function constant(number: number): Operand {
  if (Number.isInteger(number) && Math.abs(number) <= MAX_WHOLE_CONSTANT && !Object.is(number, -0)) {
    return { code: `int64_t{${number}}`, rep: WHOLE, constant: number };
  }
  const size = Number.isFinite(number) ? Math.abs(number).toExponential() : Number.isNaN(number) ? 'kNaN' : 'kInfinity';
  return { code: number < 0 ? `(-${size})` : size, rep: 'double', constant: number };
}

/** To a whole number it keeps the low 32 bits, and to a bool it tests for truth. */
export function convert(operand: Operand, to: Rep): string {
  const { code, rep } = operand;
  if (rep === to) return code;
  if (to === 'Value') return `Value(${code})`;
  if (isPointer(to)) {
    if (operand === UNDEFINED) return `static_cast<${to}>(nullptr)`;
    return `cast<${pointee(to)}>(${isPointer(rep) ? code : convert(operand, 'Value')})`;
  }
  if (to === 'bool') return rep === WHOLE || isPointer(rep) ? `(${code} != 0)` : `isTruthy(${code})`;
  if (rep === WHOLE || rep === 'bool') return `static_cast<${to}>(${code})`;
  return to === WHOLE ? `toWhole(${convert(operand, 'double')})` : `${convert(operand, 'Value')}.number()`;
}

export const as = (operand: Operand, rep: Rep): Operand =>
  operand.rep === rep ? operand : { code: convert(operand, rep), rep };

export const boxed = (operand: Operand): string => convert(operand, 'Value');

/** For a value that compiled code itself has boxed from this type. */
export function unboxed(code: string, rep: Rep): Operand {
  return isPointer(rep) ? { code: `static_cast<${rep}>(${code}.object())`, rep } : as(dynamic(code), rep);
}

export function asNumber(operand: Operand): Operand {
  return isNumber(operand.rep) ? operand : as(operand, operand.rep === 'bool' ? WHOLE : 'double');
}

export function asIndex(operand: Operand): string {
  return operand.rep === WHOLE ? operand.code : `toIndex(${convert(operand, 'double')})`;
}

export function isUndefined({ code, rep }: Operand): string {
  return rep === 'Value' ? `${code}.isUndefined()` : isPointer(rep) ? `(${code} == nullptr)` : 'false';
}

/** A type that can hold each of them. */
export function commonRep(operands: readonly Operand[]): Rep {
  const reps = new Set(operands.filter((operand) => operand !== UNDEFINED).map(({ rep }) => rep));
  const [first] = reps;
  if (operands.includes(UNDEFINED)) return reps.size === 1 && isPointer(first) ? first : 'Value';
  return reps.size === 1 ? first : [...reps].every(isNumber) ? 'double' : 'Value';
}
