import { unwind, type StackFrame } from '../../emulator/debug/unwind.js';
import { hex } from '../../emulator/diagnostics.js';
import type { Firmware, Mote } from '../../emulator/mote.js';
import { printable } from '../log.js';
import { sourceMapOf } from './source-maps.js';

/** One function of a backtrace. What the image does not tell is absent. */
export interface BacktraceFrame {
  /** Of the instruction; in a caller, of the call. */
  readonly address: number;
  readonly functionName?: string;
  /** As the compiler recorded it. */
  readonly file?: string;
  readonly line?: number;
  /** The compiler put its code into the function of the next frame. */
  readonly inlined?: true;
  /** The frame before this one is an interrupt handler's. */
  readonly interrupted?: true;
  /** How many frames are left out after this one, as in a deep recursion. */
  readonly omitted?: number;
}

/** Something that firmware did wrong. */
export interface Diagnosis {
  readonly timeUs: number;
  readonly moteId: number;
  /** The address of the instruction. */
  readonly address: number;
  /** Absent where the image has no symbol for the address. */
  readonly functionName: string | undefined;
  readonly message: string;
  /** The instruction's own function first. */
  readonly backtrace?: readonly BacktraceFrame[];
}

/** A mote that is still at the instruction in question. */
export interface Suspect {
  readonly id: number;
  readonly mote: Mote;
  readonly firmware: Firmware;
}

/** Of a longer backtrace, so many frames are kept at each end. */
const KEPT_FRAMES = 16;

export function diagnose({ id, mote }: Suspect, timeUs: number, address: number, message: string): Diagnosis {
  const backtrace = backtraceOf(mote, address);
  return { timeUs, moteId: id, address, functionName: backtrace[0].functionName, message, backtrace };
}

function backtraceOf(mote: Mote, address: number): BacktraceFrame[] {
  const map = sourceMapOf(mote.firmware.image);
  return shorten(unwind(mote, address)).flatMap((frame) =>
    map.placesAt(frame.address).map(({ functionName, source }, index, { length }) => ({
      address: frame.address,
      ...(functionName !== undefined && { functionName }),
      ...(source && { file: source.file.path, line: source.line }),
      ...(index < length - 1 && { inlined: true as const }),
      ...(index === 0 && frame.isInterrupted && { interrupted: true as const }),
      ...(index === length - 1 && frame.omitted > 0 && { omitted: frame.omitted }),
    })),
  );
}

function shorten(frames: readonly StackFrame[]): (StackFrame & { omitted: number })[] {
  const folded: (StackFrame & { omitted: number })[] = [];
  for (const frame of frames) {
    const last = folded.at(-1);
    if (last?.address === frame.address && folded.length > 1) last.omitted++;
    else folded.push({ ...frame, omitted: 0 });
  }
  const middle = folded.splice(KEPT_FRAMES, Math.max(0, folded.length - 2 * KEPT_FRAMES));
  for (const { omitted } of middle) folded[KEPT_FRAMES - 1].omitted += 1 + omitted;
  return folded;
}

/** One line: the mote, the time, the place and the cause. */
export function describeDiagnosis({ moteId, timeUs, address, functionName, message }: Diagnosis): string {
  const inFunction = functionName === undefined ? '' : ` in ${functionName}`;
  return `mote ${moteId} at ${timeUs / 1e6} s, address ${hex(address)}${inFunction}: ${message}`;
}

/** A line for each frame, or none if they would add nothing to `describeDiagnosis`. */
export function describeBacktrace({ backtrace = [] }: Diagnosis): string[] {
  if (backtrace.length === 1 && backtrace[0].file === undefined) return [];
  return backtrace.flatMap(({ address, functionName, file, line, inlined, interrupted, omitted }) => {
    const place = [file === undefined ? [] : `${file}:${line}`, inlined ? 'inlined' : hex(address)].flat().join(', ');
    return [
      ...(interrupted ? ['  -- interrupt --'] : []),
      functionName === undefined ? `  at ${place}` : `  at ${functionName} (${place})`,
      ...(omitted ? [`  ... ${omitted} more ${omitted === 1 ? 'frame' : 'frames'}`] : []),
    ];
  });
}

/** With the backtrace on further lines, and the image's own text made safe for a terminal. */
export function describeInFull(diagnosis: Diagnosis): string {
  return [describeDiagnosis(diagnosis), ...describeBacktrace(diagnosis)].map(printable).join('\n');
}
