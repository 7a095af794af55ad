// What the page draws, from a source's history.
import { columnsOf } from '../history/columns.js';
import { LONGEST_FRAME_US } from '../history/frame-log.js';
import type { WatchedMote } from '../history/history.js';
import { powerSeries } from '../history/power-series.js';
import type { Track } from '../history/track.js';
import { type Flight, type FrameMark, LANES, type MoteView, type Replies, type TimelineView } from '../replies.js';
import type { Request } from '../requests.js';
import type { Source } from './source.js';

const MAX_FLIGHTS_READ = 4000;
const MAX_MARKS = 500;
const MAX_MARKS_READ = 20_000;

const FINAL_PERCENTS = {
  on: 'radioOnPercent',
  tx: 'radioTxPercent',
  rx: 'radioRxPercent',
  interfered: 'radioInterferedPercent',
} as const;

const inOrder = (source: Source): WatchedMote[] => [...source.history.motes.values()].sort((a, b) => a.id - b.id);

/** Of the time since the mote was added, as PowerTracker has it. */
function percentOf(source: Source, moteId: number, lane: keyof typeof FINAL_PERCENTS): number | undefined {
  if (!source.hasRadioStates) return source.finalFiguresOf?.(moteId)?.[FINAL_PERCENTS[lane]];
  const [{ nowUs }, { track }] = [source, source.history.motes.get(moteId)!];
  const monitoredUs = nowUs - track.startUs;
  return monitoredUs > 0 ? (100 * track.binsAt(nowUs).totalsUs[LANES.indexOf(lane)]) / monitoredUs : 0;
}

export function moteViews(source: Source, wantsEnergy: (id: number) => boolean): MoteView[] {
  const tree = source.history.tree.motes();
  const isLive = (id: number | null | undefined): id is number => source.history.motes.has(id ?? -1);
  return inOrder(source).map(({ id, type, position, track }) => {
    // The last frame of a mote that loses power is reported after the loss.
    const { isRoot, parent, rank, hops } = (track.isPowered && tree.get(id)) || {};
    return {
      id,
      type,
      x: position.x,
      y: position.y,
      isOn: track.isPowered,
      radio: track.radio,
      leds: track.leds,
      onPercent: percentOf(source, id, 'on'),
      energyMj: wantsEnergy(id) ? source.energyMj(id) : undefined,
      isRoot,
      parent: isLive(parent) ? parent : undefined,
      rank: rank ?? undefined,
      hops: hops ?? undefined,
    };
  });
}

/** Each mote's latest frame that ended in the last `afterglowUs`. An acknowledgement hides no other frame. */
export function flights({ history: { frames }, nowUs }: Source, afterglowUs: number): Flight[] {
  const latest = new Map<number, Flight>();
  const first = Math.max(frames.serialAt(nowUs - afterglowUs - LONGEST_FRAME_US), frames.end - MAX_FLIGHTS_READ);
  for (let serial = first; serial < frames.end; serial++) {
    const { moteId, receiver, kind, timeUs, durationUs } = frames.markOf(serial);
    if (timeUs + durationUs < nowUs - afterglowUs || (kind === 'Ack' && latest.has(moteId))) continue;
    latest.set(moteId, { from: moteId, to: receiver });
  }
  return [...latest.values()];
}

function marks({ history: { frames } }: Source, moteIds: readonly number[], fromUs: number, toUs: number): FrameMark[] {
  const [first, end] = [frames.serialAt(fromUs - LONGEST_FRAME_US), frames.serialAt(toUs)];
  if (end - first > MAX_MARKS_READ) return [];
  const shown = new Set(moteIds);
  const all = Array.from({ length: end - first }, (_, index) => frames.markOf(first + index));
  const wanted = all.filter(({ moteId }) => shown.has(moteId));
  return wanted.length > MAX_MARKS ? [] : wanted;
}

export function timelineView(source: Source, { moteIds, endUs, spanUs, columns }: Request<'timeline'>): TimelineView {
  const { nowUs, history } = source;
  const columnUs = spanUs / columns;
  // Columns keep their places as the window slides, or short events would shimmer.
  const startUs = Math.ceil(((endUs ?? Math.max(nowUs, spanUs)) - spanUs) / columnUs) * columnUs;
  const rows = moteIds.flatMap((moteId) => {
    const track = history.motes.get(moteId)?.track;
    if (!track) return [];
    const exactFromUs = track.exactFromUs > track.startUs ? track.exactFromUs : 0;
    return { moteId, exactFromUs, lanes: columnsOf(track, { startUs, columnUs, columns, nowUs }) };
  });
  const frames = columnUs < LONGEST_FRAME_US ? marks(source, moteIds, startUs, startUs + spanUs) : [];
  return { startUs, columnUs, nowUs, rows, frames };
}

export function powerView(source: Source, chosenId: number | undefined): Replies['power'] {
  const { nowUs, history } = source;
  const motes = moteViews(source, () => true);
  const trackOf = ({ id }: MoteView): Track => history.motes.get(id)!.track;
  const rows = motes.map((mote) => {
    const { id, type, parent, hops, onPercent, energyMj } = mote;
    const [txPercent, rxPercent, interferedPercent] = (['tx', 'rx', 'interfered'] as const).map((lane) =>
      percentOf(source, id, lane),
    );
    return { id, type, parent, hops, onPercent, txPercent, rxPercent, interferedPercent, energyMj };
  });
  const others = motes.filter(({ isRoot }) => !isRoot).map(trackOf);
  return {
    rows,
    series: powerSeries(others, history.motes.get(chosenId ?? -1)?.track, source.hasRadioStates ? nowUs : 0),
  };
}
