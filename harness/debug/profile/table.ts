import path from 'node:path';
import { printable } from '../../log.js';
import { chainsOf, type Routine } from './call-tree.js';
import type { ImageProfile } from './image-profile.js';

const MAX_ROWS = 25;

interface Row {
  readonly routine: Routine;
  own: number;
  /** With its callees. */
  total: number;
  calls: number;
}

function rowsOf({ tree }: ImageProfile): Row[] {
  const rows = new Map<Routine, Row>();
  for (const chain of chainsOf(tree.root)) {
    const { routine, cycles, calls } = chain[chain.length - 1];
    const row = rows.get(routine) ?? { routine, own: 0, total: 0, calls: 0 };
    rows.set(routine, row);
    row.own += cycles;
    row.calls += calls;
    for (const each of new Set(chain.map((node) => node.routine))) rows.get(each)!.total += cycles;
  }
  return [...rows.values()].sort((a, b) => b.own - a.own || a.routine.address - b.routine.address);
}

/** The functions with the most cycles of their own. */
export function formatProfileTable(profile: ImageProfile): string {
  const rows = rowsOf(profile);
  const ownOf = (some: readonly Row[]): number => some.reduce((total, { own }) => total + own, 0);
  const all = ownOf(rows);
  const withShare = (cycles: number): string[] => [String(cycles), ((100 * cycles) / (all || 1)).toFixed(1)];
  const others = rows.splice(MAX_ROWS);
  const table = [
    ['own cycles', '%', 'with callees', '%', 'calls', 'function'],
    ...rows.map(({ routine, own, total, calls }) => {
      const { name, file, line } = profile.describe(routine);
      const label = file === undefined ? name : `${name} (${path.posix.basename(file)}:${line})`;
      return [...withShare(own), ...withShare(total), String(calls), printable(label)];
    }),
    ...(others.length > 0 ? [[...withShare(ownOf(others)), '', '', '', `${others.length} more`]] : []),
  ];
  const widths = table[0].slice(0, -1).map((_, column) => Math.max(...table.map((cells) => cells[column].length)));
  const lines = table.map((cells) => cells.map((cell, column) => cell.padStart(widths.at(column) ?? 0)).join('  '));
  return `\n${all} CPU cycles of ${printable(profile.title)}\n${lines.join('\n')}\n`;
}
