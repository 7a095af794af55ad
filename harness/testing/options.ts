import type { EngineName } from '../engine.js';
import { InputError, quote } from '../errors.js';
import type { LoadOptions } from '../scenario/load.js';
import { parseTime } from '../scenario/values.js';

const LOAD_OPTIONS = ['seed', 'motes', 'timing', 'board', 'firmware', 'of', 'app', 'settings', 'contikiDir'] as const;

/** Only what a flag of `motewright run` can say again. */
export interface TestOptions extends Pick<LoadOptions, (typeof LOAD_OPTIONS)[number]> {
  readonly engine?: EngineName;
  /** A warning about the firmware fails the test, as a fault does. */
  readonly strict?: boolean;
}

export const TEST_OPTIONS = [...LOAD_OPTIONS, 'engine', 'strict'];

/** A test in JavaScript has no compiler to catch a misspelt key, and a bound that is ignored would always pass. */
export function checkKeys(given: object, known: readonly string[]): void {
  const stray = Object.keys(given).find((key) => !known.includes(key));
  if (stray !== undefined)
    throw new InputError(`there is no option ${quote(stray)}: the options are ${known.join(', ')}`);
}

/** A bare number is refused, since it could be in any unit. */
export const microseconds = (time: string): number => parseTime(String(time));

export const seconds = (timeUs: number): string => (timeUs / 1e6).toFixed(6).replace(/\.?0+$/, '');
