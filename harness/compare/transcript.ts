// What motes print, apart from when they print it: nearly any edit moves the times.
import { createHash, type Hash } from 'node:crypto';
import type { NetworkObserver } from '../network/observer.js';
import { MIB } from '../scenario/limits.js';

export type Line = readonly [timeUs: number, moteId: number, text: string];

export interface Transcript {
  /** Of all that each mote printed. */
  readonly digest: string;
  /** The first lines, in order of time; none unless they were asked for. */
  readonly lines: readonly Line[];
  readonly isWhole: boolean;
}

const MAX_KEPT_BYTES = 2 * MIB;
const BYTES_PER_LINE = 32;

export class Transcriber implements NetworkObserver {
  private readonly hashes = new Map<number, Hash>();
  private readonly lines: Line[] = [];
  private room: number;

  constructor(keepsLines: boolean) {
    this.room = keepsLines ? MAX_KEPT_BYTES : 0;
  }

  serialLine(timeUs: number, moteId: number, text: string): void {
    this.hashes.set(moteId, (this.hashes.get(moteId) ?? createHash('sha256')).update(`${text}\n`));
    this.room -= BYTES_PER_LINE + text.length;
    if (this.room >= 0) this.lines.push([timeUs, moteId, text]);
  }

  finish(): Transcript {
    const byMote = [...this.hashes].sort(([a], [b]) => a - b).map(([id, hash]) => `${id} ${hash.digest('hex')}\n`);
    const digest = createHash('sha256').update(byMote.join('')).digest('hex').slice(0, 16);
    return { digest, lines: this.lines, isWhole: this.room >= 0 };
  }
}

export interface LineDifference {
  readonly moteId: number;
  /** Among the lines of that mote, from 1. */
  readonly lineNumber: number;
  /** Null where the mote printed no more. */
  readonly old: { readonly timeUs: number; readonly text: string } | null;
  readonly new: LineDifference['old'];
}

function byMote({ lines }: Transcript): Map<number, Line[]> {
  const motes = new Map<number, Line[]>();
  for (const line of lines) {
    if (!motes.has(line[1])) motes.set(line[1], []);
    motes.get(line[1])!.push(line);
  }
  return motes;
}

/** The earliest line at which one mote's outputs part, among the lines that were kept. */
export function firstDifference(before: Transcript, after: Transcript): LineDifference | undefined {
  const [oldLines, newLines] = [byMote(before), byMote(after)];
  const shown = (line: Line | undefined): LineDifference['old'] => (line ? { timeUs: line[0], text: line[2] } : null);
  const differences = [...new Set([...oldLines.keys(), ...newLines.keys()])].flatMap((moteId) => {
    const [a = [], b = []] = [oldLines.get(moteId), newLines.get(moteId)];
    let index = 0;
    while (index < a.length && a[index][2] === b.at(index)?.[2]) index++;
    const [was, is] = [a.at(index), b.at(index)];
    const isKnown = (was ?? is) && (was ?? before.isWhole) && (is ?? after.isWhole);
    return isKnown ? { moteId, lineNumber: index + 1, old: shown(was), new: shown(is) } : [];
  });
  const timeOf = (difference: LineDifference): number =>
    Math.min(difference.old?.timeUs ?? Infinity, difference.new?.timeUs ?? Infinity);
  return differences.sort((a, b) => timeOf(a) - timeOf(b)).at(0);
}
