import { setImmediate, setTimeout } from 'node:timers/promises';
import { InputError } from '../../errors.js';
import type { Notice } from '../replies.js';
import type { Source } from './source.js';

export interface Goal {
  readonly untilUs: number;
  /** Ends it sooner. Asked after each millisecond. */
  readonly isMet?: () => boolean;
  readonly heedsLimit: boolean;
  /** For when `untilUs` is reached. */
  readonly message?: string;
}

/** The wall time of a turn, which is about as long as a request waits. */
const TURN_MS = 25;
const REST_MS = 10;
const FINE_STEP_US = 1000;
const MIN_STEP_US = 100;
const MAX_STEP_US = 5e6;
/** After a longer hold-up it goes on from where it is, and does not race. */
const MAX_LAG_MS = 200;
const SPEED_SAMPLE_MS = 500;

/** Moves a source towards a goal in short turns, no faster than the limit. */
export class Player {
  /** As measured. */
  speed = 0;
  notice: Notice | undefined;
  private goal: Goal | undefined;
  private playing: Promise<void> | undefined;
  private failure: Notice | undefined;
  private stepUs = FINE_STEP_US;

  constructor(
    private readonly source: Source,
    public speedLimit: number | null,
    private readonly onChange: () => void,
  ) {}

  get isRunning(): boolean {
    return this.goal !== undefined;
  }

  get ending(): Notice | undefined {
    return this.failure ?? this.source.ending;
  }

  pursue(goal: Goal): void {
    if (this.ending) return;
    this.notice = undefined;
    this.goal = goal;
    this.playing ??= this.play();
  }

  async pause(): Promise<void> {
    this.goal = undefined;
    await this.playing;
  }

  private async play(): Promise<void> {
    const { source } = this;
    let dueMs = performance.now();
    let sample = { ms: dueMs, us: source.nowUs };
    await setImmediate();
    for (let goal = this.goal; goal; goal = this.goal) {
      const [startMs, startUs] = [performance.now(), source.nowUs];
      const limit = goal.heedsLimit ? this.speedLimit : null;
      dueMs = Math.max(dueMs, startMs - MAX_LAG_MS);
      const allowedUs = limit === null ? Infinity : Math.floor((startMs - dueMs) * 1000 * limit);
      if (allowedUs > 0) this.takeTurn(goal, Math.min(goal.untilUs, startUs + allowedUs));
      dueMs = limit === null ? performance.now() : dueMs + (source.nowUs - startUs) / 1000 / limit;
      if (startMs - sample.ms > SPEED_SAMPLE_MS) {
        this.speed = (startUs - sample.us) / 1000 / (startMs - sample.ms);
        sample = { ms: startMs, us: startUs };
      }
      this.onChange();
      await source.afterStep().catch((error: unknown) => this.fail(error));
      await (this.goal && source.nowUs - startUs >= allowedUs ? setTimeout(REST_MS) : setImmediate());
    }
    this.speed = 0;
    this.playing = undefined;
  }

  private takeTurn(goal: Goal, untilUs: number): void {
    const { source } = this;
    try {
      if (goal.isMet) this.creep(goal.isMet, untilUs);
      else this.stride(untilUs);
    } catch (error) {
      this.fail(error);
    }
    if (this.ending || goal.isMet?.() || source.nowUs >= goal.untilUs) this.goal = undefined;
    if (!this.goal && !goal.isMet?.() && goal.message) this.notice = { text: goal.message, isError: false };
  }

  private fail(error: unknown): void {
    if (!(error instanceof InputError)) throw error;
    this.failure = { text: error.message, isError: true };
    this.goal = undefined;
    this.onChange();
  }

  private creep(isMet: () => boolean, untilUs: number): void {
    const { source } = this;
    const stopMs = performance.now() + TURN_MS;
    while (source.nowUs < untilUs && !source.ending && !isMet() && performance.now() < stopMs) {
      source.advance(Math.min(untilUs, source.nowUs + FINE_STEP_US));
    }
  }

  private stride(untilUs: number): void {
    const [startMs, startUs] = [performance.now(), this.source.nowUs];
    const stepUs = Math.min(this.stepUs, untilUs - startUs);
    this.source.advance(startUs + stepUs);
    const fittingUs = Math.round((stepUs * TURN_MS) / (performance.now() - startMs));
    this.stepUs = Math.max(MIN_STEP_US, Math.min(fittingUs, 2 * stepUs, MAX_STEP_US));
  }
}
