import { RadioMode } from '../../../emulator/chips/cc2420/air.js';
import { SILENCE_DBM } from '../../../emulator/chips/cc2420/signal-meter.js';
import type { Position } from '../setup.js';
import { Neighbourhood } from './neighbourhood.js';
import { Link, type Station, type Transmission } from './station.js';

/** What a station measures of its own frame. */
export const STRONG_DBM = -10;

/** The air between stations. It is told their events in order of time; a model decides whom a frame reaches. */
export abstract class Medium {
  protected readonly neighbourhood: Neighbourhood;
  /** Whether a frame that a station cannot receive keeps it from receiving others, or only raises its signal level. */
  protected readonly lostFramesJam: boolean = true;

  /** No signal goes as far as `reach`. */
  constructor(
    reach: number,
    private readonly floorsById: Readonly<Partial<Record<number, number>>> = {},
    private readonly floorDbm = SILENCE_DBM,
  ) {
    this.neighbourhood = new Neighbourhood(reach);
  }

  join(time: number, station: Station, id: number): void {
    station.id = id;
    station.floorDbm = this.floorsById[id] ?? this.floorDbm;
    this.neighbourhood.add(station);
    this.refresh(time, station);
  }

  /** Frames that are under way end as they began. */
  remove(station: Station): void {
    this.neighbourhood.remove(station);
  }

  move(station: Station, position: Position): void {
    this.neighbourhood.remove(station);
    station.position = position;
    this.neighbourhood.add(station);
  }

  setLink(a: Station, b: Station, up: boolean): void {
    for (const [station, other] of [
      [a, b],
      [b, a],
    ]) {
      station.cutOff = [...station.cutOff.filter((each) => each !== other), ...(up ? [] : [other])];
      this.neighbourhood.forget(station);
    }
  }

  /** Whether a frame that one station starts now could do anything to the other. They are given by index. */
  mayReach(sender: number, receiver: number): boolean {
    return this.neighbourhood.mayBeNear(sender, receiver);
  }

  /** Call before reading a station or its meter. A model may be behind with those that are off. */
  bringUpToDate?(station: Station): void;

  /** Call when a station's forecast has new listens. A model that has dormant stations may take them over. */
  takeForecast?(station: Station): void;

  setMode(time: number, station: Station, mode: RadioMode, powerLevel: number): void {
    this.bringUpToDate?.(station);
    const isEvent = Math.max(mode, station.mode) > RadioMode.PowerDown;
    station.mode = mode;
    if (mode >= RadioMode.Receive) station.powerLevel = powerLevel;
    station.meter.setMode(time, mode, powerLevel);
    if (station.isReceiving) station.interfere(time);
    else if (isEvent) station.record(time);
    this.offerRest(station);
  }

  tune(time: number, station: Station, channel: number): void {
    this.bringUpToDate?.(station);
    station.channel = channel;
    station.record(time);
    // A tick later, since the mote has already run up to this very time.
    this.refresh(time + 1, station);
  }

  start(transmission: Transmission): void {
    const { sender, links } = transmission;
    const time = transmission.frame.start;
    this.bringUpToDate?.(sender);
    sender.isTransmitting = true;
    if (sender.isReceiving) sender.interfere(time);
    else sender.record(time);
    this.propagate(transmission);
    this.refresh(time, sender);
    for (const link of links) {
      const { station } = link;
      station.links.push(link);
      if (link.isDestination) {
        station.isReceiving = true;
        station.record(time);
        station.listener.hear(link);
      }
      this.refresh(time, station);
    }
  }

  end(transmission: Transmission): void {
    const { sender, links, frame, end: time } = transmission;
    transmission.isOver = true;
    sender.isTransmitting = false;
    sender.record(time);
    this.refresh(time, sender);
    for (const link of links) {
      const { station } = link;
      remove(station.links, link);
      if (time < frame.timeOf(-1)) link.spoiledAt = time;
      if (link.isDestination || station.isInterfered) {
        station.isReceiving = station.isInterfered = false;
        station.record(time);
      }
      this.refresh(time, station);
      this.offerRest(station);
    }
  }

  /** Adds the transmission's links, and interferes with the stations that it disturbs. */
  protected abstract propagate(transmission: Transmission): void;

  /** The station is off, and no frame reaches it. */
  protected mayRest?(station: Station): void;

  /** The power at a station, in dBm: that of its strongest link. */
  protected levelAt(station: Station): number {
    let level = station.isTransmitting ? STRONG_DBM : station.floorDbm;
    for (const link of station.links) if (link.frame.channel === station.channel && link.dbm > level) level = link.dbm;
    return level;
  }

  protected link(transmission: Transmission, station: Station, dbm: number, isDestination: boolean): Link {
    const link = new Link(transmission, station, dbm, isDestination);
    transmission.links.push(link);
    return link;
  }

  /** From `time` on, the transmission is as nothing to the station. */
  protected cut(time: number, transmission: Transmission, station: Station): void {
    const link = transmission.links.find((each) => each.station === station);
    if (!link) return;
    link.spoiledAt = Math.min(link.spoiledAt, time);
    remove(station.links, link);
    remove(transmission.links, link);
  }

  private offerRest(station: Station): void {
    if (!station.isOn && !station.isTransmitting && station.links.length === 0) this.mayRest?.(station);
  }

  protected refresh(time: number, station: Station): void {
    if (!station.isInterfered && this.lostFramesJam) {
      for (const link of station.links) {
        if (link.isDisturbance && link.frame.channel === station.channel) station.interfere(time);
      }
    }
    const dbm = this.levelAt(station);
    if (dbm === station.dbm) return;
    station.dbm = dbm;
    station.listener.setSignal(time, dbm);
  }
}

function remove(links: Link[], link: Link): void {
  for (let i = links.indexOf(link) + 1; i < links.length; i++) links[i - 1] = links[i];
  links.pop();
}
