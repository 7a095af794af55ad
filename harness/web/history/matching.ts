// What users type into a filter or a search.
import { createContext, Script } from 'node:vm';
import { InputError, quote, reasonOf } from '../../errors.js';
import { MOTE_RANGES_HELP, parseMoteRanges } from '../mote-ranges.js';

export function moteMatcher(text: string): (id: number) => boolean {
  const matcher = parseMoteRanges(text);
  if (!matcher) throw new InputError(`${quote(text)} is not a list of motes: ${MOTE_RANGES_HELP}`);
  return matcher;
}

/** Plain text, or a /regular expression/, in any letter case. A leading ! turns it round. */
export function textMatcher(given: string): (text: string) => boolean {
  const isNegated = given.length > 1 && given.startsWith('!');
  const wanted = isNegated ? given.slice(1) : given;
  const source = /^\/(.+)\/$/s.exec(wanted)?.[1] ?? wanted.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  try {
    const pattern = new RegExp(source, 'i');
    return (text) => pattern.test(text) !== isNegated;
  } catch (error) {
    throw new InputError(reasonOf(error));
  }
}

const MATCH_LIMIT_MS = 2000;
const sandbox = createContext();
const callWork = new Script('work()');

/** Nothing else can stop a regular expression that backtracks without end. */
export function withinTime<Result>(work: () => Result): Result {
  try {
    return callWork.runInContext(Object.assign(sandbox, { work }), { timeout: MATCH_LIMIT_MS }) as Result;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new InputError('that pattern takes too long to match: write a simpler one');
  } finally {
    sandbox.work = undefined;
  }
}
