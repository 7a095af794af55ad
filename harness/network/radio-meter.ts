import { MAX_POWER_LEVEL, RadioMode } from '../../emulator/chips/cc2420/air.js';
import { toUs, WIDE_ZERO } from '../../emulator/time/ticks.js';
import type { MoteUsage } from './usage.js';

/** What PowerTracker makes of a radio. All but Off count as ON. */
export const enum Activity {
  Off,
  Listening,
  Transmitting,
  Receiving,
  Interfered,
}

type RadioUsage = Pick<
  MoteUsage,
  'radio' | 'powerTracker' | 'transmitterUsByLevel' | 'radioIdleUs' | 'radioPowerDownUs'
>;

/** Adds up a radio's time, in whole microseconds, as PowerTracker does and by the chip's own modes. */
export class RadioMeter {
  onChange: ((time: number, activity: Activity) => void) | undefined = undefined;
  lastEventAt = WIDE_ZERO;
  private readonly byActivity = new Float64Array(Activity.Interfered + 1);
  /** Transmit has an entry for each power level. */
  private readonly byMode = new Float64Array(RadioMode.Transmit + MAX_POWER_LEVEL + 1);
  private activity = Activity.Off;
  private activitySinceUs = WIDE_ZERO;
  private modeIndex: number = RadioMode.Off;
  private modeSinceUs = WIDE_ZERO;

  constructor(start: number) {
    this.activitySinceUs = this.modeSinceUs = toUs(start);
    this.lastEventAt = start;
  }

  /** Call at each of the radio's events, even if the activity stays the same. */
  setActivity(time: number, activity: Activity): void {
    this.lastEventAt = time;
    if (activity === this.activity) return;
    const nowUs = toUs(time);
    this.byActivity[this.activity] += nowUs - this.activitySinceUs;
    this.activity = activity;
    this.activitySinceUs = nowUs;
    this.onChange?.(time, activity);
  }

  setMode(time: number, mode: RadioMode, powerLevel: number): void {
    const nowUs = toUs(time);
    this.byMode[this.modeIndex] += nowUs - this.modeSinceUs;
    this.modeIndex = mode === RadioMode.Transmit ? mode + powerLevel : mode;
    this.modeSinceUs = nowUs;
  }

  /** For an idle radio that nothing reaches, and whose changes no one hears. */
  addListen(start: number, end: number): void {
    const us = toUs(end) - toUs(start);
    this.byActivity[Activity.Listening] += us;
    this.byMode[RadioMode.Receive] += us;
    this.activitySinceUs += us;
    this.modeSinceUs += us;
    this.lastEventAt = end;
  }

  usage(time: number): RadioUsage {
    const byMode = [...this.byMode];
    byMode[this.modeIndex] += toUs(time) - this.modeSinceUs;
    return {
      radio: radioTimes(this.byActivityUntil(time)),
      powerTracker: radioTimes(this.byActivityUntil(this.lastEventAt)),
      transmitterUsByLevel: byMode.slice(RadioMode.Transmit),
      radioIdleUs: byMode[RadioMode.Idle],
      radioPowerDownUs: byMode[RadioMode.PowerDown],
    };
  }

  private byActivityUntil(time: number): number[] {
    const byActivity = [...this.byActivity];
    byActivity[this.activity] += toUs(time) - this.activitySinceUs;
    return byActivity;
  }
}

function radioTimes([off, listening, txUs, rxUs, interferedUs]: readonly number[]): MoteUsage['radio'] {
  const onUs = listening + txUs + rxUs + interferedUs;
  return { monitoredUs: off + onUs, onUs, txUs, rxUs, interferedUs };
}
