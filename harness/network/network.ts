import type { SensorName } from '../../emulator/boards/board.js';
import type { Engine } from '../../emulator/cpu/engine.js';
import type { FirmwareImage } from '../../emulator/image/image.js';
import { CpuMode } from '../../emulator/mcu/power-meter.js';
import type { Firmware, Mote } from '../../emulator/mote.js';
import { ALL_SHORTCUTS } from '../../emulator/shortcuts.js';
import { TICKS_PER_US, toUs } from '../../emulator/time/ticks.js';
import { COOJA_TIMING } from '../../emulator/timing.js';
import type { BoardName } from '../boards.js';
import { instantiate } from './bridge.js';
import type { JavaRandom } from './java-random.js';
import type { Station } from './media/station.js';
import type { Node, NodeHost } from './node.js';
import type { Diagnosis, NetworkObserver } from './observer.js';
import { PARTS } from './parts.js';
import { Reporter } from './reporter.js';
import type { MoteSetup, NetworkSetup, Position } from './setup.js';
import * as uncompiled from './uncompiled.js';
import type { MoteUsage } from './usage.js';

/** Motes on a medium. Whatever is done to it takes effect at `nowUs`. */
export class Network {
  /** What ended the run, if firmware did. */
  fault: Diagnosis | undefined = undefined;
  private now = 0;
  private isStopped = false;
  private pausesAt = Infinity;
  private joined = 0;
  private readonly nodes = new Map<number, Node>();
  private readonly removed = new Set<number>();
  private readonly firmwares: { readonly board: BoardName; readonly firmware: Firmware }[] = [];
  private readonly parts: typeof PARTS;
  readonly random: JavaRandom;
  readonly reporter: Reporter;
  private readonly host: NodeHost;

  constructor(
    private readonly setup: NetworkSetup,
    private readonly engine: Engine,
    observers: readonly NetworkObserver[],
  ) {
    const { turnaroundUs, ackUs } = (setup.timing ?? COOJA_TIMING).radio;
    const { runAhead, skipDormant, compile } = setup.shortcuts ?? ALL_SHORTCUTS;
    const code = compile ? engine.compiledCode : undefined;
    const parts = (this.parts = code ? (instantiate(code, uncompiled) as typeof PARTS) : PARTS);
    this.random = parts.random(setup.seed);
    const medium = parts.medium(setup.medium, this.random, setup.seed, skipDormant);
    const scheduler = parts.scheduler(runAhead ? Math.min(...turnaroundUs, ackUs) * TICKS_PER_US : 0, medium);
    const reporter = (this.reporter = new Reporter(observers));
    const faulted = (time: number, diagnosis: Diagnosis): void => {
      this.fault = diagnosis;
      scheduler.end = time;
    };
    this.host = {
      scheduler,
      medium,
      reporter,
      frames: reporter.wants('frame') ? parts.frameQueue((...frame) => reporter.frame(...frame)) : undefined,
      faulted,
      warned: setup.strict ? faulted : (_, diagnosis) => reporter.warning(diagnosis),
    };
    for (const mote of setup.motes) this.add(mote);
  }

  get nowUs(): number {
    return toUs(this.now);
  }

  /** Stops early at a fault or a pause. How a run is cut into calls changes no result. */
  runUntil(timeUs: number): void {
    const end = Math.min(Math.round(timeUs) * TICKS_PER_US, this.pausesAt);
    if (this.fault || this.isStopped || end <= this.now) return;
    const { scheduler } = this.host;
    scheduler.begin(end);
    while (scheduler.proceed());
    this.now = scheduler.end;
  }

  writeSerial(id: number, bytes: Uint8Array): void {
    this.act(id, ({ mote }) => mote.writeSerial(this.now, Uint8Array.from(bytes)));
  }

  setButton(id: number, pressed: boolean): void {
    this.act(id, ({ mote }) => mote.setButton(this.now, pressed));
  }

  setPower(id: number, on: boolean): void {
    this.act(id, ({ mote }) => mote.setPower(this.now, on));
  }

  setSensor(id: number, name: SensorName, value: number): void {
    this.act(id, ({ mote }) => mote.setSensor(this.now, name, value));
  }

  /** Frames that are under way end as they began. */
  move(id: number, position: Position): void {
    if (!this.removed.has(id)) this.host.medium.move(this.node(id).station, position);
  }

  /** Cuts or restores the link between two motes, both ways. Frames that are under way end as they began. */
  setLink(id: number, peerId: number, up: boolean): void {
    this.host.medium.setLink(this.node(id).station, this.node(peerId).station, up);
  }

  /** For tools that look inside. Within a `runUntil`, a mote may be ahead of the observers. */
  moteOf(id: number): Mote {
    return this.node(id).mote;
  }

  writeMemory(id: number, address: number, bytes: Uint8Array): void {
    this.node(id).mote.core.context.bus.overwrite(address, bytes);
  }

  readMemory(id: number, address: number, length: number): Uint8Array {
    return this.node(id).mote.core.state.bytes.slice(address, address + length);
  }

  usage(id: number): MoteUsage {
    const { mote, framesSent } = this.node(id);
    const { ticks, activeCycles, restarts } = mote.core.meter.usageUntil(this.now);
    const us = ticks.map(toUs);
    return {
      ...this.stationOf(id).meter.usage(this.now),
      cpuActiveUs: us[CpuMode.Active],
      cpuActiveCycles: activeCycles,
      cpuSleepUs: us.slice(0, CpuMode.Active),
      framesSent,
      resets: restarts,
      peakStackBytes: mote.peakStackBytesAt(this.now),
    };
  }

  /** The earliest time at which anything can happen. */
  get nextActivityUs(): number {
    return toUs(this.host.scheduler.nextTime);
  }

  /** Calls back in order of time with the observers, after those of its microsecond. Motes may be ahead by then. */
  callAt(timeUs: number, callback: () => void): void {
    this.host.scheduler.callAt((timeUs + 1) * TICKS_PER_US - 1, callback);
  }

  /** For an observer or a callback: ends the run for good. */
  stopAt(timeUs: number): void {
    this.isStopped = true;
    this.host.scheduler.end = (timeUs + 1) * TICKS_PER_US;
  }

  /** For a mote's tracer: holds it before its next instruction, and the network at that time, until `resume`. */
  pauseAfter(id: number): void {
    const { scheduler } = this.host;
    const node = this.node(id);
    const { context, cycles } = node.mote.core;
    this.pausesAt = context.clocks.mclk.timeOf(cycles);
    scheduler.end = Math.min(scheduler.end, this.pausesAt);
    node.pace.endAt(scheduler.end);
  }

  /** From `pauseAfter` on, though the network may have yet to reach that time. */
  get isPausing(): boolean {
    return this.pausesAt !== Infinity;
  }

  get isPaused(): boolean {
    return this.now >= this.pausesAt;
  }

  resume(): void {
    this.pausesAt = Infinity;
  }

  /**
   * `listener` gets each byte as the mote sends it, which within a `runUntil` is not in order with other motes. It stays
   * with the id if another mote takes that.
   */
  tapSerial(id: number, listener: (byte: number) => void): void {
    this.node(id).serialTap = listener;
  }

  /** PowerTracker's counters, for an observer or a callback at `timeUs`. */
  radioUsage(id: number, timeUs: number): Pick<MoteUsage, 'radio' | 'powerTracker'> {
    return this.stationOf(id).meter.usage(timeUs * TICKS_PER_US);
  }

  /** A radio as the medium knows it, which for an observer or a callback is at its own time. */
  stationOf(id: number): Readonly<Station> {
    const { station } = this.node(id);
    this.host.medium.bringUpToDate?.(station);
    return station;
  }

  /** Takes a mote off the air for good. Its usage can be read until another mote takes its id. */
  remove(id: number): void {
    this.setPower(id, false);
    this.host.medium.remove(this.node(id).station);
    this.removed.add(id);
  }

  add({ id, board, image, position, patches = [], idInFlash = true, clockDeviation }: MoteSetup): void {
    const { setup, host } = this;
    if (this.nodes.has(id) && !this.removed.delete(id)) throw new RangeError(`two motes have the id ${id}`);
    const firmware = this.firmwareFor(image, board);
    const delayUs = setup.maxBootDelayUs > 0 ? this.random.nextInt(setup.maxBootDelayUs) : 0;
    const seed = Number(BigInt.asUintN(16, setup.seed));
    const bootAt = this.now + delayUs * TICKS_PER_US;
    const options = { firmware, id, idInFlash, seed, patches, clockDeviation, bootAt };
    const node = this.parts.node(this.joined++, options, position, this.now, host);
    node.serialTap = this.nodes.get(id)?.serialTap;
    this.nodes.set(id, node);
    host.scheduler.add(node.pace);
    host.medium.join(this.now, node.station, id);
  }

  private firmwareFor(image: FirmwareImage, board: BoardName): Firmware {
    const known = this.firmwares.find((each) => each.firmware.image === image && each.board === board);
    if (known) return known.firmware;
    const { timing = COOJA_TIMING, shortcuts = ALL_SHORTCUTS } = this.setup;
    const firmware = this.parts.firmware(image, board, timing, shortcuts, this.engine);
    this.firmwares.push({ board, firmware });
    return firmware;
  }

  private act(id: number, action: (node: Node) => void): void {
    if (this.removed.has(id)) return;
    const node = this.node(id);
    action(node);
    node.pace.wake();
  }

  private node(id: number): Node {
    const node = this.nodes.get(id);
    if (!node) throw new RangeError(`there is no mote ${id}`);
    return node;
  }
}
