// Each wait runs the network, and fails the test if its time runs out.
import { InputError } from '../errors.js';
import { type LinePattern, matchLine } from '../observe/line-delivery.js';
import { type Frame, type FrameFilter, frameTest } from './frames.js';
import type { SerialLine } from './history.js';
import { checkKeys, microseconds, seconds } from './options.js';
import type { Session } from './session.js';

export interface WaitOptions {
  /** Simulated time, such as `90s`. By default, a minute. */
  readonly within?: string;
}

export interface ConditionOptions extends WaitOptions {
  /** How often the condition is tried. By default, each millisecond. */
  readonly every?: string;
}

export interface MatchedLine extends SerialLine {
  /** What matched, and then the pattern's groups. */
  readonly match: readonly string[];
}

const LONGEST_SOURCE_SHOWN = 200;

function deadlineOf(session: Session, options: WaitOptions, otherKeys: readonly string[] = []): [number, string] {
  if (typeof options !== 'object') throw new InputError(`expected options, such as { within: '90s' }`);
  checkKeys(options, ['within', ...otherKeys]);
  const withinUs = microseconds(options.within ?? '1m');
  return [session.after(withinUs), `within ${seconds(withinUs)} s`];
}

function shown(wanted: unknown): string {
  if (wanted instanceof RegExp) return String(wanted);
  if (typeof wanted !== 'function') return JSON.stringify(wanted);
  return wanted.toString().replace(/\s+/g, ' ').slice(0, LONGEST_SOURCE_SHOWN);
}

export function lineTest(pattern: LinePattern, moteId?: number): (line: SerialLine) => string[] | undefined {
  if (typeof pattern !== 'string' && typeof pattern?.exec !== 'function') {
    throw new InputError(`expected text or a regular expression, not ${shown(pattern)}`);
  }
  return (line) => (line.moteId === (moteId ?? line.moteId) ? matchLine(pattern, line.text) : undefined);
}

export function waitForLine(
  session: Session,
  pattern: LinePattern,
  options: WaitOptions,
  moteId?: number,
): MatchedLine {
  const [deadlineUs, within] = deadlineOf(session, options);
  const matchOf = lineTest(pattern, moteId);
  const found = session.waitFor((heard) => {
    const match = 'text' in heard && matchOf(heard);
    return match ? { ...heard, match: [...match] } : undefined;
  }, deadlineUs);
  if (found) return found;
  const earlier = session.history.lines.findLast(matchOf);
  const hint = earlier ? `; the last was at ${seconds(earlier.timeUs)} s, before this wait` : '';
  const who = moteId === undefined ? 'no mote printed a' : `mote ${moteId} printed no`;
  throw session.failure(`${who} line that matches ${shown(pattern)} ${within}${hint}`, moteId);
}

export function waitForFrame(session: Session, filter: FrameFilter, options: WaitOptions): Frame {
  const [deadlineUs, within] = deadlineOf(session, options);
  const isWanted = frameTest(filter);
  const found = session.waitFor((heard) => ('bytes' in heard && isWanted(heard) ? heard : undefined), deadlineUs);
  if (found) return found;
  throw session.failure(`no frame that matches ${shown(filter)} was sent ${within}`);
}

export function waitForCondition(session: Session, condition: () => unknown, options: ConditionOptions): void {
  const [deadlineUs, within] = deadlineOf(session, options, ['every']);
  const everyUs = microseconds(options.every ?? '1ms');
  if (everyUs === 0) throw new InputError('"every" must be 1 µs or more');
  if (typeof condition !== 'function') throw new InputError('expected a function; to run for a time, use runFor');
  for (;;) {
    const result = condition();
    // A promise or an empty array would be true at once, and so let any test pass.
    if (result instanceof Promise) throw new InputError('a condition cannot be async');
    if (Array.isArray(result) ? result.length > 0 : result) return;
    if (session.nowUs >= deadlineUs) throw session.failure(`${shown(condition)} did not come true ${within}`);
    session.skipTo(Math.min(session.nowUs + everyUs, deadlineUs));
  }
}
