// Puts a pass's functions together with its structs and tables.

import type ts from 'typescript';
import { fieldName } from './classes.js';
import { isPointer } from './operand.js';
import type { Definition, Unit } from './unit.js';

export function sourceText(unit: Unit, root: string, members: readonly string[]): string {
  const { classes, definitions } = unit;
  const ordered = orderClasses(unit);
  const names = ordered.map((each) => classes.nameOf(each));
  return [
    '// Compiled from TypeScript by compiler/. Change that, and not this.',
    '#include "../runtime/runtime.h"',
    'namespace runtime {',
    'namespace {',
    ...names.map((name) => `struct ${name};`),
    ...ordered.flatMap((each) => structOf(unit, each, ordered)),
    ...[...unit.texts].map(
      ([content, number]) => `constexpr String text${number} = constantString(${quote(content)});`,
    ),
    ...[...unit.shapes].map(
      ([list, number]) => `constexpr Shape shape${number}(std::initializer_list<Name>{${list}});`,
    ),
    ...definitions.map(({ head }) => `${head};`),
    ...[...ordered.map((each) => markerOf(unit, each)), ...definitions].flatMap(functionOf),
    ...table(
      'const char* const',
      'kNames',
      [...unit.names.keys()].map((name) => `"${name}"`),
    ),
    ...table(
      'const MarkFields',
      'kMarkers',
      names.map((name) => `mark${name}`),
    ),
    ...table('const Member', 'kMembers', members),
    '}',
    `const Program kProgram = {kNames, kMarkers, kMembers, ${unit.globals.size}, ${root}};`,
    '}',
    '',
  ].join('\n');
}

/** Each comes just before its subclasses, so that its kinds make one range. */
function orderClasses({ classes }: Unit): ts.ClassDeclaration[] {
  // Each may mention more, which the loop then reaches.
  for (const each of classes.mentioned) {
    for (const base of classes.lineOf(each)) classes.nameOf(base);
    for (const field of classes.fieldsOf(each)) classes.repOfField(field);
  }
  const below = (base: ts.ClassDeclaration | undefined): ts.ClassDeclaration[] =>
    [...classes.mentioned].filter((each) => classes.baseOf(each) === base).flatMap((each) => [each, ...below(each)]);
  return below(undefined);
}

function structOf(
  { classes }: Unit,
  declaration: ts.ClassDeclaration,
  ordered: readonly ts.ClassDeclaration[],
): string[] {
  const name = classes.nameOf(declaration);
  const base = classes.baseOf(declaration);
  const last = ordered.findLastIndex((each) => classes.lineOf(each).includes(declaration));
  const fields = classes
    .fieldsOf(declaration)
    .map((field) => ({ name: fieldName(field), rep: classes.repOfField(field) }));
  const byAlignment = [...fields.filter(({ rep }) => rep === 'bool'), ...fields.filter(({ rep }) => rep !== 'bool')];
  return [
    `struct ${name} : ${base ? classes.nameOf(base) : 'Object'} {`,
    `  static constexpr Kind kKind = kind::kFirstClass + ${ordered.indexOf(declaration)};`,
    `  static constexpr Kind kLastKind = kind::kFirstClass + ${last};`,
    ...byAlignment.map((field) => `  ${field.rep} ${field.name};`),
    '};',
  ];
}

function markerOf({ classes }: Unit, declaration: ts.ClassDeclaration): Definition {
  const name = classes.nameOf(declaration);
  const references = classes
    .lineOf(declaration)
    .flatMap((each) => classes.fieldsOf(each))
    .filter((field) => classes.repOfField(field) === 'Value' || isPointer(classes.repOfField(field)));
  return {
    head: `void mark${name}(Heap& heap, Object* object)`,
    lines: references.map((field) => `heap.mark(Value(static_cast<${name}*>(object)->${fieldName(field)}));`),
  };
}

function functionOf({ head, lines }: Definition): string[] {
  return [`${head} {`, ...lines.map((line) => `  ${line}`), '}'];
}

function table(type: string, name: string, items: readonly string[]): string[] {
  // One more, since C++ has no array of none.
  return [
    `${type} ${name}Items[] = {`,
    ...items.map((item) => `  ${item},`),
    '  {}};',
    `constexpr List<${type}> ${name} = {${name}Items, ${items.length}, 0};`,
  ];
}

function quote(content: string): string {
  const escape = (unit: string): string => `\\x${unit.charCodeAt(0).toString(16)}" u"`;
  return `{u"${content.replace(/[^ !#->@-[\]-~]/g, escape)}", ${content.length}}`;
}
