import ts from 'typescript';
import type { Body } from './body.js';
import { isList } from './elements.js';
import { evaluate } from './expressions.js';
import { closureOf } from './functions.js';
import { readMember } from './members.js';
import { boxed, dynamic, isUndefined, pointee, type Operand } from './operand.js';
import { kindOf, nameOf, Unsupported } from './source.js';

export function text({ unit }: Body, content: string): Operand {
  return dynamic(`Value(&text${unit.texts.of(content)})`);
}

export function template(body: Body, { head, templateSpans }: ts.TemplateExpression): Operand {
  const parts = templateSpans.flatMap(({ expression, literal }) => [
    evaluate(body, expression),
    text(body, literal.text),
  ]);
  return body.evaluate(`join({${[text(body, head.text), ...parts].map(boxed).join(', ')}})`, 'Value');
}

export function arrayLiteral(body: Body, elements: readonly ts.Expression[]): Operand {
  const firstSpread = elements.findIndex(ts.isSpreadElement);
  const leading = firstSpread < 0 ? elements : elements.slice(0, firstSpread);
  const items = leading.map((element) => boxed(evaluate(body, element)));
  const array = body.evaluate(`makeArray({${items.join(', ')}})`, 'Array*');
  for (const element of elements.slice(leading.length)) {
    if (ts.isSpreadElement(element)) body.add(`appendAll(${array.code}, ${boxed(listAt(body, element.expression))});`);
    else body.add(`array::push(${array.code}, ${boxed(evaluate(body, element))});`);
  }
  return array;
}

/** For what is spread or iterated over. `entries` gives an array here. */
export function listAt(body: Body, node: ts.Expression): Operand {
  const value = evaluate(body, node);
  const declared = body.unit.repOf(body.source.typeAt(node));
  if (isList(value.rep)) return value;
  if (!isList(declared)) throw new Unsupported(node, 'iteration over what is not an array');
  return body.evaluate(`expect<${pointee(declared)}>(${boxed(value)})`, declared);
}

export function objectLiteral(body: Body, node: ts.ObjectLiteralExpression): Operand {
  const values = new Map<string, Operand>();
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) spread(body, property.expression, values);
    else values.set(nameOf(property.name), valueOf(body, property));
  }
  const shape = body.unit.shape([...values.keys()], node);
  return body.evaluate(`makeRecord(${shape}, {${[...values.values()].map(boxed).join(', ')}})`, 'Value');
}

function valueOf(body: Body, property: ts.ObjectLiteralElementLike): Operand {
  if (ts.isPropertyAssignment(property)) return evaluate(body, property.initializer);
  if (ts.isShorthandPropertyAssignment(property)) return evaluate(body, property.name);
  if (ts.isMethodDeclaration(property)) return closureOf(body, property);
  throw new Unsupported(property, `${kindOf(property)} in an object literal`);
}

/** It takes the properties that the value's type has. */
function spread(body: Body, node: ts.Expression, values: Map<string, Operand>): void {
  const type = body.source.typeAt(node);
  if (type.isUnion() || body.unit.repOf(type) !== 'Value') throw new Unsupported(node, 'a spread of this type');
  const receiver = { value: evaluate(body, node), type, where: node };
  for (const { name, flags } of type.getProperties()) {
    const value = readMember(body, receiver, name);
    const earlier = flags & ts.SymbolFlags.Optional ? values.get(name) : undefined;
    const branches = earlier ? [{ when: isUndefined(value), value: () => earlier }] : [];
    values.set(name, body.choose([...branches, { value: () => value }]));
  }
}
