// The parts of JavaScript's library that native/runtime has. Any other global function is called in V8.

import ts from 'typescript';
import type { Body } from './body.js';
import { argumentsOf } from './calls.js';
import { isView } from './elements.js';
import { numberAt } from './expressions.js';
import { arrayLiteral } from './literals.js';
import type { Receiver } from './members.js';
import { asIndex, asNumber, boxed, convert, pointee, truth, WHOLE } from './operand.js';
import type { Operand, Rep } from './operand.js';
import { Unsupported } from './source.js';
import { VIEWS } from './unit.js';

/** The result, and the least and the most arguments. */
type Method = readonly [Rep | 'same', number, number];
type Methods = Readonly<Record<string, Method | undefined>>;

const LIST_METHODS: Methods = {
  entries: ['Array*', 0, 0],
  includes: ['bool', 1, 1],
  indexOf: [WHOLE, 1, 1],
  findIndex: [WHOLE, 1, 1],
  find: ['Value', 1, 1],
  some: ['bool', 1, 1],
  every: ['bool', 1, 1],
  reduce: ['Value', 2, 2],
};
const ARRAY_MAKERS: Methods = { map: ['Array*', 1, 1], flatMap: ['Array*', 1, 1], filter: ['Array*', 1, 1] };
const ARRAY_METHODS: Methods = {
  push: [WHOLE, 1, 1],
  pop: ['Value', 0, 0],
  shift: ['Value', 0, 0],
  slice: ['same', 0, 2],
  concat: ['same', 1, 1],
  fill: ['same', 1, 1],
  sort: ['same', 1, 1],
};
const VIEW_METHODS: Methods = {
  fill: ['same', 1, 3],
  set: ['void', 1, 2],
  subarray: ['same', 0, 2],
  slice: ['same', 0, 2],
  reverse: ['same', 0, 0],
};
const TABLE_METHODS: Methods = {
  get: ['Value', 1, 1],
  has: ['bool', 1, 1],
  set: ['same', 2, 2],
  add: ['same', 1, 1],
  delete: ['bool', 1, 1],
  clear: ['void', 0, 0],
};

const ROUNDINGS = ['floor', 'ceil', 'round', 'trunc'];

export function callStandardMethod(
  body: Body,
  { value, where }: Receiver,
  name: string,
  given: readonly Operand[],
): Operand {
  const { code, rep } = value;
  const isArray = rep === 'Array*';
  const groups: [string, Methods, boolean][] = [
    ['array', ARRAY_METHODS, isArray],
    ['view', VIEW_METHODS, isView(rep)],
    ['table', TABLE_METHODS, rep === 'Table*'],
    ['list', LIST_METHODS, isArray || isView(rep)],
    ['list', ARRAY_MAKERS, isArray],
  ];
  const [space, methods] = groups.find(([, known, applies]) => applies && Object.hasOwn(known, name)) ?? [];
  const [result, least = 0, most = 0] = methods?.[name] ?? [];
  if (!result || given.length < least || given.length > most) throw new Unsupported(where, `this use of ${name}`);
  const values = [space === 'list' ? boxed(value) : `present(${code})`, ...given.map(boxed)];
  const called = `${space}::${name === 'delete' ? 'remove' : name}(${values.join(', ')})`;
  return result === 'same' ? body.evaluate(`static_cast<${rep}>(${called})`, rep) : body.evaluate(called, result);
}

/** Undefined for any but those that the runtime has. */
export function callStandardFunction(body: Body, node: ts.CallExpression): Operand | undefined {
  const { expression } = node;
  const global = ts.isPropertyAccessExpression(expression) ? expression.expression : expression;
  if (!isStandardGlobal(body, global)) return undefined;
  const [owner, name] = expression.getText().split('.');
  if (owner === 'Math') return callMath(body, name, node);
  if (VIEWS.includes(owner) && name === 'of') return view(body, owner, [arrayLiteral(body, node.arguments)]);
  if (VIEWS.includes(owner) && name === 'from') {
    const [items, mapping] = argumentsOf(body, node);
    const mapped = mapping ? body.evaluate(`list::map(${boxed(items)}, ${boxed(mapping)})`, 'Array*') : items;
    return view(body, owner, [mapped]);
  }
  switch (expression.getText()) {
    case 'Number':
      return numberOfTruth(body, node);
    case 'Number.isNaN':
      return truth(`std::isnan(${convert(numberAt(body, node.arguments[0]), 'double')})`);
    case 'String.fromCharCode':
      return body.evaluate(`fromCharCodes(${boxed(arrayLiteral(body, node.arguments))})`, 'Value');
    default:
      return undefined;
  }
}

export function constructStandard(body: Body, node: ts.NewExpression): Operand | undefined {
  const name = isStandardGlobal(body, node.expression) ? node.expression.getText() : '';
  const count = node.arguments?.length ?? 0;
  if (VIEWS.includes(name)) return view(body, name, argumentsOf(body, node));
  if (name === 'ArrayBuffer')
    return body.evaluate(`host::makeBuffer(${asIndex(argumentsOf(body, node)[0])})`, 'Buffer*');
  if (name === 'Array' && count === 1) {
    const [length] = argumentsOf(body, node);
    const array = arrayLiteral(body, []);
    body.add(`setLength(${array.code}, ${asIndex(length)});`);
    return array;
  }
  if (!['Array', 'Map', 'Set'].includes(name)) return undefined;
  if (name === 'Array' || count > 0) throw new Unsupported(node, `a new ${name} with these arguments`);
  return body.evaluate('table::make()', 'Table*');
}

function isStandardGlobal({ source }: Body, node: ts.Expression): boolean {
  const declaration = ts.isIdentifier(node) ? source.declarationOf(node) : undefined;
  return declaration !== undefined && source.isStandard(declaration);
}

function view(body: Body, name: string, given: readonly Operand[]): Operand {
  const rep: Rep = `${name}*`;
  return body.evaluate(
    `static_cast<${rep}>(constructView(${pointee(rep)}::kKind, ${given.map(boxed).join(', ')}))`,
    rep,
  );
}

function numberOfTruth(body: Body, node: ts.CallExpression): Operand | undefined {
  const isOfTruth = body.unit.repOf(body.source.typeAt(node.arguments[0])) === 'bool';
  return isOfTruth ? asNumber(truth(convert(argumentsOf(body, node)[0], 'bool'))) : undefined;
}

/** Only those whose result no library could round in another way. */
function callMath(body: Body, name: string, node: ts.CallExpression): Operand | undefined {
  const isOnBits = name === 'imul' || name === 'clz32';
  if (!isOnBits && ![...ROUNDINGS, 'sqrt', 'abs', 'min', 'max'].includes(name)) return undefined;
  const given = argumentsOf(body, node).map(asNumber);
  const areWhole = given.every(({ rep }) => rep === WHOLE);
  if (areWhole && ROUNDINGS.includes(name)) return given[0];
  const isFolded = name === 'min' || name === 'max';
  const rep = isOnBits || (isFolded && areWhole) ? WHOLE : 'double';
  const values = given.map((value) => convert(value, rep));
  const code = isFolded ? values.reduce((a, b) => `math::${name}(${a}, ${b})`) : `math::${name}(${values.join(', ')})`;
  return body.evaluate(code, rep);
}
