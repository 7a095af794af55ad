import type { Firmware, Mote } from '../../../emulator/mote.js';
import { writeWhole } from '../../observe/output-file.js';
import type { Probe } from '../probe.js';
import { CallTracer } from './call-tracer.js';
import { ImageProfile } from './image-profile.js';
import { formatSpeedscope } from './speedscope.js';
import { formatProfileTable } from './table.js';

/** Writes `file` for speedscope, and gives `show` a table for each image. */
export class ProfileProbe implements Probe {
  private readonly profiles = new Map<Firmware, ImageProfile>();

  constructor(
    private readonly file: string,
    private readonly show: (table: string) => void,
  ) {}

  attach(mote: Mote): void {
    const { firmware } = mote;
    let profile = this.profiles.get(firmware);
    if (!profile) {
      this.profiles.set(firmware, (profile = new ImageProfile(firmware.image)));
      firmware.program.stopAtBranches();
    }
    profile.moteCount++;
    mote.core.trace(new CallTracer(mote, profile.tree));
  }

  write(): void {
    const profiles = [...this.profiles.values()];
    writeWhole(this.file, formatSpeedscope(profiles));
    for (const profile of profiles) this.show(formatProfileTable(profile));
  }
}
