// What a record holds, as its reader gives it. schema/record-v1.proto says what each field means.
import type { CpuState, Diagnosis, NetworkObserver, RadioState } from '../network/observer.js';
import type { MediumSetup } from '../network/media/models.js';
import type { MoteSetup, Position } from '../network/setup.js';
import type { RunSummary } from '../observe/summary.js';
import type { MoteAction } from '../scenario/scenario.js';
import type { TimingName } from '../timing.js';

export const EVENT_KINDS = [
  'line',
  'frame',
  'leds',
  'radio',
  'cpu',
  'pins',
  'action',
  'warning',
  'fault',
  'added',
  'removed',
] as const;
export type EventKind = (typeof EVENT_KINDS)[number];

export interface RecordedMote {
  readonly id: number;
  readonly type: string;
  readonly board: MoteSetup['board'];
  readonly position: Position;
  readonly imageName: string;
  readonly imageSha256: string;
}

export interface RecordHeader {
  readonly seed: bigint;
  readonly durationUs: number;
  readonly timing: TimingName;
  readonly medium: MediumSetup;
  /** Metres, or 0 where the medium has no such thing. */
  readonly transmitRange: number;
  readonly interferenceRange: number;
  readonly motes: readonly RecordedMote[];
  /** Those that were recorded. */
  readonly kinds: readonly EventKind[];
}

export type RecordEvent = { readonly timeUs: number; readonly moteId: number } & (
  | { readonly kind: 'line'; readonly text: string }
  | { readonly kind: 'frame'; readonly psdu: Uint8Array; readonly declaredLength: number; readonly channel: number }
  | { readonly kind: 'leds'; readonly lit: number }
  | { readonly kind: 'radio'; readonly state: RadioState }
  | { readonly kind: 'cpu'; readonly state: CpuState }
  | { readonly kind: 'pins'; readonly port: number; readonly levels: number }
  | { readonly kind: 'action'; readonly action: MoteAction }
  | { readonly kind: 'warning' | 'fault'; readonly diagnosis: Diagnosis }
  | { readonly kind: 'added'; readonly mote: RecordedMote }
  | { readonly kind: 'removed' }
);

export interface RecordEnding {
  readonly summary: RunSummary;
  readonly powerTracker: string;
}

/** Tells an observer of an event as the run did. Observers hear of no fault, and of no mote that comes or goes. */
export function tell(observer: NetworkObserver, event: RecordEvent): void {
  const { timeUs, moteId } = event;
  switch (event.kind) {
    case 'line':
      return observer.serialLine?.(timeUs, moteId, event.text);
    case 'frame':
      return observer.frame?.(timeUs, moteId, event.psdu, event.declaredLength, event.channel);
    case 'leds':
      return observer.leds?.(timeUs, moteId, event.lit);
    case 'radio':
      return observer.radio?.(timeUs, moteId, event.state);
    case 'cpu':
      return observer.cpu?.(timeUs, moteId, event.state);
    case 'pins':
      return observer.pins?.(timeUs, moteId, event.port, event.levels);
    case 'action':
      return observer.action?.(timeUs, moteId, event.action);
    case 'warning':
      return observer.warning?.(event.diagnosis);
  }
}
