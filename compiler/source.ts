// What the type checker knows of the project.

import path from 'node:path';
import ts from 'typescript';
import { remembering } from './remembering.js';

/** Says what the compiler cannot do, and where. */
export class Unsupported extends Error {
  constructor(node: ts.Node, what: string) {
    const file = node.getSourceFile();
    const { line } = file.getLineAndCharacterOfPosition(node.getStart());
    super(`${path.relative('', file.fileName)}:${line + 1}: compiled code cannot have ${what}`);
  }
}

export const kindOf = (node: ts.Node): string => `this ${ts.SyntaxKind[node.kind]}`;

export interface Modules {
  /** It exports one constant, from which all that is compiled is reached. */
  readonly root: string;
  /** It exports all that compiled code uses and that stays JavaScript. */
  readonly imports: string;
}

export class Source {
  readonly checker: ts.TypeChecker;
  readonly files: readonly ts.SourceFile[];
  readonly root: ts.VariableDeclaration;
  private readonly imports = new Map<ts.Declaration, string>();

  constructor(
    private readonly program: ts.Program,
    modules: Modules,
  ) {
    this.checker = program.getTypeChecker();
    this.files = program.getSourceFiles().filter((file) => !file.isDeclarationFile);
    const roots = this.exportsOf(modules.root).flatMap(([, each]) => (ts.isVariableDeclaration(each) ? each : []));
    if (roots.length !== 1) throw new Error(`${modules.root} must export one constant`);
    this.root = roots[0];
    for (const [name, declaration] of this.exportsOf(modules.imports)) this.imports.set(declaration, name);
  }

  readonly typeAt = remembering((node: ts.Node): ts.Type => this.checker.getTypeAtLocation(node));

  /** Without undefined. */
  presentTypeAt(node: ts.Node): ts.Type {
    return this.checker.getNonNullableType(this.typeAt(node));
  }

  /** Undefined for `undefined` itself, `globalThis` and `arguments`. */
  readonly declarationOf = remembering((name: ts.Node): ts.Declaration | undefined => {
    const { checker } = this;
    const symbol = ts.isShorthandPropertyAssignment(name.parent)
      ? checker.getShorthandAssignmentValueSymbol(name.parent)
      : checker.getSymbolAtLocation(name);
    return symbol && this.resolve(symbol);
  });

  importNameOf(declaration: ts.Declaration): string | undefined {
    return this.imports.get(declaration);
  }

  isStandard(declaration: ts.Declaration): boolean {
    return this.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
  }

  /** Such as "Map". */
  standardNameOf({ symbol }: ts.Type): string | undefined {
    const declaration = (symbol as ts.Symbol | undefined)?.declarations?.[0];
    return declaration && this.isStandard(declaration) ? symbol.name : undefined;
  }

  /** The class itself, if it is compiled. */
  asCompiledClass(declaration: ts.Node | undefined): ts.ClassDeclaration | undefined {
    if (!declaration || !ts.isClassDeclaration(declaration) || this.imports.has(declaration)) return undefined;
    return declaration.getSourceFile().isDeclarationFile ? undefined : declaration;
  }

  /** A compiled method takes its rest parameter as an array. */
  restIndexOf(method: ts.Node | undefined): number | undefined {
    if (!method || !ts.isMethodDeclaration(method) || !this.asCompiledClass(method.parent)) return undefined;
    return ts.hasRestParameter(method) ? method.parameters.length - 1 : undefined;
  }

  private resolve(symbol: ts.Symbol): ts.Declaration | undefined {
    return (symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol).valueDeclaration;
  }

  private exportsOf(fileName: string): [string, ts.Declaration][] {
    const file = this.program.getSourceFile(fileName);
    const module = file && this.checker.getSymbolAtLocation(file);
    if (!module) throw new Error(`${fileName} is not one of the project's modules`);
    return this.checker.getExportsOfModule(module).flatMap((symbol): [string, ts.Declaration][] => {
      const declaration = this.resolve(symbol);
      return declaration ? [[symbol.name, declaration]] : [];
    });
  }
}

export function hasModifier(declaration: ts.Declaration, flag: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(declaration) & flag) !== 0;
}

export function nameOf(name: ts.Node): string {
  if (!ts.isIdentifier(name)) throw new Unsupported(name, 'a name that is quoted or computed');
  return name.text;
}

function isWrapper(
  node: ts.Node,
): node is ts.ParenthesizedExpression | ts.AsExpression | ts.SatisfiesExpression | ts.NonNullExpression {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  );
}

/** Without the brackets and assertions around it. */
export function bare(node: ts.Expression): ts.Expression {
  return isWrapper(node) ? bare(node.expression) : node;
}

export function isAssignment({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isStep(node: ts.Node): node is ts.PrefixUnaryExpression | ts.PostfixUnaryExpression {
  if (ts.isPostfixUnaryExpression(node)) return true;
  return (
    ts.isPrefixUnaryExpression(node) &&
    (node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken)
  );
}

export function isAssignedTo(node: ts.Node): boolean {
  const { parent } = node;
  if (isWrapper(parent)) return isAssignedTo(parent);
  return isStep(parent) || (ts.isBinaryExpression(parent) && parent.left === node && isAssignment(parent));
}

export function visit(node: ts.Node, action: (node: ts.Node) => void): void {
  action(node);
  ts.forEachChild(node, (child) => visit(child, action));
}
