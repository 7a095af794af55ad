import { toUs } from '../../emulator/time/ticks.js';
import type { CpuMode } from '../../emulator/mcu/power-meter.js';
import type { MoteAction } from '../scenario/scenario.js';
import type { FrameReport } from './frame-queue.js';
import { CPU_STATES, RADIO_STATES, type Diagnosis, type NetworkObserver } from './observer.js';
import type { Activity } from './radio-meter.js';

/** Passes a network's events on to its observers. */
export class Reporter {
  readonly wantsLeds: boolean;

  constructor(private readonly observers: readonly NetworkObserver[]) {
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

  frame(...frame: Parameters<FrameReport>): void {
    for (const observer of this.observers) observer.frame?.(...frame);
  }
}
