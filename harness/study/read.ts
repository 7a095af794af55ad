// From a study file to its arms and seeds.
import type * as z from 'zod';
import { quote } from '../errors.js';
import { besideFile, readInputFile } from '../scenario/files.js';
import { type ValuePath, YamlDocument } from '../scenario/yaml/document.js';
import { errorAt, explain, validate } from '../scenario/yaml/validate.js';
import { DEFAULT_MEASURES, type MeasureName } from './measures.js';
import { type Change, changeSchema, MAX_RUNS, type StudyFile, studySchema } from './schema.js';
import { RESERVED_COLUMNS } from './tables.js';

export type Label = string | number;

/** One value from each axis. */
export interface Arm {
  readonly labels: Readonly<Record<string, Label>>;
  readonly changes: readonly Change[];
}

export interface Study {
  readonly file: string;
  /** The scenario as it is written, and the file from which its paths start. */
  readonly scenario: Readonly<Record<string, unknown>>;
  readonly scenarioFile: string;
  readonly arms: readonly Arm[];
  readonly seeds: readonly number[];
  /** An arm is compared with the one that has these labels, and its own on the other axes. */
  readonly baseline: Readonly<Record<string, Label>>;
  readonly confidence: number;
  readonly measures: readonly MeasureName[];
}

interface Level {
  readonly label: Label;
  readonly change: Change;
}

export const describeArm = ({ labels }: Pick<Arm, 'labels'>): string =>
  Object.entries(labels)
    .map(([axis, label]) => `${axis}=${label}`)
    .join(', ');

function parse<Value>(document: YamlDocument, at: ValuePath, schema: z.ZodType<Value>, value: unknown): Value {
  const result = schema.safeParse(value, { error: explain });
  if (result.success) return result.data;
  const { issues } = result.error;
  const misspelt = issues.find(({ code }) => code === 'unrecognized_keys');
  const issue = issues.find(({ path }) => path[0] === 'version') ?? misspelt ?? issues[0];
  const key = issue.code === 'unrecognized_keys' ? [issue.keys[0]] : [];
  throw errorAt(document, [...at, ...issue.path, ...key], issue.message.replace(/^Invalid (input|option): /, ''));
}

/** A list's name says what it changes: a key of a change, a key within one, or else a setting. */
function changeNamed(axis: string, value: unknown): unknown {
  const [, group, key] = /^(medium|topology|settings)\.(.+)$/.exec(axis) ?? [];
  if (group !== undefined) return { [group]: { [key]: value } };
  return Object.hasOwn(changeSchema.shape, axis) ? { [axis]: value } : { settings: { [axis]: value } };
}

export const sameLabel = (a: unknown, b: unknown): boolean => String(a).toLowerCase() === String(b).toLowerCase();

function readAxis(document: YamlDocument, at: ValuePath, axis: string, values: StudyFile['axes'][string]): Level[] {
  if (!/^\p{L}/u.test(axis)) throw errorAt(document, at, "an axis's name must start with a letter");
  if (RESERVED_COLUMNS.includes(axis)) throw errorAt(document, at, 'the results already have a column of this name');
  const levels = Array.isArray(values)
    ? values.map((value, index) => ({
        label: typeof value === 'number' ? value : String(value),
        change: parse(document, [...at, index], changeSchema, changeNamed(axis, value)),
      }))
    : Object.entries(values).map(([label, change]) => ({
        label: String(Number(label)) === label ? Number(label) : label,
        change: parse(document, [...at, label], changeSchema, change ?? {}),
      }));
  if (levels.length === 0) throw errorAt(document, at, 'an axis needs at least one value');
  if (new Set(levels.map(({ label }) => String(label).toLowerCase())).size < levels.length) {
    throw errorAt(document, at, 'a value is given twice');
  }
  return levels;
}

/** By default, the first value of the first axis. */
function readBaseline(document: YamlDocument, given: StudyFile, axes: Map<string, Level[]>): Study['baseline'] {
  const named = given.baseline
    ? Object.entries(given.baseline)
    : [...axes].slice(0, 1).map(([axis, [{ label }]]) => [axis, label] as const);
  const entries = named.map(([axis, wanted]): [string, Label] => {
    const labels = axes.get(axis)?.map(({ label }) => label);
    const label = labels?.find((each) => sameLabel(each, wanted));
    if (label !== undefined) return [axis, label];
    const reason = labels
      ? `${quote(String(wanted))} is not on this axis, whose values are ${labels.join(', ')}`
      : `there is no such axis; the axes are ${[...axes.keys()].join(', ')}`;
    throw errorAt(document, ['baseline', axis], reason);
  });
  return Object.fromEntries(entries);
}

function readScenario(file: string, { scenario }: StudyFile): Pick<Study, 'scenario' | 'scenarioFile'> {
  if (typeof scenario !== 'string') return { scenario: { version: 1, ...scenario }, scenarioFile: file };
  const scenarioFile = besideFile(file, scenario);
  const document = new YamlDocument(scenarioFile, readInputFile(scenarioFile));
  validate(document);
  return { scenario: document.value as Study['scenario'], scenarioFile };
}

export function readStudy(file: string, isQuick: boolean): Study {
  const document = new YamlDocument(file, readInputFile(file));
  const given = parse(document, [], studySchema, document.value);
  if (isQuick && !given.quick) throw errorAt(document, [], '--quick needs a "quick" section, and the study has none');
  if (typeof given.scenario === 'string' && /\.csc$/i.test(given.scenario)) {
    throw errorAt(document, ['scenario'], 'a study needs a YAML scenario, not a .csc file');
  }
  const { seeds: quickSeeds, axes: quickAxes = {}, ...quickChange } = (isQuick && given.quick) || {};

  const axes = new Map<string, Level[]>();
  for (const [axis, values] of Object.entries(given.axes)) {
    axes.set(axis, readAxis(document, ['axes', axis], axis, values));
  }
  for (const [axis, values] of Object.entries(quickAxes)) {
    if (!axes.has(axis)) throw errorAt(document, ['quick', 'axes', axis], 'the study has no such axis');
    axes.set(axis, readAxis(document, ['quick', 'axes', axis], axis, values));
  }

  const givenSeeds = quickSeeds ?? given.seeds;
  const seeds = Array.isArray(givenSeeds) ? givenSeeds : Array.from({ length: givenSeeds }, (_, index) => index + 1);
  if (new Set(seeds).size < seeds.length) {
    throw errorAt(document, quickSeeds ? ['quick', 'seeds'] : ['seeds'], 'a seed is given twice');
  }
  const runs = [...axes.values()].reduce((count, levels) => count * levels.length, seeds.length);
  if (runs > MAX_RUNS) throw errorAt(document, ['axes'], `these make ${runs} runs, and the limit is ${MAX_RUNS}`);

  let arms: Arm[] = [{ labels: {}, changes: [quickChange] }];
  for (const [axis, levels] of axes) {
    arms = arms.flatMap(({ labels, changes }) =>
      levels.map(({ label, change }) => ({ labels: { ...labels, [axis]: label }, changes: [...changes, change] })),
    );
  }
  return {
    file,
    ...readScenario(file, given),
    arms,
    seeds,
    baseline: readBaseline(document, given, axes),
    confidence: given.confidence,
    measures: [...new Set(given.measures ?? DEFAULT_MEASURES)],
  };
}
