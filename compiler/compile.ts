// Compiles a part of the project's TypeScript to C++. docs/compiler.md says why, and what that part may contain.

import type ts from 'typescript';
import { Body } from './body.js';
import { exposeMembers } from './exposure.js';
import { placeOfGlobal } from './names.js';
import { boxed } from './operand.js';
import { sourceText } from './output.js';
import { Source, type Modules } from './source.js';
import { Findings, Unit } from './unit.js';
import { Variables } from './variables.js';

export function compile(program: ts.Program, modules: Modules): string {
  const source = new Source(program, modules);
  const variables = new Variables(source);
  const findings = new Findings();
  for (;;) {
    const before = findings.size;
    const classesBefore = findings.classes.length;
    const unit = new Unit(source, variables, findings);
    const root = requestRoot(unit);
    unit.defineRequested();
    const members = exposeMembers(unit);
    unit.defineRequested();
    if (findings.size === before && unit.doubt) throw unit.doubt;
    if (findings.size === before) return sourceText(unit, root, members);
    // A call that had no target yet has made its result seem to be anything.
    if (findings.classes.length > classesBefore) findings.fractional.clear();
  }
}

function requestRoot(unit: Unit): string {
  return unit.request('root', () => {
    const body = new Body(unit, () => undefined);
    body.add(`return ${boxed(placeOfGlobal(body, unit.source.root).read())};`);
    return { head: 'Value root()', lines: body.lines };
  });
}
