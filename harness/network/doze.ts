import { RadioMode } from '../../emulator/chips/cc2420/air.js';
import { rssiOf } from '../../emulator/chips/cc2420/signal-meter.js';
import { MAX_NOTES } from '../../emulator/cpu/reflex.js';
import type { Mote } from '../../emulator/mote.js';
import { WIDE_ZERO } from '../../emulator/time/ticks.js';
import type { Medium } from './media/medium.js';
import type { Station } from './media/station.js';
import type { Scheduler } from './scheduler.js';

const MAX_LISTENS_TO_WAIT = 7;

/**
 * A mote dozes while it runs speculatively, and its engine makes the radio's listens as if the air were clear. This
 * tells the medium of each as its time comes, and judges when dozing pays.
 */
export class Doze {
  isWanted = false;
  /** The medium has heard of every change of mode up to this time, so it must not when the mote makes one again. */
  toldUntil = -Infinity;
  /** When the radio next goes on or off, or Infinity if the medium has heard of them all. */
  nextChange = Infinity;
  /** The radio goes on at the even ones, and off at the odd. */
  private readonly times = new Float64Array(MAX_NOTES);
  private count = 0;
  private told = 0;
  private reached = WIDE_ZERO;
  private busyRssi = 0;
  private powerLevel = 0;
  private patience = 0;
  private listensToWait = 0;

  constructor(
    private readonly mote: Mote,
    private readonly station: Station,
    private readonly medium: Medium,
    private readonly scheduler: Scheduler,
  ) {}

  /** Whether its run has made any, and is not yet kept or cut. */
  get hasListens(): boolean {
    return this.count > 0;
  }

  /** As far as the medium has heard. */
  get isListening(): boolean {
    return (this.told & 1) === 1;
  }

  /** The mote's time while it has listens. */
  get time(): number {
    return this.nextChange < this.reached ? this.nextChange : this.reached;
  }

  /** Returns the mote's new time. */
  begin(until: number): number {
    const { core, radio, board } = this.mote;
    this.reached = board.listens.prepare() ? core.speculate(until, true) : core.nextActivity;
    this.count = core.isSpeculating ? board.listens.foreseen(this.times) : 0;
    if (this.count > 0) this.nextChange = this.times[0];
    if (this.count > 1) this.patience = 0;
    else if (!core.isSpeculating || !core.isAsleep) this.giveUp();
    this.busyRssi = radio.busyRssi;
    this.powerLevel = radio.powerLevel;
    return this.time;
  }

  /**
   * Tells the medium of the changes that are next in the whole network, up to a listen that would find the air busy.
   */
  tell(): void {
    const { station, medium, scheduler } = this;
    for (let time = this.nextChange; time < scheduler.aloneUntil; time = this.nextChange) {
      const turnsOn = !this.isListening;
      if (turnsOn) medium.bringUpToDate?.(station);
      if (turnsOn && rssiOf(station.dbm) >= this.busyRssi) return;
      this.toldUntil = time;
      this.nextChange = ++this.told < this.count ? this.times[this.told] : Infinity;
      medium.setMode(time, station, turnsOn ? RadioMode.Receive : RadioMode.Idle, this.powerLevel);
    }
  }

  /** For a run whose listens the medium has all heard of, and whose time has come. */
  keep(): void {
    this.count = this.told = 0;
    this.nextChange = Infinity;
  }

  /** The engine must make the listens before `time` again, since the radio knows only the air as it is now. */
  cutAt(time: number): void {
    this.mote.core.retrace(time);
    this.keep();
    this.isWanted = false;
  }

  /** The mote's radio has itself ended a listen. */
  listenEnded(): void {
    this.isWanted = this.listensToWait === 0;
    if (!this.isWanted) this.listensToWait--;
  }

  /** Firmware that does more in its listens than the engine can is tried less and less often. */
  private giveUp(): void {
    this.isWanted = false;
    this.listensToWait = this.patience;
    this.patience = Math.min(2 * this.patience + 1, MAX_LISTENS_TO_WAIT);
  }
}
