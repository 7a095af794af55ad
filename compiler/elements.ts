// value[key]

import type ts from 'typescript';
import type { Body } from './body.js';
import { evaluate, evaluateLink } from './expressions.js';
import { asIndex, boxed, convert, pointee, WHOLE, type Operand, type Rep } from './operand.js';
import type { Place } from './places.js';
import { Unsupported } from './source.js';
import { VIEWS } from './unit.js';

export const isView = (rep: Rep): boolean => VIEWS.includes(pointee(rep));
export const isList = (rep: Rep): boolean => rep === 'Array*' || isView(rep);

const elementRepOf = (view: Rep): Rep => (view === 'Float64Array*' ? 'double' : WHOLE);

function elementsOf(body: Body, { code, isInvariant }: Operand): string {
  return (isInvariant && body.invariant(`elementsOrNone(${code})`)) || `present(${code})->elements()`;
}

export function elementOf(body: Body, list: Operand, key: Operand): Operand {
  const { code, rep } = list;
  if (isView(rep)) return body.evaluate(`${elementsOf(body, list)}.get(${asIndex(key)})`, elementRepOf(rep));
  if (rep === 'Array*') return body.evaluate(`elementOf(present(${code}), ${asIndex(key)})`, 'Value');
  return elementOrUndefined(body, list, key);
}

/** Unlike `elementOf`, it gives undefined past the end of a typed array. */
export function elementOrUndefined(body: Body, list: Operand, key: Operand): Operand {
  const isIndexed = isList(list.rep);
  const code = isIndexed
    ? `elementOf(present(${list.code}), ${asIndex(key)})`
    : `lookUp(${boxed(list)}, ${boxed(key)})`;
  return body.evaluate(code, 'Value');
}

export function lengthOf(body: Body, list: Operand): Operand {
  const { code, rep } = list;
  const length = rep === 'Array*' ? `present(${code})->list.length` : `present(${code})->length`;
  return body.evaluate(isList(rep) ? length : `lengthOf(${boxed(list)})`, WHOLE);
}

export function placeOfElement(body: Body, node: ts.ElementAccessExpression): Place {
  const list = evaluateLink(body, node);
  const key = evaluate(body, node.argumentExpression);
  return {
    read: () => elementOf(body, list, key),
    write(value) {
      const { code, rep } = list;
      if (isView(rep))
        return body.add(`${elementsOf(body, list)}.set(${asIndex(key)}, ${convert(value, elementRepOf(rep))});`);
      if (rep !== 'Array*') throw new Unsupported(node, 'an assignment by key to what is not an array');
      body.add(`setElement(present(${code}), ${asIndex(key)}, ${boxed(value)});`);
    },
  };
}
