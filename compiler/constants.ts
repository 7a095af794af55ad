// Numbers that are known before anything runs.

import ts from 'typescript';
import { bare, Unsupported, type Source } from './source.js';

const STANDARD: Readonly<Record<string, number | undefined>> = {
  Infinity: Infinity,
  NaN: NaN,
  'Math.PI': Math.PI,
  'Number.EPSILON': Number.EPSILON,
};

const OPERATIONS: Partial<Record<ts.SyntaxKind, (a: number, b: number) => number>> = {
  [ts.SyntaxKind.PlusToken]: (a, b) => a + b,
  [ts.SyntaxKind.MinusToken]: (a, b) => a - b,
  [ts.SyntaxKind.AsteriskToken]: (a, b) => a * b,
  [ts.SyntaxKind.SlashToken]: (a, b) => a / b,
  [ts.SyntaxKind.AsteriskAsteriskToken]: (a, b) => a ** b,
  [ts.SyntaxKind.BarToken]: (a, b) => a | b,
  [ts.SyntaxKind.LessThanLessThanToken]: (a, b) => a << b,
};

export function constantOf(source: Source, expression: ts.Expression): number | undefined {
  const node = bare(expression);
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
    const operand = constantOf(source, node.operand);
    return operand === undefined ? undefined : -operand;
  }
  if (ts.isBinaryExpression(node)) {
    const operation = OPERATIONS[node.operatorToken.kind];
    const left = operation && constantOf(source, node.left);
    const right = left === undefined ? undefined : constantOf(source, node.right);
    return left === undefined || right === undefined ? undefined : operation?.(left, right);
  }
  const isName = ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.expression));
  return isName ? namedConstant(source, node) : undefined;
}

function namedConstant(source: Source, name: ts.Expression): number | undefined {
  const declaration = source.declarationOf(name);
  if (!declaration) return undefined;
  if (source.isStandard(declaration)) return STANDARD[name.getText()];
  if (ts.isEnumMember(declaration)) {
    const value = source.checker.getConstantValue(declaration);
    if (!Number.isInteger(value)) throw new Unsupported(name, 'an enum whose members are not whole numbers');
    return Number(value);
  }
  const isConst = ts.isVariableDeclaration(declaration) && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  return isConst && declaration.initializer ? constantOf(source, declaration.initializer) : undefined;
}
