// Captures of ACLK, with which firmware measures the DCO.

import type { Alarm } from '../../time/timeline.js';
import type { ClockListener } from '../basic-clock.js';
import type { PeripheralContext } from '../peripheral.js';
import type { Channel } from './channel.js';
import type { TimerCounter } from './counter.js';
import { Cctl } from './registers.js';

export interface CapturingTimer {
  readonly counter: TimerCounter;
  /** Brings the counter up to the present. */
  catchUp(): void;
  updateInterrupts(): void;
}

export interface ClockCapture {
  readonly channel: Channel;
  /** Call after a write to the timer's or the channel's control register, with the counter up to date. */
  restart(): void;
}

export function clockCapture(context: PeripheralContext, timer: CapturingTimer, channel: Channel): ClockCapture {
  const isPaced = context.timing.clockCapture === 'paced';
  return isPaced ? new PacedCapture(context, timer, channel) : new EdgeCapture(context, timer, channel);
}

/**
 * Whether captures overflow on a timer that is stopped or counts ACLK itself, and so measure nothing. Contiki leaves
 * Timer_B so once it has set the DCO. They pause until a control register is written.
 */
function isAbandoned({ clocks }: PeripheralContext, { counter }: CapturingTimer, { control }: Channel): boolean {
  return (control & Cctl.Outcome) === Cctl.Outcome && counter.clock !== clocks.smclk;
}

class EdgeCapture implements ClockCapture {
  private readonly alarm: Alarm;

  constructor(
    private readonly context: PeripheralContext,
    private readonly timer: CapturingTimer,
    readonly channel: Channel,
  ) {
    this.alarm = context.timeline.alarm(() => {
      timer.catchUp();
      channel.capture(timer.counter.value);
      timer.updateInterrupts();
      this.restart();
    });
  }

  restart(): void {
    const { control, capturesAclk } = this.channel;
    const { now } = this.context.timeline;
    const { aclk } = this.context.clocks;
    if (!capturesAclk || isAbandoned(this.context, this.timer, this.channel)) {
      this.alarm.cancel();
      return;
    }
    const count = aclk.countAt(now);
    const rising = aclk.timeOf(count + 1);
    const half = Math.floor((rising - aclk.timeOf(count)) / 2);
    const falling = rising - half > now ? rising - half : rising + half;
    this.alarm.set(Math.min(control & Cctl.Rising ? rising : Infinity, control & Cctl.Falling ? falling : Infinity));
  }
}

/**
 * As Cooja's firmware sees it: each capture is a whole number of steps above the last, and comes that long after
 * the last write, but never while the count is below the last capture. That count falls behind at each change of
 * the DCO, by the steps since firmware last looked at the channel. The DCO's setting and the boot time follow.
 */
class PacedCapture implements ClockCapture, ClockListener {
  private readonly alarm: Alarm;
  private readonly hearReads: (wanted: boolean) => void;
  private steps = 0;
  private lookedAt = 0;
  private lost = 0;

  constructor(
    private readonly context: PeripheralContext,
    private readonly timer: CapturingTimer,
    readonly channel: Channel,
  ) {
    this.alarm = context.timeline.alarm(() => this.ring());
    this.hearReads = context.bus.hearReadsOnDemand(2 * channel.controlIndex, () => this.look());
    context.clocks.listen(this);
  }

  restart(): void {
    const { counter } = this.timer;
    this.steps = Math.floor(counter.hz / this.context.clocks.aclk.hz);
    if (!counter.clock) this.lost = 0;
    this.look();
    if (this.channel.capturesAclk) this.wait(this.steps);
    else this.alarm.cancel();
  }

  beforeClockChange(): void {
    if (!this.alarm.isSet) return;
    const { lookedAt } = this;
    this.look();
    this.lost = (this.lost + this.lookedAt - lookedAt) & 0xffff;
  }

  afterClockChange(): void {}

  private look(): void {
    this.timer.catchUp();
    this.lookedAt = this.timer.counter.value;
    this.hearReads(false);
  }

  private ring(): void {
    const { timer, channel } = this;
    timer.catchUp();
    // Cooja looks once the running instruction is over.
    const late = this.stepsLeftOfInstruction();
    this.lookedAt = (timer.counter.value + late) & 0xffff;
    const behind = channel.compare - ((this.lookedAt - this.lost) & 0xffff);
    if (behind > 0) return this.wait(behind + late);
    channel.capture((channel.compare + this.steps) & 0xffff);
    timer.updateInterrupts();
    if (isAbandoned(this.context, timer, channel)) return;
    this.hearReads(true);
    this.wait(this.steps);
  }

  private stepsLeftOfInstruction(): number {
    const { clocks, cpu, timeline } = this.context;
    const ticks = clocks.mclk.timeOf(cpu.cycles) - timeline.now;
    return Math.max(0, Math.round((ticks * this.timer.counter.hz) / clocks.mclk.source.second));
  }

  private wait(steps: number): void {
    const { counter } = this.timer;
    if (counter.clock) this.alarm.setAtCount(counter.clock, counter.countAfter(Math.max(1, steps)));
    else this.alarm.cancel();
  }
}
