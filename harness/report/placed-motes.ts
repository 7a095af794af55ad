// Each mote's figures, with its place in the routing tree from whichever source knows it.
import { placesInTree } from '../firmware/report/tree.js';
import type { MoteFigures } from '../observe/mote-figures.js';
import type { RunSummary } from '../observe/summary.js';
import type { TreeMote } from '../packets/routing-tree.js';

export interface PlacedMote extends MoteFigures {
  readonly isRoot: boolean;
  /** Where its parent is known from; null for a mote that showed no sign of RPL. */
  readonly treeSource: 'memory' | 'frames' | null;
}

export function placeMotes({ motes, network }: RunSummary, heard: ReadonlyMap<number, TreeMote>): PlacedMote[] {
  const known = motes.map((mote): PlacedMote => {
    const runsBundledStack = mote.parentSwitches !== null;
    if (runsBundledStack) return { ...mote, isRoot: network.roots.includes(mote.id), treeSource: 'memory' };
    const { isRoot = false, parent = null, rank = null } = heard.get(mote.id) ?? {};
    return { ...mote, isRoot, parent, rank, treeSource: heard.has(mote.id) ? 'frames' : null };
  });
  // A root that has lost power leads nowhere, though it is still no battery's concern.
  const isInTree = (mote: PlacedMote): boolean => mote.treeSource === 'frames' || mote.subtreeSize !== null;
  const places = placesInTree(new Map(known.filter(isInTree).map((mote) => [mote.id, mote])));
  return known.map((mote) => ({ ...mote, ...places.get(mote.id) }));
}

export type Measure = (mote: PlacedMote) => number | null;

export interface Range {
  readonly min: number;
  readonly mean: number;
  readonly max: number;
}

export function rangeOf(motes: readonly PlacedMote[], measure: Measure): Range | undefined {
  const values = motes.flatMap((mote) => measure(mote) ?? []);
  if (values.length === 0) return undefined;
  const mean = values.reduce((total, value) => total + value) / values.length;
  return { min: Math.min(...values), mean, max: Math.max(...values) };
}

/** From the roots outwards. Motes whose parents lead to no root are left out. */
export function byHopCount(motes: readonly PlacedMote[]): PlacedMote[][] {
  const levels: PlacedMote[][] = [];
  for (const mote of motes) if (mote.hops !== null) (levels[mote.hops] ??= []).push(mote);
  return levels;
}
