// value.name, where the value may be an instance of one of several classes, a record, or one of JavaScript's objects.

import ts from 'typescript';
import type { Body, Branch } from './body.js';
import { classAround, fieldName, isField, type Member } from './classes.js';
import { isList, isView, lengthOf } from './elements.js';
import { evaluateLink, leaveChainIf } from './expressions.js';
import { callDirectly, callDynamically } from './functions.js';
import { boxed, dynamic, isUndefined, truth, UNDEFINED, WHOLE, type Operand } from './operand.js';
import { hasModifier, Unsupported } from './source.js';

export interface Receiver {
  readonly value: Operand;
  readonly type: ts.Type;
  readonly where: ts.Node;
}

export function receiverOf(body: Body, node: ts.PropertyAccessExpression): Receiver {
  return { value: evaluateLink(body, node), type: body.source.presentTypeAt(node.expression), where: node };
}

export function readMember(body: Body, receiver: Receiver, name: string): Operand {
  const standard = readStandard(body, receiver, name);
  if (standard) return standard;
  return dispatch(body, receiver, name, 'read', (member, instance) => {
    if (!member) return readOther(body, receiver, name);
    if (!ts.isMethodDeclaration(member)) return readOwn(body, member, instance);
    if (body.unit.classes.of(receiver.type)) throw new Unsupported(receiver.where, 'a method that is not called');
    // A class may fit an interface by chance, and never be passed as one.
    return body.evaluate('throwTypeError("compiled code cannot take a method from its object")', 'void');
  });
}

export function writeMember(body: Body, receiver: Receiver, name: string, value: Operand): void {
  const { code, rep } = receiver.value;
  if (rep === 'Array*' && name === 'length')
    return body.add(`setLength(present(${code}), toIndex(${boxed(value)}.number()));`);
  dispatch(body, receiver, name, 'write', (member, instance) => {
    if (member) writeOwn(body, member, instance, value);
    else body.add(`setProperty(${boxed(receiver.value)}, ${body.unit.name(name, receiver.where)}, ${boxed(value)});`);
    return UNDEFINED;
  });
}

/** The arguments are worked out once the function is known to be there. */
export function callMember(
  body: Body,
  receiver: Receiver,
  name: string,
  isOptional: boolean,
  given: () => Operand[],
): Operand {
  const { source } = body;
  const { where } = receiver;
  const isMethod = (member?: Member): member is ts.MethodDeclaration => !!member && ts.isMethodDeclaration(member);
  const callee = dispatch(body, receiver, name, 'read', (member, instance) => {
    if (isMethod(member)) return truth('true');
    return member ? readOwn(body, member, instance) : readOther(body, receiver, name);
  });
  if (isOptional) leaveChainIf(body, isUndefined(callee));
  const values = given();
  return dispatch(body, receiver, name, 'read', (member, instance) => {
    if (!isMethod(member)) return callDynamically(body, callee, values, where, member ? undefined : receiver.value);
    if (source.restIndexOf(member) !== source.restIndexOf(source.declarationOf(where))) {
      throw new Unsupported(where, "a call of a method with a rest parameter, but through its class's type");
    }
    return callDirectly(body, member, instance, values);
  });
}

export function readOwn(body: Body, member: Member, instance: Operand): Operand {
  if (!isField(member)) return callDirectly(body, member, instance, []);
  return body.evaluate(`${instance.code}->${fieldName(member)}`, body.unit.classes.repOfField(member));
}

export function writeOwn(body: Body, member: Member, instance: Operand, value: Operand): void {
  if (!isField(member)) return void callDirectly(body, member, instance, [value]);
  body.add(`${instance.code}->${fieldName(member)} = ${body.stored(member, body.source.typeAt(member), value).code};`);
}

/** Has a branch for each member that the name may stand for, and one with none for any other object. */
function dispatch(
  body: Body,
  { value, type, where }: Receiver,
  name: string,
  access: 'read' | 'write',
  use: (member: Member | undefined, instance: Operand) => Operand,
): Operand {
  const { classes } = body.unit;
  if (body.unit.mayBeBuiltIn(type)) throw new Unsupported(where, `the property ${name} of this type`);
  const declared = classes.of(type);
  const candidates = classes.implementing(type, name);
  if (declared && candidates.length === 0) {
    body.unit.doubt = new Unsupported(
      where,
      `a ${declared.name?.text} that only JavaScript makes, unless that is uncompiled`,
    );
  }
  const byMember = new Map<Member | undefined, ts.ClassDeclaration[]>();
  for (const candidate of declared && candidates.length === 0 ? [declared] : candidates) {
    const member = classes.find(candidate, name, access);
    if (member || declared) byMember.set(member, [...(byMember.get(member) ?? []), candidate]);
  }
  const object = declared ? present(body, value, declared) : dynamic(boxed(value));
  const kind = declared ? `${object.code}->kind` : `${object.code}.kind()`;
  const branches = [...byMember].map(([member, owners]): Branch => {
    const rep = member ? classes.repOf(classAround(member)) : object.rep;
    const code = `static_cast<${rep}>(${object.code}${declared ? '' : '.object()'})`;
    return {
      when: owners.map((owner) => `${kind} == ${classes.nameOf(owner)}::kKind`).join(' || '),
      value: () => use(member, rep === object.rep ? object : { code, rep }),
    };
  });
  return body.choose(declared ? branches : [...branches, { value: () => use(undefined, object) }]);
}

function present({ unit }: Body, value: Operand, declared: ts.ClassDeclaration): Operand {
  if (value.code === 'self') return value;
  const rep = unit.classes.repOf(declared);
  const code =
    value.rep === rep ? `present(${value.code})` : `expect<${unit.classes.nameOf(declared)}>(${boxed(value)})`;
  return { code, rep };
}

function readOther(body: Body, { value, type, where }: Receiver, name: string): Operand {
  const declarations = type.getProperty(name)?.declarations ?? [];
  const isConstant = declarations.length > 0 && declarations.every(neverChanges);
  const found = body.evaluate(`propertyOf(${boxed(value)}, ${body.unit.name(name, where)}, ${isConstant})`, 'Value');
  const symbol = type.getProperty(name);
  const rep = symbol && body.unit.repOf(body.source.checker.getTypeOfSymbol(symbol));
  return rep === 'double' || rep === 'bool'
    ? { code: rep === 'bool' ? `isTruthy(${found.code})` : `${found.code}.number()`, rep }
    : found;
}

function neverChanges(declaration: ts.Declaration): boolean {
  if (ts.isMethodSignature(declaration) || ts.isMethodDeclaration(declaration)) return true;
  return hasModifier(declaration, ts.ModifierFlags.Readonly);
}

function readStandard(body: Body, { value, type }: Receiver, name: string): Operand | undefined {
  const { code, rep } = value;
  const declared = body.unit.repOf(type);
  const isArrayLike = isList(declared) || body.source.standardNameOf(type) === 'ArrayLike';
  if (isArrayLike && name === 'length') return lengthOf(body, value);
  if (rep === 'Table*' && name === 'size') return body.evaluate(`present(${code})->entries.size()`, WHOLE);
  if (isView(rep) && name === 'buffer') return body.evaluate(`present(${code})->buffer`, 'Buffer*');
  if (rep === 'Buffer*' && name === 'byteLength') return body.evaluate(`present(${code})->byteLength`, WHOLE);
  return undefined;
}
