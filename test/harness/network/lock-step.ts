// The oracle for harness/network/scheduler.ts. Nothing here looks ahead: the whole network takes one step at a time,
// always the earliest, and what radios and the medium say of the future is ignored.

import { SKY } from '../../../emulator/boards/sky.js';
import { RadioMode } from '../../../emulator/chips/cc2420/air.js';
import type { Engine } from '../../../emulator/cpu/engine.js';
import { CpuMode } from '../../../emulator/mcu/power-meter.js';
import { Firmware, Mote } from '../../../emulator/mote.js';
import { TICKS_PER_US, toUs } from '../../../emulator/time/ticks.js';
import { diagnose } from '../../../harness/debug/diagnosis.js';
import { JavaRandom } from '../../../harness/network/java-random.js';
import { LineSplitter } from '../../../harness/network/line-splitter.js';
import { createMedium } from '../../../harness/network/media/create.js';
import type { Medium } from '../../../harness/network/media/medium.js';
import { Station, Transmission } from '../../../harness/network/media/station.js';
import type { NetworkObserver } from '../../../harness/network/observer.js';
import type { MoteSetup, NetworkSetup, Position } from '../../../harness/network/setup.js';
import type { MoteUsage } from '../../../harness/network/usage.js';
import { NO_SHORTCUTS } from '../../support/shortcuts.js';

/** The order of the things that happen at one time. Within each, motes go in the order of the setup. */
const [SENDER_RUNS, FRAME_ENDS, FRAME_STARTS, OTHER_RUNS, DEED_COUNTS] = [0, 1, 2, 3, 4];

interface Step {
  time: number;
  turn: number;
  index: number;
  take(): void;
}

const precedes = (a: Step, b: Step): boolean => (a.time - b.time || a.turn - b.turn || a.index - b.index) < 0;

interface Member {
  id: number;
  mote: Mote;
  station: Station;
  isSender: boolean;
  framesSent: number;
  next: Step;
}

export class LockStepNetwork {
  private now = 0;
  private readonly members: Member[];
  private readonly steps: Step[] = [];
  private readonly unreported: { id: number; transmission: Transmission; isOver: boolean }[] = [];
  private readonly medium: Medium;

  constructor(
    private readonly setup: NetworkSetup,
    private readonly engine: Engine,
    private readonly observers: readonly NetworkObserver[],
  ) {
    const random = new JavaRandom(setup.seed);
    this.medium = createMedium(setup.medium, random, setup.seed);
    this.members = setup.motes.map((mote, index) => {
      return this.join(mote, index, setup.maxBootDelayUs > 0 ? random.nextInt(setup.maxBootDelayUs) : 0);
    });
  }

  runUntil(timeUs: number): void {
    this.now = timeUs * TICKS_PER_US;
    for (;;) {
      let first = this.members[0].next;
      for (const { mote, isSender, next } of this.members) {
        next.time = mote.core.nextActivity;
        next.turn = isSender ? SENDER_RUNS : OTHER_RUNS;
        if (precedes(next, first)) first = next;
      }
      for (const step of this.steps) if (precedes(step, first)) first = step;
      if (first.time >= this.now) return;
      if (this.steps.includes(first)) this.steps.splice(this.steps.indexOf(first), 1);
      first.take();
    }
  }

  writeSerial(id: number, bytes: Uint8Array): void {
    this.member(id).mote.writeSerial(this.now, bytes);
  }

  setButton(id: number, pressed: boolean): void {
    this.member(id).mote.setButton(this.now, pressed);
  }

  setPower(id: number, on: boolean): void {
    this.member(id).mote.setPower(this.now, on);
  }

  move(id: number, position: Position): void {
    this.medium.move(this.member(id).station, position);
  }

  readMemory(id: number, address: number, length: number): Uint8Array {
    return this.member(id).mote.core.state.bytes.slice(address, address + length);
  }

  usage(id: number): MoteUsage {
    const { mote, station, framesSent } = this.member(id);
    const { ticks, activeCycles, restarts } = mote.core.meter.usageUntil(this.now);
    const cpuUs = ticks.map(toUs);
    return {
      framesSent,
      resets: restarts,
      peakStackBytes: mote.peakStackBytesAt(this.now),
      cpuSleepUs: cpuUs.slice(0, CpuMode.Active),
      cpuActiveUs: cpuUs[CpuMode.Active],
      cpuActiveCycles: activeCycles,
      ...station.meter.usage(this.now),
    };
  }

  private member(id: number): Member {
    return this.members.find((member) => member.id === id)!;
  }

  private join({ id, image, position }: MoteSetup, index: number, bootUs: number): Member {
    const { medium, observers, setup } = this;
    const lines = new LineSplitter();
    let onAir: (typeof this.unreported)[number];
    let lastDeedAt = 0;
    const deed = (time: number, count: (at: number) => void): void => {
      const at = (lastDeedAt = Math.max(lastDeedAt, time));
      this.steps.push({ time: at, turn: DEED_COUNTS, index, take: () => count(at) });
    };
    const mote: Mote = new Mote({
      firmware: new Firmware(image, SKY, setup.timing!, NO_SHORTCUTS, this.engine),
      ...{ id, idInFlash: true, seed: Number(setup.seed & 0xffffn), patches: [] },
      bootAt: bootUs * TICKS_PER_US,
      surroundings: {
        modeChanged: (time, mode, level) => {
          // Its turn comes from its mode, so it must wait for the new one.
          mote.core.limit = 0;
          member.isSender = mode === RadioMode.Transmit;
          deed(time, (at) => medium.setMode(at, station, mode, level));
        },
        tuned: (time, channel) => deed(time, (at) => medium.tune(at, station, channel)),
        frameStarted: (frame) => {
          const sent = (onAir = { id, transmission: new Transmission(station, frame), isOver: false });
          const take = (): void => {
            member.framesSent++;
            this.unreported.push(sent);
            medium.start(sent.transmission);
          };
          this.steps.push({ time: frame.start, turn: FRAME_STARTS, index, take });
        },
        frameEnded: (frame, time) => {
          const sent = onAir;
          sent.transmission.end = Math.max(time, frame.start + 1);
          const take = (): void => {
            sent.isOver = true;
            medium.end(sent.transmission);
            this.reportFrames();
          };
          this.steps.push({ time: sent.transmission.end, turn: FRAME_ENDS, index, take });
        },
        serialOutput: (byte) => {
          const text = lines.add(byte);
          if (text !== undefined) deed(mote.now, (at) => observers.forEach((o) => o.serialLine?.(toUs(at), id, text)));
        },
        warning: (address, message) => {
          const diagnosis = diagnose({ id, mote, firmware: mote.firmware }, 0, address, message);
          deed(mote.now, (at) => observers.forEach((o) => o.warning?.({ ...diagnosis, timeUs: toUs(at) })));
        },
        fault: (_pc, message) => {
          throw new Error(`the oracle takes no firmware that faults: ${message}`);
        },
        ledsChanged: () => undefined,
        deafUntil: () => undefined,
      },
    });
    const listener = {
      hear: mote.radio.hear.bind(mote.radio),
      setSignal: mote.radio.setSignal.bind(mote.radio),
    };
    const station = new Station(index, position, listener, 0);
    const take = (): void => {
      mote.core.limit = member.next.time + 1;
      mote.core.run();
    };
    const member = { id, mote, station, isSender: false, framesSent: 0, next: { time: 0, turn: 0, index, take } };
    medium.join(0, station, id);
    return member;
  }

  private reportFrames(): void {
    while (this.unreported[0]?.isOver) {
      const { id, transmission } = this.unreported.shift()!;
      const { start, bytes, count, channel } = transmission.frame;
      if (count === 0) continue;
      for (const observer of this.observers) {
        observer.frame?.(toUs(start), id, bytes.slice(1, count), bytes[0] & 0x7f, channel);
      }
    }
  }
}
