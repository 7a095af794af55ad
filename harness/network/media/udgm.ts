import { MAX_POWER_LEVEL, type AirFrame } from '../../../emulator/chips/cc2420/air.js';
import type { JavaRandom } from '../java-random.js';
import type { Position } from '../setup.js';
import { Dormancy } from './dormancy.js';
import { Medium, STRONG_DBM } from './medium.js';
import type { UdgmSetup } from './models.js';
import { Link, type Station, type Transmission } from './station.js';

/** At the edge of the sender's range, or beyond. */
const WEAK_DBM = -95;

/** The unit disk graph medium. It draws random numbers exactly when Cooja's does. */
export class Udgm extends Medium {
  private readonly dormancy = new Dormancy();

  constructor(
    private readonly setup: UdgmSetup,
    private readonly random: JavaRandom,
    private readonly skipsDormant: boolean,
  ) {
    super(Math.max(setup.transmitRange, setup.interferenceRange), setup.baseRssi);
  }

  override join(time: number, station: Station, id: number): void {
    this.dormancy.add(station);
    super.join(time, station, id);
  }

  override remove(station: Station): void {
    this.wakeAround(station);
    super.remove(station);
  }

  override move(station: Station, position: Position): void {
    this.wakeAround(station);
    super.move(station, position);
  }

  override setLink(a: Station, b: Station, up: boolean): void {
    this.bringUpToDate(a);
    this.bringUpToDate(b);
    super.setLink(a, b, up);
  }

  override end(transmission: Transmission): void {
    const { dormancy } = this;
    const { audience, frame, sender, end } = transmission;
    if (audience) {
      const { indices, distances } = audience;
      const reach = this.reachOf(frame);
      for (let i = 0; i < indices.length; i++) {
        if (dormancy.isDormantOn(indices[i], frame.channel) && distances[i] <= reach)
          dormancy.count(indices[i], end, -1);
      }
      dormancy.sending[sender.index] = undefined;
    }
    super.end(transmission);
  }

  override bringUpToDate(station: Station): void {
    if (!this.dormancy.wake(station.index)) return;
    this.linkPassingFrames(station);
    station.forecast?.resume();
  }

  override takeForecast(station: Station): void {
    this.dormancy.takeForecast(station);
  }

  protected override mayRest(station: Station): void {
    if (this.skipsDormant) this.dormancy.rest(station);
  }

  protected propagate(transmission: Transmission): void {
    const { setup, random, dormancy } = this;
    const { frame, sender } = transmission;
    if (setup.txSuccess < 1 && random.nextDouble() > setup.txSuccess) return;
    const range = this.rangeOf(frame);
    const reach = this.reachOf(frame);
    const { stations, indices, distances } = (transmission.audience = this.neighbourhood.of(sender));
    for (let i = 0; i < indices.length; i++) {
      const distance = distances[i];
      const station = stations[i];
      if (dormancy.isDormantOn(indices[i], frame.channel)) {
        if (distance > reach) continue;
        if (!dormancy.listensDuring(indices[i], station, transmission)) {
          dormancy.count(indices[i], frame.start, 1);
          continue;
        }
        this.bringUpToDate(station);
      }
      const dbm = levelOver(distance, range);
      if (station.channel !== frame.channel) {
        // It will disturb the station if that tunes in.
        this.bringUpToDate(station);
        this.link(transmission, station, dbm, false);
      } else if (distance <= range) {
        const isBusy = station.isInterfered || station.isTransmitting;
        const isFree = station.isOn && !isBusy && !station.isReceiving;
        const isReceived = isFree && random.nextDouble() <= this.successAt(distance, range);
        this.link(transmission, station, dbm, isReceived);
        if (!isReceived && !(station.isOn && isBusy)) station.interfere(frame.start);
      } else if (distance <= reach) {
        this.link(transmission, station, dbm, false);
        station.interfere(frame.start);
      }
    }
    dormancy.sending[sender.index] = transmission;
  }

  /** The strongest signal wins, except that a disturbance from beyond its range hides all that came before it. */
  protected override levelAt(station: Station): number {
    let level = station.isTransmitting ? STRONG_DBM : station.floorDbm;
    for (const link of station.links) {
      if (link.frame.channel === station.channel) level = link.dbm === WEAK_DBM ? WEAK_DBM : Math.max(level, link.dbm);
    }
    return level;
  }

  /** Makes the links of the frames that have passed a dormant station by, as if it had had them all along. */
  private linkPassingFrames(station: Station): void {
    const { dormancy } = this;
    const touchedAt = dormancy.touchedAt(station.index);
    if (touchedAt > station.meter.lastEventAt) station.record(touchedAt);
    if (dormancy.passing(station.index) === 0) return;
    const { indices } = this.neighbourhood.of(station);
    for (let i = 0; i < indices.length; i++) {
      const transmission = dormancy.sending[indices[i]];
      if (transmission) this.linkLate(transmission, station);
    }
    if (station.links.length > 1) station.links.sort((a, b) => a.frame.start - b.frame.start);
    this.refresh(touchedAt, station);
  }

  private linkLate(transmission: Transmission, station: Station): void {
    const { audience, frame, links } = transmission;
    const place = audience?.indices.indexOf(station.index) ?? -1;
    if (!audience || place < 0 || frame.channel !== station.channel) return;
    const distance = audience.distances[place];
    if (distance > this.reachOf(frame)) return;
    const link = new Link(transmission, station, levelOver(distance, this.rangeOf(frame)), false);
    let at = links.length;
    for (; at > 0 && links[at - 1].station.index > station.index; at--) links[at] = links[at - 1];
    links[at] = link;
    station.links.push(link);
  }

  /** A dormant station finds the frames that passed it by among its neighbours, so those may not change meanwhile. */
  private wakeAround(station: Station): void {
    this.bringUpToDate(station);
    if (!station.isTransmitting) return;
    for (const other of this.neighbourhood.of(station).stations) this.bringUpToDate(other);
  }

  private rangeOf(frame: AirFrame): number {
    return this.setup.transmitRange * (frame.powerLevel / MAX_POWER_LEVEL);
  }

  private reachOf(frame: AirFrame): number {
    return Math.max(this.setup.transmitRange, this.setup.interferenceRange) * (frame.powerLevel / MAX_POWER_LEVEL);
  }

  private successAt(distance: number, range: number): number {
    if (this.setup.model === 'udgm-constant-loss') return this.setup.rxSuccess;
    return range === 0 ? 0 : 1 - ((distance * distance) / (range * range)) * (1 - this.setup.rxSuccess);
  }
}

function levelOver(distance: number, range: number): number {
  return distance < range ? STRONG_DBM + (distance / range) * (WEAK_DBM - STRONG_DBM) : WEAK_DBM;
}
