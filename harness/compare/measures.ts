// What is compared, and by how much it may grow worse. docs/testing.md defines each measure.
import { InputError, quote } from '../errors.js';

/** A change is allowed up to the larger of the two. */
export interface Threshold {
  /** Of the old value. */
  readonly percent?: number;
  /** In the measure's unit. */
  readonly amount?: number;
}

export interface Measure {
  readonly title: string;
  readonly unit: string;
  /** A size is the same on every seed. A mishap is a count that should be 0. */
  readonly nature?: 'size' | 'mishap';
  readonly isHigherBetter?: boolean;
  readonly threshold: Threshold;
}

const NONE = { amount: 0 };

const DEFINITIONS = {
  flash: { title: 'flash', unit: 'B', nature: 'size', threshold: { percent: 5, amount: 256 } },
  ram: { title: 'RAM', unit: 'B', nature: 'size', threshold: { percent: 5, amount: 64 } },
  stack: { title: 'peak stack', unit: 'B', threshold: { percent: 10, amount: 32 } },
  'stack-free': { title: 'stack left free', unit: 'B', isHigherBetter: true, threshold: { percent: 25 } },
  'duty-cycle': { title: 'radio duty cycle', unit: '%', threshold: { percent: 5 } },
  'duty-cycle-max': { title: 'highest radio duty cycle', unit: '%', threshold: { percent: 10 } },
  cpu: { title: 'CPU time', unit: '%', threshold: { percent: 10, amount: 0.01 } },
  energy: { title: 'energy', unit: 'mJ/min', threshold: { percent: 5 } },
  frames: { title: 'frames sent', unit: '/min', threshold: { percent: 10 } },
  delivery: { title: 'delivery', unit: '%', isHigherBetter: true, threshold: { amount: 2 } },
  delivered: { title: 'packets delivered', unit: '/min', isHigherBetter: true, threshold: { percent: 10 } },
  resets: { title: 'resets', unit: '', nature: 'mishap', threshold: NONE },
  warnings: { title: 'warnings', unit: '', nature: 'mishap', threshold: NONE },
  faults: { title: 'faults', unit: '', nature: 'mishap', threshold: NONE },
  script: { title: 'script failures', unit: '', nature: 'mishap', threshold: NONE },
} as const satisfies Record<string, Measure>;

export type MeasureName = keyof typeof DEFINITIONS;
export const MEASURES: Readonly<Record<MeasureName, Measure>> = DEFINITIONS;
export const MEASURE_NAMES = Object.keys(MEASURES) as MeasureName[];

/** What a run cannot tell is absent. */
export type Figures = Partial<Record<MeasureName, number>>;

/** Null turns a measure's check off. */
export type Thresholds = Partial<Record<MeasureName, Threshold | null>>;

/** From NAME=10%, NAME=512 or NAME=off. */
export function parseThreshold(text: string): Thresholds {
  const place = { file: '--threshold' };
  const [, given, amount, percent] = /^\s*([\w-]+)\s*=\s*(?:(\d+(?:\.\d+)?|\.\d+)\s*(%)?|off)\s*$/i.exec(text) ?? [];
  if (given === undefined) {
    throw new InputError(
      `expected NAME=LIMIT, such as duty-cycle=10%, flash=512 or cpu=off, not ${quote(text)}`,
      place,
    );
  }
  const name = MEASURE_NAMES.find((known) => known === given.toLowerCase().replaceAll('_', '-'));
  if (!name) throw new InputError(`there is no measure ${quote(given)}: they are ${MEASURE_NAMES.join(', ')}`, place);
  return { [name]: amount === undefined ? null : { [percent ? 'percent' : 'amount']: Number(amount) } };
}
