import ts from 'typescript';
import type { Body } from './body.js';
import { classAround, isField } from './classes.js';
import { evaluate, evaluateLink, self } from './expressions.js';
import { callDirectly, callDynamically, directFunctionOf, initialise, initialiseOwn } from './functions.js';
import { callStandardFunction, callStandardMethod, constructStandard } from './library.js';
import { arrayLiteral } from './literals.js';
import { callMember, receiverOf } from './members.js';
import { as, boxed, UNDEFINED, type Operand } from './operand.js';
import { bare, Unsupported } from './source.js';
import { MAX_ARGUMENTS } from './unit.js';

export function argumentsOf(body: Body, node: ts.CallExpression | ts.NewExpression): Operand[] {
  const { source } = body;
  const given: readonly ts.Expression[] = node.arguments ?? [];
  const method = ts.isPropertyAccessExpression(node.expression) ? source.declarationOf(node.expression) : undefined;
  const rest = source.restIndexOf(method);
  const values = given.slice(0, rest).map((argument) => evaluate(body, argument));
  return rest === undefined ? values : [...values, arrayLiteral(body, given.slice(rest))];
}

export function call(body: Body, node: ts.CallExpression): Operand {
  const result = callByKind(body, node);
  // A closure's result has no type of its own.
  const declared = ts.isOptionalChain(node) ? 'Value' : body.unit.repOf(body.source.typeAt(node));
  if (declared === 'void') return UNDEFINED;
  return result.rep === 'Value' && result !== UNDEFINED ? as(result, declared) : result;
}

export function construct(body: Body, node: ts.NewExpression): Operand {
  const { unit, source } = body;
  const declaration = source.asCompiledClass(source.declarationOf(node.expression));
  if (declaration) {
    const given = argumentsOf(body, node);
    unit.classes.instantiate(declaration);
    const instance = body.evaluate(
      `heap().make<${unit.classes.nameOf(declaration)}>()`,
      unit.classes.repOf(declaration),
    );
    initialise(body, declaration, instance, given);
    return instance;
  }
  const standard = constructStandard(body, node);
  if (standard) return standard;
  const [constructor, ...given] = [evaluate(body, node.expression), ...argumentsOf(body, node)].map(boxed);
  if (given.length > MAX_ARGUMENTS) throw new Unsupported(node, `more than ${MAX_ARGUMENTS} arguments in this call`);
  return body.evaluate(`host::construct(${constructor}, {${given.join(', ')}})`, 'Value');
}

function callByKind(body: Body, node: ts.CallExpression): Operand {
  const callee = bare(node.expression);
  const given = (): Operand[] => argumentsOf(body, node);
  if (callee.kind === ts.SyntaxKind.SuperKeyword) return constructBase(body, node);
  const standard = callStandardFunction(body, node);
  if (standard) return standard;
  if (ts.isPropertyAccessExpression(callee)) {
    const name = callee.name.text;
    if (callee.expression.kind === ts.SyntaxKind.SuperKeyword) return callBase(body, node, name);
    const receiver = receiverOf(body, callee);
    if (body.unit.mayBeBuiltIn(receiver.type)) return callStandardMethod(body, receiver, name, given());
    return callMember(body, receiver, name, node.questionDotToken !== undefined, given);
  }
  const direct = ts.isIdentifier(callee) ? directFunctionOf(body.source, body.source.declarationOf(callee)) : undefined;
  if (direct) return callDirectly(body, direct, undefined, given());
  return callDynamically(body, evaluateLink(body, node), given(), node);
}

function constructBase(body: Body, node: ts.CallExpression): Operand {
  const base = body.unit.classes.baseOf(classAround(node));
  const constructor = ts.findAncestor(node, ts.isConstructorDeclaration);
  if (!base || !constructor) throw new Unsupported(node, 'this call of super');
  initialise(body, base, self(body, node), argumentsOf(body, node));
  initialiseOwn(body, constructor);
  return UNDEFINED;
}

function callBase(body: Body, node: ts.CallExpression, name: string): Operand {
  const base = body.unit.classes.baseOf(classAround(node));
  const method = base && body.unit.classes.find(base, name);
  if (!method || isField(method)) throw new Unsupported(node, 'this call of super');
  return callDirectly(body, method, self(body, node), argumentsOf(body, node));
}
