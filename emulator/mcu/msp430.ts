import { Adc12 } from './adc12/adc12.js';
import { Core, type CoreOptions } from './core.js';
import { Dma } from './dma/dma.js';
import { serialSource, timerSource, Trigger, type DmaSource, type SerialFlags } from './dma/sources.js';
import { F1611_USARTS } from './f1611.js';
import { F2617_UNUSED_REGISTERS, F2617_USCIS } from './f2617.js';
import { FlashController } from './flash-controller.js';
import { ANALOG_REGISTERS, PlainRegisters } from './plain-registers.js';
import { Port } from './port.js';
import { SpecialFunctionRegisters } from './sfr.js';
import { Timer } from './timer/timer.js';
import { Usart } from './usart.js';
import { Usci } from './usci/usci.js';
import { Watchdog } from './watchdog.js';

/** DMAE0. */
const DMA_PIN = { port: 2, bit: 6 };

/** A core with the peripherals that every supported chip has. */
export abstract class Msp430 {
  readonly core: Core;
  readonly adc: Adc12;
  readonly ports: readonly Port[];
  protected readonly sfr: SpecialFunctionRegisters;
  protected readonly timers: readonly Timer[];

  constructor(options: CoreOptions) {
    const { chip } = options;
    const core = (this.core = new Core(options));
    const { context } = core;
    this.sfr = core.add(new SpecialFunctionRegisters(context, chip.sfrs));
    core.add(new Watchdog(context, this.sfr, chip.watchdogVector));
    this.ports = chip.ports.map((config) => core.add(new Port(context, config)));
    this.timers = chip.timers.map((config, index) => {
      const timer = core.add(new Timer(context, config, index));
      for (const [number, inputs] of config.inputs.entries()) {
        for (const [input, pin] of inputs.entries()) {
          if (typeof pin === 'string') continue;
          this.port(pin.port).watchAsInput(pin.bit, (high) => timer.setInput(timer.channels[number], input, high));
        }
      }
      return timer;
    });

    const adc = (this.adc = core.add(new Adc12(context, chip.adcVector)));
    const [a, b] = this.timers;
    for (const [index, channel] of [a.channels[1], b.channels[0], b.channels[1]].entries()) {
      channel.onOutput = (high) => adc.setTimerOutput(index + 1, high);
    }
    const dma = core.add(new Dma(context, chip.dma, (trigger) => this.dmaSource(trigger)));
    this.port(DMA_PIN.port).watchAsInput(DMA_PIN.bit, (high) => dma.setPin(high));
    core.add(new FlashController(context, this.sfr, chip.memory, chip.flash));
    core.add(new PlainRegisters(context.bus, ANALOG_REGISTERS));
  }

  /** P1 is number 1. */
  port(number: number): Port {
    return this.ports[number - 1];
  }

  /** In the order of their DMA triggers. */
  protected abstract get serialPorts(): readonly SerialFlags[];

  private dmaSource(trigger: Trigger): DmaSource | undefined {
    const [a, b] = this.timers;
    switch (trigger) {
      case Trigger.TimerA0:
      case Trigger.TimerA2:
        return timerSource(a, trigger === Trigger.TimerA0 ? 0 : 2);
      case Trigger.TimerB0:
      case Trigger.TimerB2:
        return timerSource(b, trigger === Trigger.TimerB0 ? 0 : 2);
      case Trigger.Adc:
        return { connect: (request) => (this.adc.onResult = request) };
      case Trigger.Multiplier:
        return { connect: (request) => this.core.context.bus.onMultiply(request) };
      default:
        return serialSource(trigger, this.serialPorts);
    }
  }
}

export class Msp430F1611 extends Msp430 {
  readonly usarts = F1611_USARTS.map((config) => this.core.add(new Usart(this.core.context, this.sfr, config)));

  protected get serialPorts(): readonly SerialFlags[] {
    return this.usarts;
  }
}

export class Msp430F2617 extends Msp430 {
  /** A0, A1, B0 and B1. */
  readonly uscis = F2617_USCIS.map((config) => this.core.add(new Usci(this.core.context, this.sfr, config)));

  constructor(options: CoreOptions) {
    super(options);
    this.core.add(new PlainRegisters(this.core.context.bus, F2617_UNUSED_REGISTERS));
  }

  protected get serialPorts(): readonly SerialFlags[] {
    return this.uscis;
  }
}
