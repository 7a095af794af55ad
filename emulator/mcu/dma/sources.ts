// What can trigger the DMA (SLAU049 8.2.3). A flag whose own interrupt is enabled triggers nothing.

import type { SfrFlag } from '../sfr.js';
import { Cctl } from '../timer/registers.js';
import type { Timer } from '../timer/timer.js';

/** The values of DMAxTSEL. Each serial port has its receive trigger, and then its transmit trigger. */
export const enum Trigger {
  Request = 0,
  TimerA2 = 1,
  TimerB2 = 2,
  Serial0 = 3,
  Adc = 6,
  TimerA0 = 7,
  TimerB0 = 8,
  Serial1 = 9,
  Multiplier = 11,
  Serial2 = 12,
  PreviousChannel = 14,
  Pin = 15,
}

/** It is connected only while a channel waits for it, so that it costs nothing otherwise. */
export interface DmaSource {
  connect(request: (() => void) | undefined): void;
  /** Clears its flag, as the transfer starts. */
  acknowledge?(): void;
}

export interface SerialFlags {
  readonly receiveFlag: SfrFlag;
  readonly transmitFlag: SfrFlag;
}

/** Undefined unless the trigger belongs to one of the ports. */
export function serialSource(trigger: Trigger, ports: readonly SerialFlags[]): DmaSource | undefined {
  const triggers = [Trigger.Serial0, Trigger.Serial1, Trigger.Serial2].flatMap((first) => [first, first + 1]);
  const flags = ports.flatMap(({ receiveFlag, transmitFlag }) => [receiveFlag, transmitFlag]);
  const flag = flags.find((_, index) => triggers[index] === trigger);
  if (!flag) return undefined;
  return {
    connect: (request) => (flag.onRaise = request && (() => flag.isEnabled || request())),
    acknowledge: () => flag.clear(),
  };
}

export function timerSource(timer: Timer, number: number): DmaSource {
  const channel = timer.channels[number];
  return {
    connect: (request) => timer.listenToFlag(channel, request && (() => channel.control & Cctl.Ie || request())),
    acknowledge: () => timer.clearFlag(channel),
  };
}
