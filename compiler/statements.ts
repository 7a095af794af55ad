import ts from 'typescript';
import type { Body } from './body.js';
import { elementOf, lengthOf } from './elements.js';
import { evaluate, test } from './expressions.js';
import { listAt } from './literals.js';
import { bind, declare, makeBoxes } from './names.js';
import { boxed, constant, UNDEFINED, WHOLE } from './operand.js';
import { calculate } from './operators.js';
import { kindOf, Unsupported } from './source.js';

export function runStatements(body: Body, statements: readonly ts.Statement[]): void {
  const declarations = statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations);
  makeBoxes(body, declarations);
  for (const statement of statements) run(body, statement);
}

function run(body: Body, node: ts.Statement): void {
  if (ts.isExpressionStatement(node)) return void evaluate(body, node.expression);
  if (ts.isVariableStatement(node)) return declareAll(body, node.declarationList);
  if (ts.isReturnStatement(node))
    return body.leave(body, node.expression ? evaluate(body, node.expression) : UNDEFINED);
  if (ts.isThrowStatement(node)) return body.add(`host::raise(${boxed(evaluate(body, node.expression))});`);
  if (ts.isBlock(node)) return runApart(body, '', node);
  if (ts.isIfStatement(node)) {
    runApart(body, `if (${test(body, node.expression)})`, node.thenStatement);
    return node.elseStatement && runApart(body, 'else', node.elseStatement);
  }
  if (ts.isSwitchStatement(node)) return runSwitch(body, node);
  if (ts.isIterationStatement(node, false)) return body.withInvariants(node, () => runLoop(body, node));
  if (ts.isBreakStatement(node) && !node.label) return body.add('break;');
  if (ts.isContinueStatement(node) && !node.label) return body.add(`goto ${body.loopEnds.at(-1)};`);
  if (!ts.isEmptyStatement(node)) throw new Unsupported(node, kindOf(node));
}

function runApart(body: Body, head: string, node: ts.Statement): void {
  body.block(head, () => runStatements(body, ts.isBlock(node) ? node.statements : [node]));
}

function declareAll(body: Body, list: ts.VariableDeclarationList): void {
  if (!(list.flags & (ts.NodeFlags.Let | ts.NodeFlags.Const))) throw new Unsupported(list, 'var');
  for (const declaration of list.declarations) declare(body, declaration);
}

function runLoop(body: Body, node: ts.IterationStatement): void {
  const leaveUnless = (condition?: ts.Expression): void =>
    condition && body.add(`if (!${test(body, condition)}) break;`);
  const nothing = (): void => undefined;
  if (ts.isWhileStatement(node)) return repeat(body, node, () => leaveUnless(node.expression), nothing);
  if (ts.isDoStatement(node)) return repeat(body, node, nothing, () => leaveUnless(node.expression));
  if (ts.isForOfStatement(node)) return runForOf(body, node);
  if (!ts.isForStatement(node)) throw new Unsupported(node, kindOf(node));
  const { initializer, condition, incrementor } = node;
  if (initializer && ts.isVariableDeclarationList(initializer)) {
    const shared = initializer.declarations.find(
      (each) => ts.isIdentifier(each.name) && body.unit.variables.isShared(each),
    );
    if (shared) throw new Unsupported(shared, "a closure over a loop's variable that its body changes");
    declareAll(body, initializer);
  } else if (initializer) {
    evaluate(body, initializer);
  }
  repeat(
    body,
    node,
    () => leaveUnless(condition),
    () => void (incrementor && evaluate(body, incrementor)),
  );
}

function runForOf(body: Body, node: ts.ForOfStatement): void {
  const { initializer } = node;
  if (!ts.isVariableDeclarationList(initializer))
    throw new Unsupported(initializer, 'a loop with no variable of its own');
  const list = listAt(body, node.expression);
  const index = body.evaluate(constant(0).code, WHOLE);
  const takeNext = (): void => {
    body.add(`if (${index.code} >= ${lengthOf(body, list).code}) break;`);
    bind(body, initializer.declarations[0], elementOf(body, list, index));
  };
  repeat(body, node, takeNext, () => body.add(`${index.code}++;`));
}

function repeat(body: Body, { statement }: ts.IterationStatement, before: () => void, after: () => void): void {
  body.block('for (;;)', () => {
    before();
    body.loopEnds.push(body.label('roundEnd'));
    runApart(body, '', statement);
    body.add(`${body.loopEnds.pop()}:;`);
    after();
  });
}

function runSwitch(body: Body, { expression, caseBlock: { clauses } }: ts.SwitchStatement): void {
  const value = evaluate(body, expression);
  const choices = clauses.map((clause, index) => {
    if (ts.isDefaultClause(clause)) return '';
    const { lines, result } = body.apart(() => evaluate(body, clause.expression));
    if (lines.length > 0) throw new Unsupported(clause, 'a case that is no constant');
    return `${calculate(body, '===', value, result, clause).code} ? ${index} : `;
  });
  body.block(`switch (${choices.join('')}-1)`, () => {
    for (const [index, clause] of clauses.entries()) {
      body.block(ts.isDefaultClause(clause) ? 'default:' : `case ${index}:`, () =>
        runStatements(body, clause.statements),
      );
    }
  });
}
