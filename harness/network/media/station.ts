import { MAX_POWER_LEVEL, RadioMode, type AirFrame, type Reception } from '../../../emulator/chips/cc2420/air.js';
import { CHANNEL_AT_RESET } from '../../../emulator/chips/cc2420/cc2420.js';
import { SILENCE_DBM } from '../../../emulator/chips/cc2420/signal-meter.js';
import { Activity, RadioMeter } from '../radio-meter.js';
import type { Position } from '../setup.js';

/** The mote behind a station. */
export interface Listener {
  hear(link: Link): void;
  setSignal(time: number, dbm: number): void;
}

/**
 * The listens that a mote has made ahead of the medium's time, as if the air were clear. While its station is dormant,
 * the medium asks for them, and the mote need not tell of each.
 */
export interface Forecast {
  /** The station has become dormant. Returns when the first listen begins, or Infinity if the mote will tell anyway. */
  leaveToMedium(): number;
  /** Meters those that ended before `time`, and returns when the next begins. */
  meterBefore(time: number): number;
  /** The station is no longer dormant: tells of all that is overdue, and from now on of each change as it comes. */
  resume(): void;
}

/** The stations around one, by index. The three lists are in step. */
export interface Neighbours {
  readonly stations: readonly Station[];
  readonly indices: readonly number[];
  readonly distances: Float64Array;
}

export class Transmission {
  readonly links: Link[] = [];
  /** Infinity until the sender has got that far. */
  end = Infinity;
  /** Its sender's neighbours when it started, for a medium that does not link them all. */
  audience: Neighbours | undefined = undefined;
  /** Whether the medium has acted on its end. */
  isOver = false;

  constructor(
    readonly sender: Station,
    readonly frame: AirFrame,
  ) {}
}

/** A transmission as it reaches one station. */
export class Link implements Reception {
  spoiledAt = Infinity;
  correlation: number | undefined = undefined;
  readonly frame: AirFrame;
  readonly sender: Station;

  constructor(
    { frame, sender }: Transmission,
    readonly station: Station,
    readonly dbm: number,
    /** Whether the station gets its bytes. Otherwise it is only a disturbance. */
    readonly isDestination: boolean,
  ) {
    this.frame = frame;
    this.sender = sender;
  }

  get isDisturbance(): boolean {
    return !this.isDestination || this.spoiledAt !== Infinity;
  }
}

/** A radio as the medium knows it, at the medium's time. Its mote may be ahead of that. */
export class Station {
  /** Its mote's. */
  id = 0;
  mode = RadioMode.Off;
  channel = CHANNEL_AT_RESET;
  /** As of its last change of mode. */
  powerLevel = MAX_POWER_LEVEL;
  isTransmitting = false;
  isReceiving = false;
  isInterfered = false;
  dbm = SILENCE_DBM;
  /** The level with nothing on the air. */
  floorDbm = SILENCE_DBM;
  /** The transmissions that reach it now, oldest first. */
  readonly links: Link[] = [];
  readonly meter: RadioMeter;
  /** Those between which and this one no signal passes. */
  cutOff: readonly Station[] = [];
  /** The start of the last frame that its mote has begun, which the medium may have yet to reach. */
  announcedAt = -Infinity;
  forecast: Forecast | undefined = undefined;

  constructor(
    readonly index: number,
    public position: Position,
    readonly listener: Listener,
    addedAt: number,
  ) {
    this.meter = new RadioMeter(addedAt);
  }

  get isOn(): boolean {
    return this.mode >= RadioMode.Receive;
  }

  interfere(time: number): void {
    this.isInterfered = true;
    this.isReceiving = false;
    for (const link of this.links) link.spoiledAt = Math.min(link.spoiledAt, time);
    this.record(time);
  }

  /** Call after each change. */
  record(time: number): void {
    this.meter.setActivity(time, this.activity);
  }

  private get activity(): Activity {
    if (this.isTransmitting) return Activity.Transmitting;
    if (!this.isOn) return Activity.Off;
    return this.isInterfered ? Activity.Interfered : this.isReceiving ? Activity.Receiving : Activity.Listening;
  }
}
