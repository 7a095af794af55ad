import type ts from 'typescript';
import type { Body } from './body.js';
import {
  asNumber,
  boxed,
  convert,
  isNumber,
  isPointer,
  isUndefined,
  truth,
  UNDEFINED,
  WHOLE,
  type Operand,
} from './operand.js';
import { Unsupported } from './source.js';

type Logical = '&&' | '||' | '??';

const SHIFTS: Readonly<Record<string, string | undefined>> = {
  '<<': 'shiftLeft',
  '>>': 'shiftRight',
  '>>>': 'shiftRightUnsigned',
};

/** Whole numbers come from 32 bits and from counting, so that with no larger factor they stay exact as doubles too. */
const MAX_WHOLE_FACTOR = 2 ** 16;

export const isLogical = (operator: string): operator is Logical => ['&&', '||', '??'].includes(operator);

export function shortCircuit(body: Body, operator: Logical, left: Operand, right: () => Operand): Operand {
  const isTrue = convert(left, 'bool');
  const when = operator === '??' ? isUndefined(left) : operator === '&&' ? isTrue : `!${isTrue}`;
  if (when === 'false') return left;
  return body.choose([{ when, value: right }, { value: () => left }]);
}

export function calculate(body: Body, operator: string, left: Operand, right: Operand, where: ts.Node): Operand {
  if (operator === '===') return truth(areEqual(left, right));
  if (operator === '!==') return truth(`!${areEqual(left, right)}`);
  const [a, b] = [asNumber(left), asNumber(right)];
  const bits = [convert(a, WHOLE), convert(b, WHOLE)];
  const doubles = [convert(a, 'double'), convert(b, 'double')];
  const areWhole = a.rep === WHOLE && b.rep === WHOLE;
  const infix = (isWhole: boolean): string => `(${(isWhole ? bits : doubles).join(` ${operator} `)})`;
  const arithmetic = (isWhole: boolean): Operand => ({ code: infix(isWhole), rep: isWhole ? WHOLE : 'double' });
  switch (operator) {
    case '<':
    case '<=':
    case '>':
    case '>=':
      return truth(infix(areWhole));
    case '&':
    case '|':
    case '^':
      return { code: `toInt32${infix(true)}`, rep: WHOLE };
    case '+':
    case '-':
      return arithmetic(areWhole);
    case '*':
      return arithmetic(areWhole && [a, b].some(({ constant = Infinity }) => Math.abs(constant) <= MAX_WHOLE_FACTOR));
    case '/':
      return arithmetic(false);
    case '%':
      return areWhole && (b.constant ?? 0) > 0
        ? arithmetic(true)
        : { code: `modulo(${doubles.join(', ')})`, rep: 'double' };
    case '**':
      return power(body, a, b, where);
  }
  const shift = SHIFTS[operator];
  if (shift === undefined) throw new Unsupported(where, `the operator ${operator}`);
  return { code: `${shift}(${bits.join(', ')})`, rep: WHOLE };
}

/** V8 works it out, since the C library may round in another way. */
function power(body: Body, base: Operand, exponent: Operand, where: ts.Node): Operand {
  const math = `propertyOf(host::globalObject(), ${body.unit.name('Math', where)}, true)`;
  const pow = `propertyOf(${math}, ${body.unit.name('pow', where)}, true)`;
  return body.evaluate(`call(${pow}, ${boxed(base)}, ${boxed(exponent)}).number()`, 'double');
}

function areEqual(a: Operand, b: Operand): string {
  if (a === UNDEFINED || b === UNDEFINED) return isUndefined(a === UNDEFINED ? b : a);
  if (a.rep === b.rep && !isPointer(a.rep) && a.rep !== 'Value') return `(${a.code} == ${b.code})`;
  if (isNumber(a.rep) && isNumber(b.rep)) return `(${convert(a, 'double')} == ${convert(b, 'double')})`;
  const isByIdentity = [a, b].some(({ rep }) => isPointer(rep) || rep === 'bool');
  return isByIdentity ? `(${boxed(a)}.bits() == ${boxed(b)}.bits())` : `areEqual(${boxed(a)}, ${boxed(b)})`;
}
