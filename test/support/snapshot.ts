import { createHash } from 'node:crypto';
import { Slot } from '../../emulator/cpu/state.js';
import type { Rig } from './rig.js';

const CPU_OFF = 0x10;

/** All that firmware or the outside could know of a mote by now, for comparing two runs. */
export function snapshotOf(rig: Rig) {
  const { state, meter, restarts } = rig.mote.core;
  return {
    registers: Array.from({ length: 16 }, (_, number) => rig.register(number)),
    // A CPU that sleeps or has stopped counts its cycles only when something happens.
    cycles: rig.sr & CPU_OFF || rig.faults.length > 0 ? undefined : rig.cycles,
    usage: meter.usageUntil(rig.mote.core.limit),
    memory: createHash('sha1').update(state.bytes.subarray(0x200)).digest('hex'),
    restarts,
    peakStackBytes: rig.mote.peakStackBytes,
    lastBranch: [state.slots[Slot.BranchedFrom], state.slots[Slot.BranchedTo]],
    serial: [...rig.serial],
    leds: [...rig.leds],
    warnings: [...rig.warnings],
    faults: [...rig.faults],
    radioModes: [...rig.radioModes],
    frames: rig.frames.map(({ frame, ...times }) => ({ ...times, bytes: frame.bytes.slice(0, frame.count).join() })),
  };
}
