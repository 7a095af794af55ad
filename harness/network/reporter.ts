import { toUs } from '../../emulator/time/ticks.js';
import type { CpuMode } from '../../emulator/mcu/power-meter.js';
import type { MoteAction } from '../scenario/scenario.js';
import type { Transmission } from './media/station.js';
import { CPU_STATES, RADIO_STATES, type Diagnosis, type NetworkObserver } from './observer.js';
import type { Activity } from './radio-meter.js';

/** Passes a network's events on to its observers. */
export class Reporter {
  /** Started and not yet reported, oldest first. */
  private readonly frames: { moteId: number; transmission: Transmission }[] = [];
  private readonly wantsFrames: boolean;
  readonly wantsLeds: boolean;

  constructor(private readonly observers: readonly NetworkObserver[]) {
    this.wantsFrames = this.wants('frame');
    this.wantsLeds = this.wants('leds');
  }

  wants(event: keyof NetworkObserver): boolean {
    return this.observers.some((observer) => event in observer);
  }

  serialLine(time: number, moteId: number, text: string): void {
    for (const observer of this.observers) observer.serialLine?.(toUs(time), moteId, text);
  }

  leds(time: number, moteId: number, lit: number): void {
    for (const observer of this.observers) observer.leds?.(toUs(time), moteId, lit);
  }

  radio(time: number, moteId: number, activity: Activity): void {
    for (const observer of this.observers) observer.radio?.(toUs(time), moteId, RADIO_STATES[activity]);
  }

  cpu(time: number, moteId: number, mode: CpuMode): void {
    for (const observer of this.observers) observer.cpu?.(toUs(time), moteId, CPU_STATES[mode]);
  }

  pins(time: number, moteId: number, port: number, levels: number): void {
    for (const observer of this.observers) observer.pins?.(toUs(time), moteId, port, levels);
  }

  action(time: number, moteId: number, action: MoteAction): void {
    for (const observer of this.observers) observer.action?.(toUs(time), moteId, action);
  }

  warning(diagnosis: Diagnosis): void {
    for (const observer of this.observers) observer.warning?.(diagnosis);
  }

  frameStarted(moteId: number, transmission: Transmission): void {
    if (this.wantsFrames) this.frames.push({ moteId, transmission });
  }

  /** A frame is reported once it and all that started before it are over. */
  frameEnded(): void {
    const { frames } = this;
    while (frames.length > 0 && frames[0].transmission.isOver) {
      const { moteId, transmission } = frames[0];
      const { bytes, count, start, channel } = transmission.frame;
      frames.shift();
      if (count === 0) continue;
      const psdu = bytes.subarray(1, count);
      for (const observer of this.observers) observer.frame?.(toUs(start), moteId, psdu, bytes[0] & 0x7f, channel);
    }
  }
}
