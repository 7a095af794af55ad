import type { Board, BoardType, SensorName } from './boards/board.js';
import type { Antenna } from './chips/cc2420/air.js';
import type { Cc2420 } from './chips/cc2420/cc2420.js';
import type { Engine } from './cpu/engine.js';
import { Program } from './cpu/program.js';
import { Code } from './debug/code.js';
import { FaultFinder } from './debug/fault-finder.js';
import { MemoryUse } from './debug/memory-use.js';
import { Diagnostics, type DiagnosticSink } from './diagnostics.js';
import { assignIdentity } from './identity.js';
import type { FirmwareImage, Segment } from './image/image.js';
import { markMemoryMap } from './mcu/bus.js';
import { calibrationSegments } from './mcu/calibration.js';
import type { Core } from './mcu/core.js';
import { dcoCurve } from './mcu/dco.js';
import { SerialFeed } from './serial-feed.js';
import type { Shortcuts } from './shortcuts.js';
import { secondAt } from './time/ticks.js';
import { Timeline, type Alarm } from './time/timeline.js';
import type { Timing } from './timing.js';

const ERASED = 0xff;

/** An image on one kind of board. Motes that are built from the same one share its decoded instructions. */
export class Firmware {
  readonly program: Program;
  /** What the chip holds before it first runs. */
  readonly segments: readonly Segment[];
  readonly memoryUse: MemoryUse;

  constructor(
    readonly image: FirmwareImage,
    readonly board: BoardType,
    readonly timing: Timing,
    readonly shortcuts: Shortcuts,
    readonly engine: Engine,
  ) {
    this.program = new Program(board.chip.memory.size);
    markMemoryMap(this.program, board.chip.memory);
    this.segments = [...calibrationSegments(dcoCurve(board.chip.dco, timing)), ...image.segments];
    this.memoryUse = new MemoryUse(image, board.chip, timing.cycles[board.chip.cpu], engine);
  }
}

/** Everything outside a mote. Each call comes at the mote's `now`. */
export interface Surroundings extends Antenna, DiagnosticSink {
  serialOutput(byte: number): void;
  ledsChanged(lit: number): void;
}

export interface MoteOptions {
  readonly firmware: Firmware;
  readonly surroundings: Surroundings;
  readonly id: number;
  readonly idInFlash: boolean;
  /** The low bits of the network's seed. */
  readonly seed: number;
  readonly patches: readonly Segment[];
  /** In ticks. */
  readonly bootAt: number;
  /** The rate of the microcontroller's clocks, where 1 is true. The radio has a crystal of its own. */
  readonly clockDeviation?: number;
}

/** A programmed board, and the things that can be done to it. These take a time that the mote has not run past. */
export class Mote {
  readonly board: Board;
  readonly core: Core;
  readonly radio: Cc2420;
  readonly code: Code;
  isPowered = true;
  private readonly faults: FaultFinder;
  private readonly timeline = new Timeline();
  private readonly feed: SerialFeed;
  private readonly bootAlarm: Alarm;
  private readonly actionAlarm: Alarm;
  private actions: (() => void)[] = [];

  constructor(private readonly options: MoteOptions) {
    const { timeline } = this;
    const { firmware, surroundings, id, bootAt } = options;
    const { timing, program, shortcuts, engine } = firmware;
    const { chip } = firmware.board;
    const diagnostics = new Diagnostics(surroundings, () => this.core.pc);
    timeline.now = bootAt;
    this.bootAlarm = timeline.alarm(() => this.core.powerOn());
    this.actionAlarm = timeline.alarm(() => {
      const { actions } = this;
      this.actions = [];
      for (const action of actions) action();
    });
    this.board = firmware.board.build({
      core: {
        chip,
        program,
        engine,
        timeline,
        timing,
        diagnostics,
        shortcuts,
        second: secondAt(options.clockDeviation ?? 1),
      },
      radio: {
        timeline,
        timing: timing.radio,
        antenna: surroundings,
        diagnostics,
        batchesBytes: shortcuts.wholeFrames,
      },
      id,
      idInFlash: options.idInFlash && firmware.image.symbols.find('node_id') !== undefined,
      serialOutput: (byte) => surroundings.serialOutput(byte),
      ledsChanged: (lit) => surroundings.ledsChanged(lit),
    });
    this.core = this.board.core;
    this.radio = this.board.radio;
    this.code = new Code(this.core.state.words, chip.memory, timing.cycles[chip.cpu]);
    this.core.supervisor = this.faults = new FaultFinder(this.core, this.code, firmware);
    this.feed = new SerialFeed(timeline, this.board.serial);

    const { bus } = this.core.context;
    for (const { start, end } of [chip.memory.flash, chip.memory.information]) bus.bytes.fill(ERASED, start, end);
    for (const { address, bytes } of firmware.segments) bus.bytes.set(bytes, address);
    for (const { address, bytes } of options.patches) bus.overwrite(address, bytes);
    this.assignIdentity();
    this.bootAlarm.set(bootAt);
  }

  get firmware(): Firmware {
    return this.options.firmware;
  }

  /** In ticks. */
  get now(): number {
    return this.timeline.now;
  }

  /** The deepest that the main stack has been so far, interrupts included, over all of the mote's resets. */
  get peakStackBytes(): number {
    return this.faults.peakStackBytes.latest;
  }

  /** The same at a time that the mote may have run past, as `Network.usage` gives it. */
  peakStackBytesAt(time: number): number {
    return this.faults.peakStackBytes.at(time);
  }

  /** How deep the main stack can go before it overflows. Undefined until the firmware has set SP. */
  get stackRoomBytes(): number | undefined {
    return this.faults.stack.roomBytes;
  }

  /** Where the stack that the CPU is on starts. */
  get stackTop(): number | undefined {
    return this.faults.stack.top;
  }

  writeSerial(time: number, bytes: Uint8Array): void {
    this.act(time, () => this.feed.write(bytes));
  }

  setButton(time: number, pressed: boolean): void {
    this.act(time, () => this.board.setButton(pressed));
  }

  setSensor(time: number, name: SensorName, value: number): void {
    this.act(time, () => this.board.setSensor(name, value));
  }

  /** RAM is lost, and both flash memories are kept. */
  setPower(time: number, on: boolean): void {
    this.act(time, () => {
      if (on === this.isPowered) return;
      this.isPowered = on;
      if (on) {
        const { ram } = this.options.firmware.board.chip.memory;
        this.core.context.bus.overwrite(ram.start, new Uint8Array(ram.end - ram.start));
        this.assignIdentity();
        this.bootAlarm.set(Math.max(time, this.options.bootAt));
      } else {
        this.bootAlarm.cancel();
        this.core.powerOff();
        this.board.powerOff();
      }
    });
  }

  private act(time: number, action: () => void): void {
    this.actions.push(action);
    if (!this.actionAlarm.isSet) this.actionAlarm.set(time);
  }

  private assignIdentity(): void {
    const { firmware, id, seed } = this.options;
    assignIdentity(this.core.context.bus, firmware.board.chip.memory, firmware.image.symbols, id, seed);
  }
}
