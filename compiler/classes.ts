import ts from 'typescript';
import type { Rep } from './operand.js';
import { remembering } from './remembering.js';
import { hasModifier, nameOf, Unsupported } from './source.js';
import type { Unit } from './unit.js';

export type Field = ts.PropertyDeclaration | ts.ParameterDeclaration;
export type Member = Field | ts.MethodDeclaration | ts.AccessorDeclaration;

export const isField = (member: Member): member is Field => ts.isPropertyDeclaration(member) || ts.isParameter(member);
export const fieldName = (field: Field): string => `${nameOf(field.name)}_`;

export function constructorOf({ members }: ts.ClassDeclaration): ts.ConstructorDeclaration | undefined {
  return members.find(ts.isConstructorDeclaration);
}

export function classAround(node: ts.Node): ts.ClassDeclaration {
  const found = ts.findAncestor(node, ts.isClassDeclaration);
  if (!found) throw new Unsupported(node, '"this" outside a class');
  return found;
}

/** Those that the class itself declares. */
export const membersOf = remembering((declaration: ts.ClassDeclaration): Member[] => {
  const constructor = constructorOf(declaration);
  const promoted = constructor?.parameters.filter((each) => ts.isParameterPropertyDeclaration(each, constructor)) ?? [];
  const own = declaration.members.filter(
    (member) => ts.isPropertyDeclaration(member) || ts.isMethodDeclaration(member) || ts.isAccessor(member),
  );
  const shared = own.find((member) => hasModifier(member, ts.ModifierFlags.Static));
  if (shared) throw new Unsupported(shared, 'a static member');
  return [...promoted, ...own];
});

/** The compiled classes, each of which becomes a struct. */
export class Classes {
  /** All that the C++ names. */
  readonly mentioned = new Set<ts.ClassDeclaration>();

  constructor(private readonly unit: Unit) {}

  of(type: ts.Type): ts.ClassDeclaration | undefined {
    const { checker } = this.unit.source;
    const symbol = (checker.getBaseConstraintOfType(type) ?? type).getSymbol();
    return this.unit.source.asCompiledClass(symbol?.valueDeclaration);
  }

  nameOf(declaration: ts.ClassDeclaration): string {
    this.mentioned.add(declaration);
    return this.unit.identifier(declaration, declaration.name?.text ?? 'Class');
  }

  repOf(declaration: ts.ClassDeclaration): Rep {
    return `${this.nameOf(declaration)}*`;
  }

  baseOf({ heritageClauses }: ts.ClassDeclaration): ts.ClassDeclaration | undefined {
    const { source } = this.unit;
    const named = heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0].expression;
    const base = named && source.asCompiledClass(source.declarationOf(named));
    if (named && !base) throw new Unsupported(named, 'a class whose base is not compiled');
    return base;
  }

  /** The class, then its base, and so on. */
  lineOf(declaration: ts.ClassDeclaration | undefined): ts.ClassDeclaration[] {
    return declaration ? [declaration, ...this.lineOf(this.baseOf(declaration))] : [];
  }

  /** What an instance has under this name. A field is its first declaration, and a method its last. */
  find(declaration: ts.ClassDeclaration, name: string, access: 'read' | 'write' = 'read'): Member | undefined {
    const isOtherAccessor = access === 'read' ? ts.isSetAccessor : ts.isGetAccessor;
    const all = this.lineOf(declaration)
      .flatMap(membersOf)
      .filter((member) => nameOf(member.name) === name && !isOtherAccessor(member));
    return all.findLast(isField) ?? all.find((member) => !isField(member) && member.body);
  }

  /** Those that it adds to its base's. */
  fieldsOf(declaration: ts.ClassDeclaration): Field[] {
    return membersOf(declaration)
      .filter(isField)
      .filter((field) => this.find(declaration, nameOf(field.name)) === field);
  }

  repOfField(field: Field): Rep {
    return this.unit.repOfStorage(field, this.unit.source.typeAt(field));
  }

  /** The classes whose instances a value of this type may be, as far as they have a member of this name. */
  implementing(type: ts.Type, name: string): ts.ClassDeclaration[] {
    const { source, findings } = this.unit;
    const base = this.of(type);
    if (base) return [...(findings.instantiated.get(base) ?? [])];
    return findings.classes.filter((each) => {
      const own = source.typeAt(each);
      return own.getProperty(name) && source.checker.isTypeAssignableTo(own, type);
    });
  }

  instantiate(declaration: ts.ClassDeclaration): void {
    const { classes, instantiated } = this.unit.findings;
    if (classes.includes(declaration)) return;
    classes.push(declaration);
    for (const base of this.lineOf(declaration))
      instantiated.set(base, [...(instantiated.get(base) ?? []), declaration]);
  }
}
