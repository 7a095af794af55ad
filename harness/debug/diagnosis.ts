import type { Firmware, Mote } from '../../emulator/mote.js';

/** Something that firmware did wrong. */
export interface Diagnosis {
  readonly timeUs: number;
  readonly moteId: number;
  /** The address of the instruction. */
  readonly address: number;
  /** Absent where the image has no symbol for the address. */
  readonly functionName: string | undefined;
  readonly message: string;
}

/** A mote that is still at the instruction in question. */
export interface Suspect {
  readonly id: number;
  readonly mote: Mote;
  readonly firmware: Firmware;
}

export function diagnose({ id, firmware }: Suspect, timeUs: number, address: number, message: string): Diagnosis {
  const functionName = firmware.image.symbols.functionAt(address)?.name;
  return { timeUs, moteId: id, address, functionName, message };
}
