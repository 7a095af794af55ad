// All that is reached from here is also compiled into the addon, up to what uncompiled.ts names. docs/compiler.md says
// what such code may contain.

import type { Engine } from '../../emulator/cpu/engine.js';
import type { FirmwareImage } from '../../emulator/image/image.js';
import { Firmware } from '../../emulator/mote.js';
import type { Shortcuts } from '../../emulator/shortcuts.js';
import type { Timing } from '../../emulator/timing.js';
import { BOARDS, type BoardName } from '../boards.js';
import { FrameQueue, type FrameReport } from './frame-queue.js';
import { JavaRandom } from './java-random.js';
import { createMedium } from './media/create.js';
import type { Medium } from './media/medium.js';
import { Node, type NodeHost, type NodeOptions } from './node.js';
import { Scheduler } from './scheduler.js';
import type { Position } from './setup.js';

/** Makes the parts of one network. */
export const PARTS = {
  random: (seed: bigint) => new JavaRandom(seed),
  medium: createMedium,
  scheduler: (notice: number, medium: Medium) => new Scheduler(notice, medium),
  frameQueue: (report: FrameReport) => new FrameQueue(report),
  firmware: (image: FirmwareImage, board: BoardName, timing: Timing, shortcuts: Shortcuts, engine: Engine) =>
    new Firmware(image, BOARDS[board], timing, shortcuts, engine),
  node: (order: number, options: NodeOptions, position: Position, addedAt: number, host: NodeHost) =>
    new Node(order, options, position, addedAt, host),
};
