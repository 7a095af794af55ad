// Assignments, and what they can be made to.

import ts from 'typescript';
import type { Body } from './body.js';
import { placeOfElement } from './elements.js';
import { evaluate } from './expressions.js';
import { readMember, receiverOf, writeMember } from './members.js';
import { placeOfName } from './names.js';
import { asNumber, constant, type Operand } from './operand.js';
import { calculate, isLogical, shortCircuit } from './operators.js';
import { bare, kindOf, Unsupported } from './source.js';

export interface Place {
  read(): Operand;
  write(value: Operand): void;
}

export function placeOf(body: Body, expression: ts.Expression): Place {
  const node = bare(expression);
  if (ts.isIdentifier(node)) return placeOfName(body, node);
  if (ts.isElementAccessExpression(node)) return placeOfElement(body, node);
  if (!ts.isPropertyAccessExpression(node)) throw new Unsupported(node, `an assignment to ${kindOf(node)}`);
  const receiver = receiverOf(body, node);
  return {
    read: () => readMember(body, receiver, node.name.text),
    write: (value) => writeMember(body, receiver, node.name.text, value),
  };
}

export function assign(body: Body, { left, operatorToken, right }: ts.BinaryExpression): Operand {
  const place = placeOf(body, left);
  const operator = operatorToken.getText().slice(0, -1);
  const store = (value: Operand): Operand => {
    place.write(value);
    return value;
  };
  if (operator === '') return store(evaluate(body, right));
  const old = place.read();
  if (isLogical(operator)) return shortCircuit(body, operator, old, () => store(evaluate(body, right)));
  return store(calculate(body, operator, old, evaluate(body, right), operatorToken));
}

export function step(body: Body, node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): Operand {
  const place = placeOf(body, node.operand);
  const old = asNumber(place.read());
  const next = calculate(body, node.operator === ts.SyntaxKind.PlusPlusToken ? '+' : '-', old, constant(1), node);
  place.write(next);
  return ts.isPrefixUnaryExpression(node) ? next : old;
}
