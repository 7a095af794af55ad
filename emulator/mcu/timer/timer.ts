import type { Clock } from '../../time/clock.js';
import type { Alarm } from '../../time/timeline.js';
import type { ClockUser } from '../basic-clock.js';
import type { TimerConfig } from '../chip.js';
import type { InterruptLine } from '../interrupts.js';
import type { Peripheral, PeripheralContext, ResetKind } from '../peripheral.js';
import { Channel } from './channel.js';
import { clockCapture, type CapturingTimer, type ClockCapture } from './clock-capture.js';
import { TimerCounter } from './counter.js';
import { Cctl, CountMode, Ctl, LatchLoad, Tx } from './registers.js';
import { TimerReflex } from './timer-reflex.js';

/** By TBCTL.CNTL. */
const COUNTER_TOPS = [0xffff, 0x0fff, 0x03ff, 0x00ff];
/** With nothing to wait for, the timer still looks in this often, which keeps the engine's formula fresh. */
const IDLE_STEPS = 2 ** 21;

function isPlain(channel: Channel): boolean {
  return channel.latchLoad === LatchLoad.AtOnce && !channel.isLatchStale && (channel.control & Cctl.Outmod) === 0;
}

/** Timer_A or Timer_B (SLAU049 11 and 12). */
export class Timer implements Peripheral, ClockUser, CapturingTimer {
  readonly channels: readonly Channel[];
  readonly counter: TimerCounter;
  private readonly words: Uint16Array;
  private readonly controlIndex: number;
  private readonly firstLine: InterruptLine;
  private readonly otherLine: InterruptLine;
  private readonly alarm: Alarm;
  private readonly reflex: TimerReflex;
  private readonly userBit: number;
  private readonly clockCaptures: ClockCapture[] = [];
  /** The steps from the counter's position to the next one at which something happens. */
  private stepsToEvent = IDLE_STEPS;
  /** In up/down mode, a count above the period runs down to zero before the period holds. */
  private isAbovePeriod = false;
  /** Whether matches and overflows are left to the engine's comparators, and need no alarm. */
  private delegates = false;

  constructor(
    private readonly context: PeripheralContext,
    private readonly config: TimerConfig,
    counterIndex: number,
  ) {
    const { bus, interrupts } = context;
    this.words = bus.words;
    this.controlIndex = config.control >> 1;
    this.counter = new TimerCounter(bus.counter(counterIndex));
    this.alarm = context.timeline.alarm(() => this.ring());
    this.reflex = new TimerReflex(context, config, counterIndex);
    context.comparators.own(() => this.catchUp());
    this.otherLine = interrupts.line(config.otherVector);
    this.firstLine = interrupts.line(config.firstVector, () => this.clearFlag(this.channels[0]));
    this.channels = config.inputs.map((inputs, index) => {
      const control = config.control + Tx.Cctl + 2 * index;
      const value = config.control + Tx.Ccr + 2 * index;
      const channel = new Channel(bus.words, control >> 1, value >> 1, inputs, config.isTimerB);
      bus.register(control, { write: (written) => this.writeChannelControl(channel, written) });
      bus.register(value, { write: (written) => this.writeCompare(channel, written) });
      if (inputs.includes('aclk')) this.clockCaptures.push(clockCapture(context, this, channel));
      return channel;
    });
    bus.register(config.control, { write: (value) => this.writeControl(value) });
    bus.register(config.control + Tx.R, { counter: counterIndex, write: (value) => this.writeCount(value) });
    // Any access to the vector register takes the highest request, even a write.
    bus.register(config.vectorRegister, { afterRead: () => this.takeRequest(), write: () => this.takeRequest() });
    this.userBit = context.clocks.use(this);
  }

  /** A pin that is wired to a capture input has changed. `input` is 0 for A and 1 for B. */
  setInput(channel: Channel, input: number, high: boolean): void {
    if (!channel.setInput(input, high)) return;
    this.catchUp();
    channel.capture(this.counter.value);
    this.updateInterrupts();
  }

  reset(kind: ResetKind): void {
    if (kind === 'restart') return;
    this.writeControl(Ctl.Clr);
    for (const channel of this.channels) {
      this.writeChannelControl(channel, 0);
      this.writeCompare(channel, 0);
    }
  }

  dependsOn(clock: Clock): boolean {
    return this.mode !== CountMode.Stop && clock === this.selectedClock();
  }

  beforeClockChange(): void {
    if (this.mode !== CountMode.Stop) this.catchUp();
  }

  afterClockChange(isRetune: boolean): void {
    // Firmware that sets the DCO changes it thousands of times, and a count of cycles has no concern with that.
    const { mclk } = this.context.clocks;
    if (isRetune && (this.mode === CountMode.Stop || this.counter.clock?.source === mclk.source)) return;
    const wasStill = !this.counter.clock;
    if (this.mode !== CountMode.Stop) this.configure();
    if (wasStill) this.restartClockCaptures();
  }

  catchUp(): void {
    const { counter } = this;
    const progress = this.reflex.takeProgress();
    if (progress >= 0) this.followEngine(progress);
    let steps = counter.stepsUntil(this.context.timeline.now);
    while (steps >= this.stepsToEvent) {
      steps -= this.stepsToEvent;
      counter.take(this.stepsToEvent);
      this.arrive();
      this.plan();
    }
    counter.take(steps);
    this.stepsToEvent -= steps;
  }

  updateInterrupts(): void {
    const { channels, words } = this;
    let code = 0;
    let lone = 0;
    if ((words[this.controlIndex] & Ctl.Request) === Ctl.Request) {
      code = this.config.overflowCode;
      lone = this.config.control;
    }
    for (let i = channels.length - 1; i > 0; i--) {
      if ((words[this.controlIndex + 1 + i] & Cctl.Request) !== Cctl.Request) continue;
      lone = code === 0 ? 2 * channels[i].controlIndex : 0;
      code = 2 * i;
    }
    this.reflex.setLoneRequest(lone);
    words[this.config.vectorRegister >> 1] = code;
    this.otherLine.set(code !== 0);
    this.firstLine.set((words[this.controlIndex + 1] & Cctl.Request) === Cctl.Request);
  }

  /** As the hardware does for a request that has been served. */
  clearFlag(channel: Channel): void {
    if (channel.control & Cctl.Ie) {
      channel.clearFlag();
      this.updateInterrupts();
      return;
    }
    this.catchUp();
    channel.clearFlag();
    this.plan();
  }

  /** `listener` hears the channel's flag rise, which only the timer itself can tell it. */
  listenToFlag(channel: Channel, listener: (() => void) | undefined): void {
    this.catchUp();
    channel.onFlag = listener;
    this.setAlarm();
  }

  private get mode(): CountMode {
    return (this.words[this.controlIndex] >> Ctl.McShift) & 3;
  }

  private ring(): void {
    this.catchUp();
    if (!this.alarm.isSet) this.plan();
  }

  /** Up to this cycle, all that was due has been done. */
  private followEngine(cycle: number): void {
    const { counter, channels } = this;
    counter.take(counter.stepsUntil(this.context.clocks.mclk.timeOf(cycle)));
    for (let i = 0; i < channels.length; i++) channels[i].loadLatch();
    this.setAlarm();
  }

  /** Acts on the count that has just been reached. */
  private arrive(): void {
    const { channels, counter } = this;
    const { value } = counter;
    if (value === 0) this.words[this.controlIndex] |= Ctl.Ifg;
    if (value === 0 && this.isAbovePeriod) this.configure();
    const atFirst = value === channels[0].compare;
    for (let i = 0; i < channels.length; i++) {
      const channel = channels[i];
      const { control } = channel;
      if (control & Cctl.Cap || channel.isSpent) continue;
      const matches = value === channel.compare;
      if (channel.isLatchStale && this.loadsLatch(channel, matches)) this.loadLatch(channel);
      if (matches || (value === 0 && channel.compare === 0)) channel.match();
      if (atFirst && i > 0 && control & Cctl.Outmod) channel.matchOfFirstChannel();
    }
  }

  private loadsLatch(channel: Channel, matches: boolean): boolean {
    const { value, top } = this.counter;
    if (channel.latchLoad === LatchLoad.AtOnce) return false;
    if (channel.latchLoad === LatchLoad.AtMatch) return matches;
    return (
      value === 0 || (channel.latchLoad === LatchLoad.AtZeroOrTop && this.mode === CountMode.UpDown && value === top)
    );
  }

  private loadLatch(channel: Channel): void {
    channel.loadLatch();
    if (channel === this.channels[0] && this.mode & CountMode.Up) this.configure();
  }

  private plan(): void {
    this.updateInterrupts();
    this.setAlarm();
  }

  /** Sets the alarm for the next step that changes anything. A flag that stays set, unserved, needs none. */
  private setAlarm(): void {
    const { channels, counter, words, reflex } = this;
    const { clock } = counter;
    const { cpu, clocks } = this.context;
    let steps = IDLE_STEPS;
    let delegatedSteps = IDLE_STEPS;
    reflex.recall();
    if (clock) {
      if (counter.isFormulaOld(cpu.cycles)) counter.publish(clocks.mclk, cpu.cycles);
      if ((words[this.controlIndex] & Ctl.Request) !== Ctl.Ifg || this.isAbovePeriod) {
        if (this.delegates) delegatedSteps = this.delegate(clock, channels.length, 0);
        else steps = counter.stepsTo(0);
      }
      for (let i = 0; i < channels.length; i++) {
        const channel = channels[i];
        const control = words[channel.controlIndex];
        if (control & Cctl.Cap || channel.isSpent) continue;
        if (this.delegates && channel.onFlag === undefined) {
          delegatedSteps = Math.min(delegatedSteps, this.delegate(clock, i, channel.compare));
          continue;
        }
        steps = Math.min(steps, counter.stepsTo(channel.compare));
        const busy = (control & Cctl.Outmod) !== 0 || channel.isLatchStale;
        if (busy) steps = Math.min(steps, counter.stepsTo(0), counter.stepsTo(channels[0].compare));
      }
      this.alarm.setAtCount(clock, counter.countAfter(steps));
    } else {
      this.alarm.cancel();
    }
    reflex.settle();
    this.stepsToEvent = Math.min(steps, delegatedSteps);
  }

  /** Returns the steps until then. */
  private delegate(clock: Clock, channel: number, compare: number): number {
    const { counter } = this;
    const steps = counter.stepsTo(compare);
    this.reflex.delegate(channel, compare, this.context.clocks.mclk.countFrom(clock.timeOf(counter.countAfter(steps))));
    return steps;
  }

  /** Applies the mode, the clock and the period to a counter that is up to date. */
  private configure(count?: number): void {
    const { counter, context, mode } = this;
    const control = this.words[this.controlIndex];
    const fullTop = COUNTER_TOPS[this.config.isTimerB ? (control >> Ctl.CntlShift) & 3 : 0];
    const top = mode & CountMode.Up ? Math.min(fullTop, this.channels[0].compare) : fullTop;
    // A stopped timer keeps its direction, and a period of 0 stops it.
    const hasTurn = mode === CountMode.UpDown && this.channels[0].compare <= fullTop;
    const turns = hasTurn || (mode === CountMode.Stop && counter.position > counter.top);
    const value = Math.min(fullTop, count ?? counter.value);
    this.isAbovePeriod = hasTurn && value > top;
    if (top > 0) counter.reshape(this.isAbovePeriod ? value : top, turns, value);
    const clock = mode === CountMode.Stop || top === 0 ? undefined : this.selectedClock();
    const divider = 1 << ((control >> Ctl.IdShift) & 3);
    counter.run(clock && context.clocks.isRunning(clock) ? clock : undefined, divider, context.timeline.now);
    counter.publish(context.clocks.mclk, context.cpu.cycles);
    context.clocks.review(this, this.userBit);
    this.updateReflex();
    this.plan();
  }

  private updateReflex(): void {
    const { counter, context } = this;
    const source = counter.clock?.source;
    // An edge between two ticks is rounded down to one, which the engine's formula knows nothing of.
    const isExact = source !== undefined && (source === context.clocks.mclk.source || source.second % source.hz === 0);
    const isFree = this.mode === CountMode.Continuous && counter.top === 0xffff;
    this.delegates = context.reflexes.enabled && isExact && isFree && this.channels.every(isPlain);
  }

  private selectedClock(): Clock | undefined {
    const select = (this.words[this.controlIndex] >> Ctl.SselShift) & 3;
    return select === 1 ? this.context.clocks.aclk : select === 2 ? this.context.clocks.smclk : undefined;
  }

  private writeControl(value: number): void {
    const { diagnostics } = this.context;
    const { name, isTimerB } = this.config;
    this.words[this.controlIndex] = this.catchUpUnder(this.controlIndex, value & ~Ctl.Clr);
    if (value & Ctl.Clr) this.counter.clear();
    if (this.mode !== CountMode.Stop && !this.selectedClock()) {
      diagnostics.warn(`${name} counts an external clock, and the board has none`);
    }
    if (isTimerB && (value >> Ctl.GroupShift) & 3) diagnostics.warn(`${name}'s grouping of latches is not modelled`);
    this.configure();
    this.restartClockCaptures();
  }

  private writeChannelControl(channel: Channel, value: number): void {
    // The alarm and the comparators have no concern with a channel that goes on capturing.
    const keepsPlan = (channel.control & value & Cctl.Cap) !== 0 && ((channel.control ^ value) & ~Cctl.Outcome) === 0;
    if (channel.writeControl(this.catchUpUnder(channel.controlIndex, value))) channel.capture(this.counter.value);
    if (keepsPlan) {
      this.updateInterrupts();
    } else {
      this.updateReflex();
      this.plan();
    }
    for (const capture of this.clockCaptures) if (capture.channel === channel) capture.restart();
  }

  /** Returns the value to store. A flag, in bit 0, that rises during the very instruction that writes is not lost. */
  private catchUpUnder(index: number, value: number): number {
    const before = this.words[index];
    this.catchUp();
    return value | (this.words[index] & ~before & 1);
  }

  private writeCompare(channel: Channel, value: number): void {
    this.catchUp();
    this.words[channel.valueIndex] = value;
    if (channel.latchLoad === LatchLoad.AtOnce) this.loadLatch(channel);
    this.setAlarm();
  }

  private writeCount(value: number): void {
    this.catchUp();
    this.configure(value);
  }

  private takeRequest(): void {
    const code = this.words[this.config.vectorRegister >> 1];
    if (code === 0) return;
    if (code !== this.config.overflowCode) {
      this.clearFlag(this.channels[code >> 1]);
      return;
    }
    this.words[this.controlIndex] &= ~Ctl.Ifg;
    this.updateInterrupts();
  }

  private restartClockCaptures(): void {
    for (const capture of this.clockCaptures) capture.restart();
  }
}
