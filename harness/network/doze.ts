import type { ListenReflex } from '../../emulator/boards/listen-reflex.js';
import { MAX_NOTES } from '../../emulator/cpu/reflex.js';
import { WIDE_ZERO } from '../../emulator/time/ticks.js';

const MAX_LISTENS_TO_WAIT = 63;

/**
 * A mote dozes while it runs speculatively, and its engine makes the radio's listens as if the air were clear. This
 * holds those listens until the medium has heard of them, and judges when dozing pays.
 */
export class Doze {
  isWanted = false;
  /** The mote's time once the medium has heard of them all. */
  reached = WIDE_ZERO;
  /** The medium has heard of every change of mode up to this time, so it must not when the mote makes them again. */
  toldUntil = -Infinity;
  /** The radio goes on at the even ones, and off at the odd. */
  private readonly times = new Float64Array(MAX_NOTES);
  private count = 0;
  private told = 0;
  private patience = 0;
  private listensToWait = 0;

  /** Infinity if the medium has heard of them all. */
  get nextChange(): number {
    return this.told < this.count ? this.times[this.told] : Infinity;
  }

  /** As far as the medium has heard. */
  get isListening(): boolean {
    return this.told % 2 === 1;
  }

  get hasListens(): boolean {
    return this.count > 0;
  }

  /** Call after each speculative run that assumed clear air. */
  begin(listens: ListenReflex, reached: number, isAsleep: boolean): void {
    this.reached = reached;
    this.count = listens.foreseen(this.times);
    if (this.count > 1) this.patience = 0;
    else if (!isAsleep) this.giveUp();
  }

  /** Call as that run is kept or taken back. */
  end(): void {
    this.count = this.told = 0;
  }

  markTold(): void {
    this.toldUntil = this.times[this.told++];
  }

  /** The mote's radio has itself ended a listen. */
  listenEnded(): void {
    this.isWanted = this.listensToWait === 0;
    if (!this.isWanted) this.listensToWait--;
  }

  /** Firmware that does more in its listens than the engine can is tried less and less often. */
  giveUp(): void {
    this.isWanted = false;
    this.listensToWait = this.patience;
    this.patience = Math.min(2 * this.patience + 1, MAX_LISTENS_TO_WAIT);
  }
}
