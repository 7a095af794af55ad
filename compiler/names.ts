// What an identifier stands for, and how variables come to be.

import ts from 'typescript';
import { Body } from './body.js';
import { evaluate } from './expressions.js';
import { closureCalling, directFunctionOf } from './functions.js';
import { elementOf } from './elements.js';
import { readMember } from './members.js';
import {
  as,
  boxed,
  constant,
  dynamic,
  isNumber,
  isUndefined,
  unboxed,
  UNDEFINED,
  type Operand,
  type Rep,
} from './operand.js';
import type { Place } from './places.js';
import { bare, nameOf, Unsupported } from './source.js';
import { isLocal, variablesOf, type Variable } from './variables.js';

export function localName({ unit }: Body, variable: Variable): string {
  return unit.identifier(variable, nameOf(variable.name));
}

/** That of the C++ variable, which for a shared one holds its box. */
export function localRep({ unit, source }: Body, variable: Variable): Rep {
  return unit.variables.isShared(variable) ? 'Box*' : unit.repOfStorage(variable, source.typeAt(variable.name));
}

export function placeOfName(body: Body, name: ts.Identifier): Place {
  const { unit, source } = body;
  const declaration = source.declarationOf(name);
  const readOnly = (read: () => Operand): Place => ({
    read,
    write() {
      throw new Unsupported(name, `an assignment to ${name.text}`);
    },
  });
  const ofHeap = (owner: ts.Node, first: (inner: Body) => Operand): Place =>
    readOnly(() => body.evaluate(global(body, owner, first), 'Value'));
  if (!declaration && name.text === 'undefined') return readOnly(() => UNDEFINED);
  if (!declaration) throw new Unsupported(name, name.text);
  if (isLocal(declaration)) return placeOfLocal(body, declaration);
  const imported = source.importNameOf(declaration);
  if (imported !== undefined || source.isStandard(declaration)) {
    const holder = imported === undefined ? 'host::globalObject()' : 'host::imports()';
    const property = dynamic(`propertyOf(${holder}, ${unit.name(imported ?? name.text, name)}, true)`);
    return ofHeap(declaration, () => property);
  }
  const direct = directFunctionOf(source, declaration);
  if (direct) return ofHeap(direct, (inner) => closureCalling(inner, direct));
  if (!ts.isVariableDeclaration(declaration) || declaration.getSourceFile().isDeclarationFile) {
    throw new Unsupported(name, `${name.text} as a value, unless that stays JavaScript`);
  }
  return placeOfGlobal(body, declaration);
}

export function placeOfGlobal(body: Body, declaration: ts.VariableDeclaration): Place {
  const type = body.source.typeAt(declaration.name);
  const { initializer } = declaration;
  const slot = global(body, declaration, (inner) =>
    inner.stored(declaration, type, initializer ? evaluate(inner, initializer) : UNDEFINED),
  );
  return placeInValue(body, declaration, slot);
}

/** Gives the shared ones their boxes, which a closure may take before their declaration has run. */
export function makeBoxes(body: Body, declarations: readonly Variable[]): void {
  for (const variable of declarations.flatMap(variablesOf)) {
    if (!body.unit.variables.isShared(variable) || body.boxed.has(variable)) continue;
    body.boxed.add(variable);
    body.add(`Box* ${localName(body, variable)} = heap().make<Box>();`);
  }
}

export function declare(body: Body, declaration: ts.VariableDeclaration): void {
  const { name, initializer } = declaration;
  const given = initializer && bare(initializer);
  const isParallel = given && ts.isArrayBindingPattern(name) && ts.isArrayLiteralExpression(given);
  if (isParallel && !given.elements.some(ts.isSpreadElement)) {
    const values = given.elements.map((element) => evaluate(body, element));
    return bindElements(body, name, (index) => values[index] ?? UNDEFINED);
  }
  // A number that has no value yet is not read, and undefined would make it seem fractional.
  const unset = isNumber(body.unit.repOf(body.source.typeAt(name))) ? constant(0) : UNDEFINED;
  bind(body, declaration, initializer ? evaluate(body, initializer) : unset);
}

/** Gives a variable its first value, or takes that apart for a pattern. */
export function bind(body: Body, declaration: Variable, value: Operand): void {
  const { name } = declaration;
  if (ts.isArrayBindingPattern(name))
    return bindElements(body, name, (index) => elementOf(body, value, constant(index)));
  if (ts.isObjectBindingPattern(name)) {
    const type = body.source.presentTypeAt(name);
    for (const element of name.elements) {
      const key = element.propertyName ?? element.name;
      bindElement(body, element, readMember(body, { value, type, where: key }, nameOf(key)));
    }
    return;
  }
  makeBoxes(body, [declaration]);
  if (body.unit.variables.isShared(declaration)) return placeOfLocal(body, declaration).write(value);
  const { code, rep } = body.stored(declaration, body.source.typeAt(name), value);
  body.add(`${rep} ${localName(body, declaration)} = ${code};`);
}

export function orDefault(body: Body, value: Operand, { initializer }: Variable, rep?: Rep): Operand {
  if (!initializer) return value;
  return body.choose([
    { when: isUndefined(value), value: () => evaluate(body, initializer) },
    { value: () => (rep ? as(value, rep) : value) },
  ]);
}

function bindElements(body: Body, { elements }: ts.ArrayBindingPattern, valueAt: (index: number) => Operand): void {
  for (const [index, element] of elements.entries()) {
    if (ts.isBindingElement(element)) bindElement(body, element, valueAt(index));
  }
}

function bindElement(body: Body, element: ts.BindingElement, value: Operand): void {
  if (element.dotDotDotToken) throw new Unsupported(element, 'the rest in a pattern');
  bind(body, element, orDefault(body, value, element));
}

function placeOfLocal(body: Body, variable: Variable): Place {
  const name = localName(body, variable);
  if (body.unit.variables.isShared(variable)) return placeInValue(body, variable, `${name}->value`);
  const rep = localRep(body, variable);
  return {
    read: () =>
      body.unit.variables.isReassigned(variable)
        ? body.evaluate(name, rep)
        : { code: name, rep, isInvariant: body.isBeforeLoop(variable) },
    write: (value) => body.add(`${name} = ${body.stored(variable, body.source.typeAt(variable.name), value).code};`),
  };
}

function placeInValue(body: Body, variable: Variable, slot: string): Place {
  const type = body.source.typeAt(variable.name);
  return {
    read() {
      const { code, rep } = unboxed(slot, body.unit.repOfStorage(variable, type));
      const isConstant = !isLocal(variable) && ts.getCombinedNodeFlags(variable) & ts.NodeFlags.Const;
      const invariant = isConstant ? body.invariant(code) : undefined;
      return invariant === undefined ? body.evaluate(code, rep) : { code: invariant, rep, isInvariant: true };
    },
    write: (value) => body.add(`${slot} = ${boxed(body.stored(variable, type, value))};`),
  };
}

/** The code for a value that each heap has once, and works out when it is first used. */
function global({ unit }: Body, owner: ts.Node, first: (body: Body) => Operand): string {
  const number = unit.globals.of(owner);
  const initial = unit.request(`initial${number}`, () => {
    const inner = new Body(unit, () => undefined);
    inner.add(`return ${boxed(first(inner))};`);
    return { head: `NEVER_INLINE Value initial${number}()`, lines: inner.lines };
  });
  return `global(${number}, ${initial})`;
}
