import type { Alarm } from '../../time/timeline.js';
import type { DmaConfig } from '../chip.js';
import type { InterruptLine } from '../interrupts.js';
import type { Peripheral, PeripheralContext, ResetKind } from '../peripheral.js';
import { Ctl, DmaChannel } from './channel.js';
import { Trigger, type DmaSource } from './sources.js';

/** SLAU049 8.3 and SLAU144 6.3. */
const enum Register {
  Ctl0 = 0x122,
  Ctl1 = 0x124,
  Iv = 0x126,
}

const enum Ctl1 {
  EnNmi = 0x01,
  RoundRobin = 0x02,
}

/** SLAU049 8.2.2 and 8.2.6. */
const enum Cycles {
  Synchronise = 1,
  Transfer = 2,
  Recover = 1,
  CpuShareOfBurst = 2,
}

const TRANSFERS_PER_BURST = 4;

/** The DMA controller: which channel has the bus, and the cycles that this takes from the CPU. */
export class Dma implements Peripheral {
  private readonly words: Uint16Array;
  private readonly channels: readonly DmaChannel[];
  private readonly alarm: Alarm;
  private readonly line: InterruptLine;
  private readonly connected = new Map<Trigger, DmaSource>();
  /** The channel that is in the middle of a block. */
  private active: DmaChannel | undefined = undefined;
  private transfers = 0;
  private lastServed = 0;
  private isPinHigh = false;

  constructor(
    private readonly context: PeripheralContext,
    private readonly config: DmaConfig,
    private readonly sourceOf: (trigger: Trigger) => DmaSource | undefined,
  ) {
    const { bus } = context;
    this.words = bus.words;
    this.alarm = context.timeline.alarm(() => this.advance());
    this.line = context.interrupts.line(config.vector);
    this.channels = config.channels.map((address) => {
      const channel = new DmaChannel(bus, address, config.isWide);
      bus.register(address, { write: (value) => this.writeControl(channel, value) });
      return channel;
    });
    bus.register(Register.Ctl0, {
      write: (value) => {
        this.words[Register.Ctl0 >> 1] = value;
        this.update();
      },
    });
    bus.register(Register.Ctl1);
    if (config.isWide) bus.register(Register.Iv, { afterRead: () => this.takeFlag(), write: () => this.takeFlag() });
  }

  /** DMAE0. */
  setPin(high: boolean): void {
    this.isPinHigh = high;
    if (high) this.request(Trigger.Pin);
  }

  reset(kind: ResetKind): void {
    if (kind === 'restart') return;
    this.words[Register.Ctl0 >> 1] = this.words[Register.Ctl1 >> 1] = 0;
    for (const channel of this.channels) this.writeControl(channel, 0);
    this.lastServed = this.channels.length - 1;
  }

  private triggerOf(channel: DmaChannel): Trigger {
    return (this.words[Register.Ctl0 >> 1] >> (4 * this.channels.indexOf(channel))) & 15;
  }

  private writeControl(channel: DmaChannel, value: number): void {
    const trigger = this.triggerOf(channel);
    const starts = value & ~channel.control & Ctl.En;
    channel.control = value & ~Ctl.Req;
    if (starts) channel.load();
    if (!(value & Ctl.En)) this.release(channel);
    this.update();
    if (trigger === Trigger.Request ? value & Ctl.Req : this.isLevelHigh(channel)) this.trigger(channel);
  }

  /** The guide allows a level to be the trigger only on the pin. */
  private followsLevel(channel: DmaChannel): boolean {
    return (channel.control & Ctl.Level) !== 0 && this.triggerOf(channel) === Trigger.Pin;
  }

  private isLevelHigh(channel: DmaChannel): boolean {
    return this.isPinHigh && this.followsLevel(channel);
  }

  private request(trigger: Trigger): void {
    for (const channel of this.channels) if (this.triggerOf(channel) === trigger) this.trigger(channel);
  }

  private trigger(channel: DmaChannel): void {
    if (!channel.isArmed) return;
    channel.isTriggered = true;
    if (!this.alarm.isSet) this.resumeAfter(0);
  }

  /** With no cycles in between, the alarm rings before the CPU can start an instruction. */
  private resumeAfter(cycles: number): void {
    const { clocks, cpu, timeline } = this.context;
    this.alarm.setAtCount(clocks.mclk, Math.max(cpu.cycles, clocks.mclk.countFrom(timeline.now)) + cycles);
  }

  private advance(): void {
    const { bus, cpu, interrupts } = this.context;
    const channel = this.active ?? this.grant();
    // A block whose level has fallen stays where it is, and the CPU goes on.
    if (!channel || (this.followsLevel(channel) && !this.isPinHigh && channel === this.active)) return;
    const { control } = channel;
    this.active = channel;
    cpu.stall(Cycles.Transfer);
    bus.memory.pc = cpu.pc;
    const isLast = channel.transfer();
    const isEndless = (control & (Ctl.Burst | Ctl.Repeated)) === (Ctl.Burst | Ctl.Repeated);
    if (!(control & (Ctl.Block | Ctl.Burst)) || (isLast && !isEndless)) this.finish(channel);
    if (isLast) this.complete(channel);
    bus.deliver();
    if (this.active && this.words[Register.Ctl1 >> 1] & Ctl1.EnNmi && interrupts.isNonMaskableRequested) {
      channel.control |= Ctl.Abort;
      this.finish(channel);
    }
    const pauses = this.active && control & Ctl.Burst && ++this.transfers % TRANSFERS_PER_BURST === 0;
    this.resumeAfter(pauses ? Cycles.CpuShareOfBurst : 0);
  }

  /** SLAU049 8.2.5. */
  private grant(): DmaChannel | undefined {
    const { channels } = this;
    const first = this.words[Register.Ctl1 >> 1] & Ctl1.RoundRobin ? this.lastServed + 1 : 0;
    for (let i = first; i < first + channels.length; i++) {
      const channel = channels[i % channels.length];
      channel.isTriggered &&= channel.isArmed && (this.isPinHigh || !this.followsLevel(channel));
      if (!channel.isTriggered) continue;
      this.lastServed = i % channels.length;
      this.transfers = 0;
      this.connected.get(this.triggerOf(channel))?.acknowledge?.();
      this.context.cpu.stall(Cycles.Synchronise);
      return channel;
    }
    return undefined;
  }

  private finish(channel: DmaChannel): void {
    this.release(channel);
    channel.isTriggered = this.isLevelHigh(channel);
    this.context.cpu.stall(Cycles.Recover);
  }

  private release(channel: DmaChannel): void {
    channel.isTriggered = false;
    if (this.active !== channel) return;
    this.active = undefined;
    this.resumeAfter(0);
  }

  private complete(channel: DmaChannel): void {
    const next = this.channels[(this.channels.indexOf(channel) + 1) % this.channels.length];
    if (this.triggerOf(next) === Trigger.PreviousChannel) this.trigger(next);
    this.update();
  }

  private takeFlag(): void {
    const code = this.words[Register.Iv >> 1];
    if (code !== 0) this.channels[code / 2 - 1].control &= ~Ctl.Ifg;
    this.update();
  }

  private update(): void {
    const first = this.channels.findIndex(({ control }) => (control & (Ctl.Ifg | Ctl.Ie)) === (Ctl.Ifg | Ctl.Ie));
    if (this.config.isWide) this.words[Register.Iv >> 1] = 2 * (first + 1);
    this.line.set(first >= 0);
    this.connectSources();
  }

  private connectSources(): void {
    const wanted = this.channels.filter(({ control }) => control & Ctl.En).map((channel) => this.triggerOf(channel));
    for (let trigger = Trigger.Request; trigger < Trigger.PreviousChannel; trigger++) {
      const source = this.connected.get(trigger);
      if (!source || wanted.includes(trigger)) continue;
      source.connect(undefined);
      this.connected.delete(trigger);
    }
    for (const trigger of wanted) {
      if (trigger === Trigger.Request || trigger >= Trigger.PreviousChannel || this.connected.has(trigger)) continue;
      const source = this.sourceOf(trigger);
      if (source) this.connected.set(trigger, source);
      else this.context.diagnostics.warn(`DMA trigger ${trigger} is not modelled`);
      source?.connect(() => this.request(trigger));
    }
  }
}
