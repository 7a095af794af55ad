import { withRoom } from '../room.js';
import type { Station, Transmission } from './station.js';

const AWAKE = -1;

/** A station's fields. */
const enum Field {
  /** The channel that it is tuned to, or AWAKE. */
  Channel,
  /** How many frames on the air have passed it by. */
  Passing,
  /** When one of those last started or ended, or -Infinity. */
  TouchedAt,
  /** When the first listen of its forecast begins that is not yet metered, or Infinity. */
  ListensAt,
  Count,
}

/**
 * Most radios of a duty-cycled network are off when a frame comes. For those, the medium only counts the frame here,
 * by the station's index, and makes the link if the radio comes on before the end.
 */
export class Dormancy {
  /** The frame that each station has on the air. */
  readonly sending: (Transmission | undefined)[] = [];
  private fields: Float64Array = new Float64Array(0);

  add({ index }: Station): void {
    this.fields = withRoom(this.fields, (index + 1) * Field.Count, AWAKE);
    while (this.sending.length <= index) this.sending.push(undefined);
  }

  /** For a station that is off and has no links. */
  rest(station: Station): void {
    const at = station.index * Field.Count;
    this.fields[at + Field.Channel] = station.channel;
    this.fields[at + Field.Passing] = 0;
    this.fields[at + Field.TouchedAt] = -Infinity;
    this.takeForecast(station);
  }

  /** For a station whose forecast is new. */
  takeForecast({ index, forecast }: Station): void {
    const at = index * Field.Count;
    if (this.fields[at + Field.Channel] === AWAKE || this.fields[at + Field.Passing] > 0) return;
    this.fields[at + Field.ListensAt] = forecast?.leaveToMedium() ?? Infinity;
  }

  /** Whether a dormant station's forecast has a listen that would meet a frame. Its index spares a cache miss. */
  listensDuring(index: number, station: Station, { frame, end }: Transmission): boolean {
    const at = index * Field.Count + Field.ListensAt;
    if (this.fields[at] < frame.start) this.fields[at] = station.forecast?.meterBefore(frame.start) ?? Infinity;
    return this.fields[at] <= end && this.fields[at] !== Infinity;
  }

  /** Returns whether it was dormant. */
  wake(index: number): boolean {
    const at = index * Field.Count + Field.Channel;
    if (this.fields[at] === AWAKE) return false;
    this.fields[at] = AWAKE;
    return true;
  }

  isDormantOn(index: number, channel: number): boolean {
    return this.fields[index * Field.Count + Field.Channel] === channel;
  }

  /** A frame that passes the station by starts (1) or ends (-1). */
  count(index: number, time: number, change: 1 | -1): void {
    this.fields[index * Field.Count + Field.Passing] += change;
    this.fields[index * Field.Count + Field.TouchedAt] = time;
  }

  passing(index: number): number {
    return this.fields[index * Field.Count + Field.Passing];
  }

  touchedAt(index: number): number {
    return this.fields[index * Field.Count + Field.TouchedAt];
  }
}
