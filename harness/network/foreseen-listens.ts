import { RadioMode } from '../../emulator/chips/cc2420/air.js';
import { rssiOf } from '../../emulator/chips/cc2420/signal-meter.js';
import { MAX_NOTES } from '../../emulator/cpu/reflex-steps.js';
import type { Mote } from '../../emulator/mote.js';
import { WIDE_ZERO } from '../../emulator/time/ticks.js';
import type { Medium } from './media/medium.js';
import type { Forecast, Station } from './media/station.js';
import type { Runner, Scheduler } from './scheduler.js';

/** The listens of a dozing mote's run. This tells the medium of each as its time comes, unless that asks for them. */
export class ForeseenListens implements Forecast {
  /** The medium has heard of every change of mode up to this time, so it must not when the mote makes one again. */
  toldUntil = -Infinity;
  /** When the radio next goes on or off, or Infinity if the medium has heard of them all. */
  nextChange = Infinity;
  /** The radio goes on at the even ones, and off at the odd. */
  private readonly times = new Float64Array(MAX_NOTES);
  /** Of the changes, until the run is kept or cut. */
  count = 0;
  private told = 0;
  private isLeftToMedium = false;
  private reached = WIDE_ZERO;
  private busyRssi = 0;
  private powerLevel = 0;

  constructor(
    private readonly runner: Runner,
    private readonly station: Station,
    private readonly medium: Medium,
    private readonly scheduler: Scheduler,
  ) {
    station.forecast = this;
  }

  /** As far as the medium has heard. */
  get isListening(): boolean {
    return (this.told & 1) === 1;
  }

  /** The mote's time while it has listens. */
  get time(): number {
    return this.nextChange < this.reached && !this.isLeftToMedium ? this.nextChange : this.reached;
  }

  /** Takes those of the run that the mote has just made, if any. */
  take({ core, radio, board }: Mote, reached: number): void {
    this.reached = reached;
    this.count = core.isSpeculating ? board.listens.foreseen(this.times) : 0;
    if (this.count > 0) this.nextChange = this.times[0];
    this.busyRssi = radio.busyRssi;
    this.powerLevel = radio.powerLevel;
    this.medium.takeForecast?.(this.station);
  }

  /**
   * In the mote's turn: tells the medium of the changes that are next in the whole network, up to a listen that would
   * find the air busy.
   */
  tell(): void {
    const { station, medium, scheduler } = this;
    if (this.isLeftToMedium && this.meterBefore(scheduler.now) !== Infinity) medium.bringUpToDate?.(station);
    while (!this.isLeftToMedium && this.nextChange < scheduler.aloneUntil) {
      if (!this.isListening) {
        medium.bringUpToDate?.(station);
        if (rssiOf(station.dbm) >= this.busyRssi) return;
      }
      this.tellNext();
    }
  }

  leaveToMedium(): number {
    const { station, nextChange } = this;
    const isPlain = station.meter.onChange === undefined && rssiOf(station.floorDbm) < this.busyRssi;
    this.isLeftToMedium = isPlain && nextChange < this.reached && !this.isListening;
    if (!this.isLeftToMedium) return Infinity;
    this.scheduler.reschedule(this.runner, this.reached);
    return nextChange;
  }

  meterBefore(time: number): number {
    const { times, count, station } = this;
    if (!this.isLeftToMedium) return Infinity;
    let { told } = this;
    for (; told + 1 < count && times[told + 1] < time; told += 2) station.meter.addListen(times[told], times[told + 1]);
    if (told > this.told) {
      this.markTold(told);
      station.powerLevel = this.powerLevel;
    }
    return this.nextChange;
  }

  resume(): void {
    if (!this.isLeftToMedium) return;
    const { scheduler, station } = this;
    this.meterBefore(scheduler.now);
    this.isLeftToMedium = false;
    while (scheduler.hasPassed(this.nextChange, station.index)) this.tellNext();
    scheduler.reschedule(this.runner, this.time);
  }

  /** For a run that is kept or cut now. The medium hears of those that are overdue, and never of the rest. */
  drop(): void {
    if (this.isLeftToMedium && this.nextChange !== Infinity) this.medium.bringUpToDate?.(this.station);
    this.count = this.told = 0;
    this.nextChange = Infinity;
    this.isLeftToMedium = false;
  }

  private tellNext(): void {
    const mode = this.isListening ? RadioMode.Idle : RadioMode.Receive;
    this.markTold(this.told + 1);
    this.medium.setMode(this.toldUntil, this.station, mode, this.powerLevel);
  }

  private markTold(told: number): void {
    this.told = told;
    this.toldUntil = this.times[told - 1];
    this.nextChange = told < this.count ? this.times[told] : Infinity;
  }
}
