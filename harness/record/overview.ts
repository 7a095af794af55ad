// `inspect --info`: what a record is of, and how much of each kind it holds.
import { printable } from '../log.js';
import { type EventKind, type RecordEvent } from './events.js';
import type { RecordReader } from './reader.js';
import { VERSION } from './wire.js';

export interface Tally {
  readonly counts: Partial<Record<EventKind, number>>;
  lastUs: number;
}

export function tally(kinds: readonly EventKind[], events: Iterable<RecordEvent>): Tally {
  const result: Tally = { counts: Object.fromEntries(kinds.map((kind) => [kind, 0])), lastUs: 0 };
  for (const { kind, timeUs } of events) {
    result.counts[kind] = (result.counts[kind] ?? 0) + 1;
    result.lastUs = timeUs;
  }
  return result;
}

export function overviewAsJson({ header, ending }: RecordReader, { counts }: Tally): string {
  const overview = { version: VERSION, ...header, seed: String(header.seed), counts, summary: ending?.summary ?? null };
  return `${JSON.stringify(overview, null, 2)}\n`;
}

export function overviewAsText({ header, ending }: RecordReader, { counts, lastUs }: Tally): string {
  const { seed, durationUs, timing, medium, motes } = header;
  const images = new Map<string, number>();
  for (const { type, board, imageName, imageSha256 } of motes) {
    const image = `${type} (${board}): ${imageName}, SHA-256 ${imageSha256}`;
    images.set(image, (images.get(image) ?? 0) + 1);
  }
  const end = ending
    ? `${ending.summary.outcome} at ${ending.summary.simulatedUs / 1e6}`
    : `cut short after ${lastUs / 1e6}`;
  const rows = [
    ['record', `version ${VERSION}`],
    ['run', `${end} s of ${durationUs / 1e6} s, seed ${seed}, ${timing} timing, ${medium.model} medium`],
    ...[...images].map(([image, count]) => ['motes', `${count} of ${image}`]),
    ...Object.entries(counts).map(([kind, count]) => [kind, String(count)]),
  ];
  return rows.map(([name, value]) => `${name.padEnd(8)} ${printable(value)}\n`).join('');
}
