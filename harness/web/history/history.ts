import type { Diagnosis, NetworkObserver, RadioState } from '../../network/observer.js';
import type { Position } from '../../network/setup.js';
import { RoutingTree } from '../../packets/routing-tree.js';
import type { MoteAction } from '../../scenario/scenario.js';
import { FrameLog } from './frame-log.js';
import { LineLog } from './line-log.js';
import { Selections } from './selection.js';
import { CHUNK_CHANGES, Track, type TrackLimits } from './track.js';

export interface WatchedMote {
  readonly id: number;
  readonly type: string;
  position: Position;
  readonly track: Track;
}

/** Each is shared among the motes. A change takes 8 bytes, and a bin 32. */
const KEPT_CHANGES = 8_000_000;
const KEPT_BINS = 1 << 19;
const CHUNKS_OF_ONE_MOTE = { min: 2, max: 1024 };
const BINS_OF_ONE_MOTE = { min: 64, max: 1024 };

const clamp = (value: number, { min, max }: { min: number; max: number }): number =>
  Math.max(min, Math.min(max, value));

export const describeDiagnosis = ({ message, functionName }: Diagnosis): string =>
  functionName ? `${message}, in ${functionName}` : message;

/** All that the page can show of a run, in bounded memory. */
export class History implements NetworkObserver {
  readonly motes = new Map<number, WatchedMote>();
  readonly tree = new RoutingTree();
  readonly lines = new LineLog();
  readonly frames = new FrameLog(this.tree);
  readonly selections = { lines: new Selections(this.lines), frames: new Selections(this.frames) };
  private readonly limits: TrackLimits;

  constructor(moteCount: number) {
    this.limits = { chunks: 0, bins: clamp(2 ** Math.floor(Math.log2(KEPT_BINS / moteCount)), BINS_OF_ONE_MOTE) };
  }

  add(timeUs: number, id: number, type: string, position: Position): void {
    this.motes.set(id, { id, type, position, track: new Track(timeUs, this.limits) });
    this.limits.chunks = clamp(Math.floor(KEPT_CHANGES / CHUNK_CHANGES / this.motes.size), CHUNKS_OF_ONE_MOTE);
  }

  remove(id: number): void {
    this.motes.delete(id);
    this.tree.forget(id);
  }

  serialLine(timeUs: number, moteId: number, text: string): void {
    this.lines.add(timeUs, moteId, 'mote', text);
  }

  frame(timeUs: number, moteId: number, psdu: Uint8Array, declaredLength: number, channel: number): void {
    this.frames.add(timeUs, moteId, psdu, declaredLength, channel);
  }

  radio(timeUs: number, moteId: number, state: RadioState): void {
    this.motes.get(moteId)?.track.setRadio(timeUs, state);
  }

  leds(timeUs: number, moteId: number, lit: number): void {
    this.motes.get(moteId)?.track.setLeds(timeUs, lit);
  }

  warning(diagnosis: Diagnosis): void {
    this.lines.add(diagnosis.timeUs, diagnosis.moteId, 'warning', describeDiagnosis(diagnosis));
  }

  action(timeUs: number, moteId: number, action: MoteAction): void {
    const mote = this.motes.get(moteId);
    if (!mote) return;
    if (action.kind === 'move') mote.position = action.position;
    if (action.kind === 'serial')
      this.lines.add(timeUs, moteId, 'typed', new TextDecoder().decode(action.bytes).trimEnd());
    if (action.kind !== 'power') return;
    mote.track.setPower(timeUs, action.on);
    if (!action.on) this.tree.forget(moteId);
  }
}
