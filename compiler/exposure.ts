// What JavaScript can do with an instance of a compiled class: read any public property, and call the methods and set
// the properties that some file with no compiled code does. Each of those must take any number, which costs speed.

import ts from 'typescript';
import { isField, membersOf, type Member } from './classes.js';
import { callDirectly, DYNAMIC_ARGUMENTS, requestDynamic } from './functions.js';
import { readOwn, writeOwn } from './members.js';
import { UNDEFINED, type Operand } from './operand.js';
import { remembering } from './remembering.js';
import { hasModifier, isAssignedTo, nameOf, Unsupported, visit } from './source.js';
import { MAX_ARGUMENTS, type Unit } from './unit.js';

type Role = 'Method' | 'Getter' | 'Setter' | 'Constant';

const callsAndAssignmentsIn = remembering((file: ts.SourceFile): ts.PropertyAccessExpression[] => {
  const found: ts.PropertyAccessExpression[] = [];
  visit(file, (node) => {
    if (!ts.isPropertyAccessExpression(node)) return;
    if (isAssignedTo(node) || (ts.isCallExpression(node.parent) && node.parent.expression === node)) found.push(node);
  });
  return found;
});

/** Returns the runtime's Member for each. */
export function exposeMembers(unit: Unit): string[] {
  const { source, classes, findings } = unit;
  const exposed = new Set<string>();
  const names = new Set<string>();
  for (const owner of findings.classes) {
    for (const declared of classes.lineOf(owner).flatMap(membersOf)) {
      if (hasModifier(declared, ts.ModifierFlags.NonPublicAccessibilityModifier)) continue;
      names.add(nameOf(declared.name));
      const member = classes.find(owner, nameOf(declared.name));
      if (member && !ts.isMethodDeclaration(member)) exposed.add(expose(unit, owner, member, readRoleOf(unit, member)));
    }
  }
  const uses = source.files.filter((file) => !unit.files.has(file)).flatMap(callsAndAssignmentsIn);
  for (const use of uses.filter(({ name }) => names.has(name.text))) {
    const type = source.presentTypeAt(use.expression);
    const isWrite = isAssignedTo(use);
    for (const owner of type.flags & ts.TypeFlags.Any ? [] : classes.implementing(type, use.name.text)) {
      const member = classes.find(owner, use.name.text, isWrite ? 'write' : 'read');
      if (member && (isWrite || ts.isMethodDeclaration(member))) {
        exposed.add(expose(unit, owner, member, isWrite ? 'Setter' : 'Method'));
      }
    }
  }
  return [...exposed];
}

function expose(unit: Unit, owner: ts.ClassDeclaration, member: Member, role: Role): string {
  const name = nameOf(member.name);
  const struct = unit.classes.nameOf(owner);
  if (ts.isMethodDeclaration(member) && (member.parameters.length > MAX_ARGUMENTS || ts.hasRestParameter(member))) {
    throw new Unsupported(member, `more than ${MAX_ARGUMENTS} parameters in a method that JavaScript calls`);
  }
  const code = requestDynamic(unit, `expose${role}_${struct}_${name}`, (body) => {
    const instance: Operand = { code: `static_cast<${struct}*>(callee)`, rep: `${struct}*` };
    if (ts.isMethodDeclaration(member)) return callDirectly(body, member, instance, DYNAMIC_ARGUMENTS);
    if (role !== 'Setter') return readOwn(body, member, instance);
    writeOwn(body, member, instance, DYNAMIC_ARGUMENTS[0]);
    return UNDEFINED;
  });
  return `{${struct}::kKind, Role::${role}, "${name}", ${code}}`;
}

/** JavaScript keeps what it has read of a constant, so an array that can change is none. */
function readRoleOf({ source }: Unit, member: Member): Role {
  const isFixed = isField(member) && hasModifier(member, ts.ModifierFlags.Readonly);
  return isFixed && source.standardNameOf(source.typeAt(member)) !== 'Array' ? 'Constant' : 'Getter';
}
