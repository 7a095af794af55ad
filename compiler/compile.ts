// Compiles a part of the project's TypeScript to C++. docs/compiler.md says why, and what that part may contain.

import ts from 'typescript';
import { Body } from './body.js';
import { exposeMembers } from './exposure.js';
import { placeOfGlobal } from './names.js';
import { boxed } from './operand.js';
import { sourceText } from './output.js';
import { Source, Unsupported, type Modules } from './source.js';
import { Findings, Unit } from './unit.js';
import { Variables } from './variables.js';

export { Unsupported };

export function compile(configFile: string, modules: Modules): string {
  const source = new Source(programOf(configFile), modules);
  const variables = new Variables(source);
  const findings = new Findings();
  for (;;) {
    const before = findings.size;
    const classesBefore = findings.classes.length;
    const unit = new Unit(source, variables, findings);
    const root = requestRoot(unit);
    const members = defineAll(unit);
    if (findings.size === before && unit.doubt) throw unit.doubt;
    if (findings.size === before) return sourceText(unit, root, members);
    // A call that had no target yet has made its result seem to be anything.
    if (findings.classes.length > classesBefore) findings.fractional.clear();
  }
}

function programOf(configFile: string): ts.Program {
  const onUnRecoverableConfigFileDiagnostic = ({ messageText }: ts.Diagnostic): void => {
    throw new Error(ts.flattenDiagnosticMessageText(messageText, '\n'));
  };
  const config = ts.getParsedCommandLineOfConfigFile(
    configFile,
    {},
    { ...ts.sys, onUnRecoverableConfigFileDiagnostic },
  );
  return ts.createProgram(config?.fileNames ?? [], config?.options ?? {});
}

function requestRoot(unit: Unit): string {
  const { root } = unit.source;
  if (!ts.isVariableDeclaration(root)) throw new Unsupported(root, 'a root that is no constant');
  return unit.request('root', () => {
    const body = new Body(unit, () => undefined);
    body.add(`return ${boxed(placeOfGlobal(body, root).read())};`);
    return { head: 'Value root()', lines: body.lines };
  });
}

/** What JavaScript uses may reach more code, and so leave fewer files whose uses count. */
function defineAll(unit: Unit): string[] {
  unit.defineRequested();
  const members = exposeMembers(unit);
  unit.defineRequested();
  return members;
}
