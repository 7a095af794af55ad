// Writes a reflex as a JavaScript function. Its names are `b` (the whole buffer's bytes), `s` (slots), `m`
// (StepHelpers), `address` and `written`.

import { stepAt, StepField, StepKind } from '../reflex-steps.js';
import { Layout, Slot } from '../state.js';

/** The steps that take more than a line. Each `at` is a place in the buffer. */
export interface StepHelpers {
  request(vector: number): void;
  setAlarm(comparator: number, wait: number): void;
  repeatAlarm(comparator: number, after: number, wait: number): void;
  alignAlarm(comparator: number, mask: number, offset: number): void;
  aim(comparator: number, address: number, written: number): boolean;
  swap(streamAt: number, at: number): boolean;
  post(tag: number, supersedes: boolean, within: number, written: number): boolean;
  give(tag: number, comparator: number, byte: number): boolean;
}

/** Returns false, with nothing changed, if the peripheral has to act after all. */
export type Reflex = (b: Uint8Array, s: Int32Array, m: StepHelpers, address: number, written: number) => boolean;

interface Step {
  readonly kind: StepKind;
  readonly mask: number;
  readonly value: number;
  readonly address: number;
  readonly link: number;
}

/** A cell's address is negative. */
const placeOf = (address: number): number => Layout.Memory + ((address << 16) >> 16);
const wordAt = (place: number | string): string => `(b[${place}] | b[${place} + 1] << 8)`;
const failUnless = (condition: string): string => `if (!(${condition})) return false;`;

export function reflexSource(fields: Uint16Array, first: number): string {
  // A jump leaves a labelled statement that ends just before its target.
  const targets = new Set<number>();
  const lines: string[] = [];
  for (let index = first; ; index++) {
    const step = readStep(fields, index);
    if (targets.has(index)) lines.push('}');
    if (step.kind === StepKind.JumpIf || step.kind === StepKind.JumpIfWritten) targets.add(step.link);
    lines.push(statementOf(step));
    if (step.kind === StepKind.End && index >= Math.max(...targets)) break;
  }
  const labels = [...targets].sort((a, b) => b - a).map((target) => `to${target}: {`);
  return `function (b, s, m, address, written) {\n${[...labels, ...lines].join('\n')}\n}`;
}

function readStep(fields: Uint16Array, index: number): Step {
  const at = stepAt(index);
  return {
    kind: fields[at + StepField.KindAndMask] & 0xff,
    mask: fields[at + StepField.KindAndMask] >> 8,
    value: fields[at + StepField.Value],
    address: fields[at + StepField.Address],
    link: fields[at + StepField.Link],
  };
}

function statementOf({ kind, mask, value, address, link }: Step): string {
  const at = placeOf(address);
  const byte = `b[${at}]`;
  const register = `${Layout.Memory} + address`;
  const changedBits = `(${wordAt(register)} ^ written) & ${value}`;
  switch (kind) {
    case StepKind.End:
      return `${value === 0 ? '' : `s[${Slot.ReflexesRun}] |= ${value};`} return true;`;
    case StepKind.Require:
      return failUnless(`(${byte} & ${mask}) === ${value}`);
    case StepKind.RequireUnchanged:
      return failUnless(`(${changedBits}) === 0`);
    case StepKind.RequireWritten:
      return failUnless(`(written >> ${address} & ${mask}) === ${value}`);
    case StepKind.JumpIf:
      return mask === 0 && value === 0 ? `break to${link};` : `if ((${byte} & ${mask}) === ${value}) break to${link};`;
    case StepKind.JumpIfWritten:
      return `if ((written & ${mask}) === ${value}) break to${link};`;
    case StepKind.Set:
      return mask === 0xff ? `${byte} = ${value};` : `${byte} = ${byte} & ${~mask} | ${value};`;
    case StepKind.Copy:
      return mask === 0xff ? `${byte} = written;` : `${byte} = ${byte} & ${~mask} | written & ${mask};`;
    case StepKind.Store:
      return `{ const bits = ${changedBits}; b[${register}] ^= bits; b[${register} + 1] ^= bits >> 8; }`;
    case StepKind.Move:
      return `${byte} = b[${placeOf(link)}];`;
    case StepKind.Request:
      return `if ((${byte} & ${mask}) === ${mask}) m.request(${value});`;
    case StepKind.Withdraw:
      return `s[${Slot.Pending}] &= ${~(1 << value)};`;
    case StepKind.Swap:
      return failUnless(`m.swap(${at}, ${placeOf(link)})`);
    case StepKind.ClearIndexed:
      return `${failUnless(byte)} b[${placeOf(link)} + ${byte}] &= ${~mask};`;
    case StepKind.Post:
      return failUnless(`m.post(${value}, ${mask !== 0}, ${wordAt(at)}, written)`);
    case StepKind.Give:
      return failUnless(`m.give(${value}, ${link}, ${byte})`);
    case StepKind.SetAlarm:
      return `m.setAlarm(${link}, ${wordAt(at)});`;
    case StepKind.RepeatAlarm:
      return `m.repeatAlarm(${link}, ${value}, ${wordAt(at)});`;
    case StepKind.AlignAlarm:
      return `if (${byte} !== 0) m.alignAlarm(${link}, ${byte}, b[${at + 1}]);`;
    case StepKind.Aim:
      return failUnless(`m.aim(${link} + (address - ${address} >> 1), address, written)`);
  }
}
