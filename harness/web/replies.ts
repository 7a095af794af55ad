// What the page is told.
import type { RadioState } from '../network/observer.js';
import type { FrameKind, Layer } from '../packets/describe.js';
import type { FirmwareOption } from './requests.js';

export interface Status {
  /** Rises whenever any other reply may have changed. */
  readonly revision: number;
  /** Rises with each restart. */
  readonly runNumber: number;
  readonly title: string;
  /** Not the file that was opened, of which saving would keep only what can be simulated. */
  readonly nameToSave: string;
  readonly isRecord: boolean;
  readonly unrecorded: readonly string[];
  readonly seed: string;
  readonly nowUs: number;
  /** Absent if the file states none, as a .csc file without a script does. */
  readonly durationUs?: number;
  readonly isRunning: boolean;
  /** It cannot go on without a restart. */
  readonly isOver: boolean;
  readonly hasUnsavedEdits: boolean;
  readonly speedLimit: number | null;
  readonly speed: number;
  /** Why it stopped by itself. */
  readonly notice?: Notice;
}

export interface Notice {
  readonly text: string;
  readonly isError: boolean;
}

export interface MoteView {
  readonly id: number;
  readonly type: string;
  readonly x: number;
  readonly y: number;
  readonly isOn: boolean;
  readonly radio: RadioState;
  readonly leds: number;
  /** Absent where a record does not tell. */
  readonly onPercent?: number;
  readonly energyMj?: number;
  readonly isRoot?: boolean;
  readonly parent?: number;
  readonly rank?: number;
  readonly hops?: number;
}

export interface Flight {
  readonly from: number;
  /** Absent for a broadcast, or an address that no mote has sent from. */
  readonly to?: number;
}

export interface Reach {
  /** Metres, or 0 where the medium has no such thing. */
  readonly transmitRange: number;
  readonly interferenceRange: number;
  /** Of a medium that lists them. */
  readonly links: readonly Required<Flight>[];
}

export interface NetworkView extends Reach {
  readonly runNumber: number;
  readonly motes: readonly MoteView[];
  readonly flights: readonly Flight[];
}

export const LANES = ['on', 'tx', 'rx', 'interfered', 'red', 'green', 'blue', 'unpowered'] as const;
export type Lane = (typeof LANES)[number];
export const FULL_SHARE = 15;

export interface TimelineRow {
  readonly moteId: number;
  /**
   * For each lane, runs of columns as (first, count, share). A share is of FULL_SHARE, rounded up, so that nothing
   * is too short to show.
   */
  readonly lanes: readonly (readonly number[])[];
  /** Before this, there are only averages. */
  readonly exactFromUs: number;
}

export interface TimelineView {
  readonly startUs: number;
  readonly columnUs: number;
  readonly nowUs: number;
  readonly rows: readonly TimelineRow[];
  /** Only where there are few. */
  readonly frames: readonly FrameMark[];
}

interface Entry {
  /** Counts from 0 in the run. */
  readonly serial: number;
  readonly timeUs: number;
  readonly moteId: number;
}

export interface LineRow extends Entry {
  readonly origin: 'mote' | 'typed' | 'script' | 'warning';
  readonly text: string;
}

export interface FrameMark extends Entry {
  readonly durationUs: number;
  readonly kind: FrameKind;
  readonly receiver?: number;
}

export interface FrameRow extends FrameMark {
  readonly to: string;
  readonly length: number;
  readonly copies: number;
  readonly summary: string;
}

export interface FrameDetail extends FrameRow {
  readonly channel: number;
  readonly layers: readonly Layer[];
  readonly bytes: readonly number[];
}

/** Positions count the rows that pass a filter, and stay the same as old rows are dropped. */
export interface Rows<Row> {
  readonly first: number;
  readonly end: number;
  readonly from: number;
  readonly rows: readonly Row[];
  /** False while the filter has more to read. */
  readonly isComplete: boolean;
  /** Of the whole list. */
  readonly dropped: number;
}

export interface PowerRow extends Pick<MoteView, 'id' | 'type' | 'parent' | 'hops' | 'onPercent' | 'energyMj'> {
  readonly txPercent?: number;
  readonly rxPercent?: number;
  readonly interferedPercent?: number;
}

/** The radio's duty cycle in each interval, in percent. */
export interface PowerSeries {
  readonly endsUs: readonly number[];
  readonly mean: readonly (number | null)[];
  /** Roots are in neither the mean nor this, since theirs is often always on. */
  readonly highest: readonly (number | null)[];
  readonly chosen: readonly (number | null)[];
}

export interface Replies {
  status: Status;
  network: NetworkView;
  timeline: TimelineView;
  lines: Rows<LineRow>;
  frames: Rows<FrameRow>;
  frame: FrameDetail | null;
  search: { readonly position: number; readonly row: LineRow } | null;
  locate: number;
  power: { readonly rows: readonly PowerRow[]; readonly series: PowerSeries };
  download: Uint8Array;
  choices: { readonly folder: string; readonly files: readonly string[]; readonly firmware: readonly FirmwareOption[] };
  run: void;
  runTo: void;
  pause: void;
  step: void;
  limitSpeed: void;
  restart: void;
  open: void;
  save: { readonly written: readonly string[]; readonly inTheWay: readonly string[] };
  move: void;
  setPower: void;
  setButton: void;
  type: void;
  add: { readonly id: number };
  remove: void;
  setFirmware: { readonly droppedSettings: readonly string[] };
}
