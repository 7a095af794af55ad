// A module's function and a class's method are called directly, with typed arguments. A closure takes Values.

import ts from 'typescript';
import { Body } from './body.js';
import { classAround, constructorOf, membersOf } from './classes.js';
import { evaluate, self } from './expressions.js';
import { writeOwn } from './members.js';
import { bind, localName, localRep, makeBoxes, orDefault } from './names.js';
import { boxed, convert, dynamic, unboxed, UNDEFINED, type Operand, type Rep } from './operand.js';
import { bare, nameOf, Unsupported, type Source } from './source.js';
import { runStatements } from './statements.js';
import { MAX_ARGUMENTS, type Definition, type Unit } from './unit.js';

export type Routine = ts.FunctionLikeDeclaration;

export const DYNAMIC_ARGUMENTS = Array.from({ length: MAX_ARGUMENTS }, (_, index) => dynamic(`argument${index}`));

export function directFunctionOf(source: Source, declaration: ts.Declaration | undefined): Routine | undefined {
  if (!declaration || source.importNameOf(declaration) !== undefined) return undefined;
  if (ts.isFunctionDeclaration(declaration)) return declaration.body && declaration;
  if (!ts.isVariableDeclaration(declaration) || !(declaration.parent.flags & ts.NodeFlags.Const)) return undefined;
  const value = declaration.initializer && bare(declaration.initializer);
  return value && ts.isArrowFunction(value) && ts.isSourceFile(declaration.parent.parent.parent) ? value : undefined;
}

export function callDirectly(
  body: Body,
  routine: Routine,
  instance: Operand | undefined,
  given: readonly Operand[],
): Operand {
  const { unit, source } = body;
  const values = routine.parameters.map((parameter, index) => {
    const value = given[index] ?? UNDEFINED;
    const type = source.typeAt(parameter.name);
    if (!parameter.initializer) return body.stored(parameter, type, value).code;
    if (value !== UNDEFINED) unit.noteStored(parameter, type, value);
    return boxed(value);
  });
  const name = unit.identifier(routine, hintFor(routine));
  unit.request(name, () => defineDirect(unit, routine, name));
  return body.evaluate(
    `${name}(${[...(instance ? [instance.code] : []), ...values].join(', ')})`,
    resultRepOf(unit, routine),
  );
}

export function callDynamically(
  body: Body,
  callee: Operand,
  given: readonly Operand[],
  where: ts.Node,
  receiver?: Operand,
): Operand {
  if (given.length > MAX_ARGUMENTS) throw new Unsupported(where, `more than ${MAX_ARGUMENTS} arguments in this call`);
  const values = [...(receiver ? [receiver] : []), callee, ...given].map(boxed).join(', ');
  return body.evaluate(`${receiver ? 'callOn' : 'call'}(${values})`, 'Value');
}

/** Runs the constructor of `declaration`, or what stands for one, on a new instance. */
export function initialise(
  body: Body,
  declaration: ts.ClassDeclaration,
  instance: Operand,
  given: readonly Operand[],
): void {
  const constructor = constructorOf(declaration);
  if (constructor) return void callDirectly(body, constructor, instance, given);
  const base = body.unit.classes.baseOf(declaration);
  if (base) initialise(body, base, instance, given);
  initialiseFields(body, declaration, instance);
}

/** What a constructor does first, or else after `super`. */
export function initialiseOwn(body: Body, constructor: ts.ConstructorDeclaration): void {
  const instance = self(body, constructor);
  for (const parameter of constructor.parameters) {
    if (!ts.isParameterPropertyDeclaration(parameter, constructor)) continue;
    const field = body.unit.classes.find(classAround(constructor), parameter.name.text) ?? parameter;
    const value = body.unit.variables.isShared(parameter)
      ? dynamic(`${localName(body, parameter)}->value`)
      : { code: localName(body, parameter), rep: localRep(body, parameter) };
    writeOwn(body, field, instance, value);
  }
  initialiseFields(body, classAround(constructor), instance);
}

export function closureOf(body: Body, routine: ts.ArrowFunction | ts.MethodDeclaration): Operand {
  const { unit } = body;
  if (routine.parameters.length > MAX_ARGUMENTS)
    throw new Unsupported(routine, `more than ${MAX_ARGUMENTS} parameters here`);
  const { variables, usesThis } = unit.variables.capturedBy(routine);
  const captured = variables.map((variable): Operand => ({
    code: localName(body, variable),
    rep: localRep(body, variable),
  }));
  if (usesThis) captured.push(self(body, routine));
  const name = requestDynamic(unit, unit.identifier(routine, 'closure'), (inner) => {
    for (const [index, { code, rep }] of captured.entries()) {
      inner.add(`${rep} ${code} = ${unboxed(`static_cast<Closure*>(callee)->captured()[${index}]`, rep).code};`);
    }
    makeBoxes(inner, routine.parameters);
    for (const [index, parameter] of routine.parameters.entries()) {
      bind(inner, parameter, orDefault(inner, DYNAMIC_ARGUMENTS[index], parameter));
    }
    return run(inner, routine);
  });
  return body.evaluate(`makeClosure(${name}, {${captured.map(boxed).join(', ')}})`, 'Value');
}

/** For a module's function that is used as a value. */
export function closureCalling({ unit }: Body, routine: Routine): Operand {
  const name = requestDynamic(unit, unit.identifier(routine, 'closure'), (inner) =>
    callDirectly(inner, routine, undefined, DYNAMIC_ARGUMENTS),
  );
  return dynamic(`makeClosure(${name}, {})`);
}

/** Has a function of the runtime's type Code defined. Its own object is `callee`. */
export function requestDynamic(unit: Unit, name: string, write: (body: Body) => Operand): string {
  return unit.request(name, () => {
    const body = new Body(unit, (inner, result) => inner.add(`return ${boxed(result)};`));
    body.leave(body, write(body));
    const parameters = DYNAMIC_ARGUMENTS.map(({ code }) => `Value ${code}`).join(', ');
    return { head: `Value ${name}(Object* callee, ${parameters})`, lines: body.lines };
  });
}

function hintFor(routine: Routine): string {
  const own = ts.getNameOfDeclaration(routine)?.getText() ?? 'constructor';
  return ts.isClassDeclaration(routine.parent) ? `${routine.parent.name?.text}_${own}` : own;
}

function resultTypeOf({ checker }: Source, routine: Routine): ts.Type {
  const signature = checker.getSignatureFromDeclaration(routine);
  return signature && !ts.isConstructorDeclaration(routine) ? signature.getReturnType() : checker.getVoidType();
}

function resultRepOf(unit: Unit, routine: Routine): Rep {
  return unit.repOfStorage(routine, resultTypeOf(unit.source, routine));
}

function defineDirect(unit: Unit, routine: Routine, name: string): Definition {
  const { source, classes } = unit;
  const rep = resultRepOf(unit, routine);
  const body = new Body(unit, (inner, result) =>
    inner.add(
      rep === 'void' ? 'return;' : `return ${inner.stored(routine, resultTypeOf(source, routine), result).code};`,
    ),
  );
  const parameters = ts.isClassDeclaration(routine.parent) ? [`${classes.repOf(routine.parent)} self`] : [];
  makeBoxes(body, routine.parameters);
  for (const [index, parameter] of routine.parameters.entries()) {
    const held = unit.repOfStorage(parameter, source.typeAt(parameter.name));
    const argument: Operand = { code: `argument${index}`, rep: parameter.initializer ? 'Value' : held };
    parameters.push(`${argument.rep} ${argument.code}`);
    bind(body, parameter, orDefault(body, argument, parameter, held));
  }
  if (ts.isConstructorDeclaration(routine) && !classes.baseOf(classAround(routine))) initialiseOwn(body, routine);
  const last = run(body, routine);
  // The type checker has seen to it that the end of a block is reached only if no value is wanted.
  if (routine.body && !ts.isBlock(routine.body)) body.leave(body, last);
  else if (rep !== 'void') body.add('return {};');
  return { head: `${rep} ${name}(${parameters.join(', ')})`, lines: body.lines };
}

/** Gives the value of a body that is an expression. */
function run(body: Body, routine: Routine): Operand {
  const isMethod = ts.isMethodDeclaration(routine) && ts.isClassDeclaration(routine.parent);
  if (ts.hasRestParameter(routine) && !isMethod) throw new Unsupported(routine, "a rest parameter but a method's");
  const isPlain = !routine.asteriskToken && !(ts.getCombinedModifierFlags(routine) & ts.ModifierFlags.Async);
  if (!routine.body || !isPlain) throw new Unsupported(routine, 'a generator or an async function');
  body.unit.files.add(routine.getSourceFile());
  if (!ts.isBlock(routine.body)) return evaluate(body, routine.body);
  runStatements(body, routine.body.statements);
  return UNDEFINED;
}

function initialiseFields(body: Body, declaration: ts.ClassDeclaration, instance: Operand): void {
  const { unit } = body;
  const rep = unit.classes.repOf(declaration);
  const name = unit.request(unit.identifier(declaration, 'initialise'), () => {
    const inner = new Body(unit, () => undefined);
    for (const member of membersOf(declaration)) {
      if (!ts.isPropertyDeclaration(member) || !member.initializer) continue;
      const field = unit.classes.find(declaration, nameOf(member.name)) ?? member;
      writeOwn(inner, field, { code: 'self', rep }, evaluate(inner, member.initializer));
    }
    return { head: `void ${name}(${rep} self)`, lines: inner.lines };
  });
  body.add(`${name}(${convert(instance, rep)});`);
}
