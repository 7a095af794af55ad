import type { Mote } from '../../emulator/mote.js';
import type { ForeseenListens } from './foreseen-listens.js';

const MAX_LISTENS_TO_WAIT = 7;

/**
 * A mote dozes while it runs speculatively, and its engine makes the radio's listens as if the air were clear. This
 * starts and cuts such runs, and judges when they pay.
 */
export class Doze {
  isWanted = false;
  private patience = 0;
  private listensToWait = 0;

  constructor(
    private readonly mote: Mote,
    readonly listens: ForeseenListens,
  ) {}

  /** Whether its run has made any, and is not yet kept or cut. */
  get hasListens(): boolean {
    return this.listens.count > 0;
  }

  /** Returns the mote's new time. */
  begin(until: number): number {
    const { mote, listens } = this;
    const { core, board } = mote;
    listens.take(mote, board.listens.prepare() ? core.speculate(until, true) : core.nextActivity);
    if (listens.count > 1) this.patience = 0;
    else if (!core.isSpeculating || !core.isAsleep) this.giveUp();
    return listens.time;
  }

  /** The engine must make the listens before `time` again, since the radio knows only the air as it is now. */
  cutAt(time: number): void {
    this.listens.drop();
    this.mote.core.retrace(time);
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
