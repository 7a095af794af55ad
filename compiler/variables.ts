import ts from 'typescript';
import { remembering } from './remembering.js';
import { isAssignedTo, visit, type Source } from './source.js';

export type Variable = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

const functionAround = (node: ts.Node): ts.Node | undefined => ts.findAncestor(node.parent, ts.isFunctionLike);
const contains = (outer: ts.Node, inner: ts.Node): boolean => inner.pos >= outer.pos && inner.end <= outer.end;

export function isLocal(declaration: ts.Declaration): declaration is Variable {
  const isVariable =
    ts.isVariableDeclaration(declaration) || ts.isParameter(declaration) || ts.isBindingElement(declaration);
  return isVariable && functionAround(declaration) !== undefined;
}

/** Those that a declaration's name or pattern binds. */
export function variablesOf(declaration: Variable): Variable[] {
  const { name } = declaration;
  if (ts.isIdentifier(name)) return [declaration];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? variablesOf(element) : []));
}

/** How functions use their variables. */
export class Variables {
  constructor(private readonly source: Source) {}

  isReassigned(variable: Variable): boolean {
    return this.usesOf(variable).some(isAssignedTo);
  }

  /** Whether a closure could see it change, and so cannot keep a copy. */
  isShared(variable: Variable): boolean {
    const uses = this.usesOf(variable);
    const owner = functionAround(variable);
    const inClosures = uses.filter((use) => functionAround(use) !== owner);
    if (inClosures.length === 0) return false;
    const whole =
      ts.findAncestor(variable, (node) => !ts.isBindingElement(node) && !ts.isBindingName(node)) ?? variable;
    // Each round of a loop has a variable of its own, which the step to the next leaves as it is.
    const loop = variable.parent.parent;
    const step = ts.isForStatement(loop) ? loop.incrementor : undefined;
    const changes = uses.some((use) => isAssignedTo(use) && !(step && contains(step, use)));
    return changes || inClosures.some((use) => use.pos < whole.end);
  }

  /** What a closure takes from around it. */
  capturedBy(closure: ts.Node): { variables: Variable[]; usesThis: boolean } {
    const variables = new Set<Variable>();
    let usesThis = false;
    visit(closure, (node) => {
      usesThis ||= node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword;
      const declaration = this.variableNamedBy(node);
      if (declaration && !contains(closure, declaration)) variables.add(declaration);
    });
    return { variables: [...variables], usesThis };
  }

  private variableNamedBy(node: ts.Node): Variable | undefined {
    if (!ts.isIdentifier(node)) return undefined;
    const { parent } = node;
    const isProperty = ts.isPropertyAccessExpression(parent) ? parent.name === node : false;
    if (isProperty || (ts.isBindingElement(parent) && parent.propertyName === node)) return undefined;
    if (ts.findAncestor(node, ts.isTypeNode)) return undefined;
    const declaration = this.source.declarationOf(node);
    return declaration && isLocal(declaration) ? declaration : undefined;
  }

  private readonly usesOf = remembering((variable: Variable): ts.Node[] => {
    const uses: ts.Node[] = [];
    const name = variable.name.getText();
    visit(functionAround(variable) ?? variable, (node) => {
      const mayBeIt = ts.isIdentifier(node) && node.text === name && node !== variable.name;
      if (mayBeIt && this.variableNamedBy(node) === variable) uses.push(node);
    });
    return uses;
  });
}
