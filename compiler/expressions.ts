import ts from 'typescript';
import type { Body } from './body.js';
import { call, construct } from './calls.js';
import { classAround } from './classes.js';
import { constantOf } from './constants.js';
import { elementOrUndefined } from './elements.js';
import { closureOf } from './functions.js';
import { arrayLiteral, objectLiteral, template, text } from './literals.js';
import { as, asNumber, boxed, constant, convert, isPointer, isUndefined, truth, UNDEFINED, WHOLE } from './operand.js';
import type { Operand } from './operand.js';
import { calculate, isLogical, shortCircuit } from './operators.js';
import { assign, placeOf, step } from './places.js';
import { bare, isAssignment, isStep, kindOf, Unsupported } from './source.js';

type Link = ts.PropertyAccessExpression | ts.ElementAccessExpression | ts.CallExpression;

export function evaluate(body: Body, expression: ts.Expression): Operand {
  const node = bare(expression);
  const known = constantOf(body.source, node);
  if (known !== undefined) return constant(known);
  const value = endsChain(node) ? evaluateChain(body, node) : evaluateByKind(body, node);
  const mayBeEnum = value.rep === 'double' || (value.rep === 'Value' && value !== UNDEFINED);
  return mayBeEnum && body.unit.repOf(body.source.typeAt(node)) === WHOLE ? as(value, WHOLE) : value;
}

/** Where only its truth matters, no operand need be kept. */
export function test(body: Body, expression: ts.Expression): string {
  const node = bare(expression);
  const operator = ts.isBinaryExpression(node) ? node.operatorToken.getText() : '';
  if (!ts.isBinaryExpression(node) || (operator !== '&&' && operator !== '||')) {
    return convert(evaluate(body, node), 'bool');
  }
  return shortCircuit(body, operator, truth(test(body, node.left)), () => truth(test(body, node.right))).code;
}

/** What an access or a call is made on. After `?.`, the rest of the chain is left out if that is undefined. */
export function evaluateLink(body: Body, link: Link): Operand {
  const value = evaluate(body, link.expression);
  if (link.questionDotToken) leaveChainIf(body, isUndefined(value));
  const rep = body.unit.repOf(body.source.presentTypeAt(link.expression));
  return isPointer(rep) ? as(value, rep) : value;
}

export function leaveChainIf(body: Body, condition: string): void {
  body.add(`if (${condition}) goto ${body.chainEnd};`);
}

export function self(body: Body, where: ts.Node): Operand {
  const owner = ts.findAncestor(where, (node) => ts.isFunctionLike(node) && !ts.isArrowFunction(node));
  if (owner && !ts.isClassDeclaration(owner.parent)) throw new Unsupported(where, '"this" outside a class');
  return { code: 'self', rep: body.unit.classes.repOf(classAround(where)) };
}

function endsChain(node: ts.Expression): boolean {
  const { parent } = node;
  return ts.isOptionalChain(node) && !(ts.isOptionalChain(parent) && parent.expression === node);
}

function evaluateChain(body: Body, node: ts.Expression): Operand {
  const outer = body.chainEnd;
  const end = (body.chainEnd = body.label('chainEnd'));
  const { lines, result } = body.apart(() => evaluateByKind(body, node));
  body.chainEnd = outer;
  const value = body.evaluate('{}', isPointer(result.rep) ? result.rep : 'Value');
  body.add('{', ...lines, `  ${value.code} = ${convert(result, value.rep)};`, '}', `${end}:;`);
  return value;
}

function evaluateByKind(body: Body, node: ts.Expression): Operand {
  if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword) return truth(node.getText());
  if (node.kind === ts.SyntaxKind.ThisKeyword) return self(body, node);
  if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    return placeOf(body, node).read();
  }
  if (ts.isCallExpression(node)) return call(body, node);
  if (ts.isNewExpression(node)) return construct(body, node);
  if (ts.isBinaryExpression(node)) return binary(body, node);
  if (isStep(node)) return step(body, node);
  if (ts.isPrefixUnaryExpression(node)) return unary(body, node);
  if (ts.isConditionalExpression(node)) {
    const when = test(body, node.condition);
    return body.choose([
      { when, value: () => evaluate(body, node.whenTrue) },
      { value: () => evaluate(body, node.whenFalse) },
    ]);
  }
  if (ts.isArrowFunction(node)) return closureOf(body, node);
  if (ts.isStringLiteralLike(node)) return text(body, node.text);
  if (ts.isTemplateExpression(node)) return template(body, node);
  if (ts.isArrayLiteralExpression(node)) return arrayLiteral(body, node.elements);
  if (ts.isObjectLiteralExpression(node)) return objectLiteral(body, node);
  throw new Unsupported(node, kindOf(node));
}

function unary(body: Body, node: ts.PrefixUnaryExpression): Operand {
  if (node.operator === ts.SyntaxKind.ExclamationToken) return truth(`!${test(body, node.operand)}`);
  const number = numberAt(body, node.operand);
  if (node.operator === ts.SyntaxKind.TildeToken) return { code: `toInt32(~${convert(number, WHOLE)})`, rep: WHOLE };
  return node.operator === ts.SyntaxKind.MinusToken ? { code: `(-${number.code})`, rep: number.rep } : number;
}

function binary(body: Body, node: ts.BinaryExpression): Operand {
  const { left, right } = node;
  const operator = node.operatorToken.getText();
  if (operator === ',') {
    evaluate(body, left);
    return evaluate(body, right);
  }
  const isEquality = operator === '===' || operator === '!==';
  if (isLogical(operator)) return shortCircuit(body, operator, possiblyAbsent(body, left), () => evaluate(body, right));
  if (isEquality && ts.isTypeOfExpression(left)) return testForString(body, left, operator, right);
  if (isEquality) return calculate(body, operator, evaluate(body, left), evaluate(body, right), node);
  if (!isAssignment(node)) return calculate(body, operator, numberAt(body, left), numberAt(body, right), node);
  if (operator !== '=' && !isLogical(operator.slice(0, -1))) requireNumber(body, left);
  return assign(body, node);
}

/** The type of an element hides that it may be undefined. */
function possiblyAbsent(body: Body, expression: ts.Expression): Operand {
  const node = bare(expression);
  if (!ts.isElementAccessExpression(node) || ts.isOptionalChain(node)) return evaluate(body, node);
  return elementOrUndefined(body, evaluateLink(body, node), evaluate(body, node.argumentExpression));
}

function testForString(body: Body, { expression }: ts.TypeOfExpression, operator: string, type: ts.Node): Operand {
  if (!ts.isStringLiteral(type) || type.text !== 'string') throw new Unsupported(type, 'typeof, but to find a string');
  return truth(`(${boxed(evaluate(body, expression))}.kind() ${operator.slice(0, 2)} kind::kString)`);
}

export function numberAt(body: Body, node: ts.Expression): Operand {
  requireNumber(body, node);
  return asNumber(evaluate(body, node));
}

function requireNumber({ unit, source }: Body, node: ts.Expression): void {
  const rep = unit.repOf(source.typeAt(node));
  if (rep !== WHOLE && rep !== 'double') throw new Unsupported(node, 'arithmetic on what may not be a number');
}
