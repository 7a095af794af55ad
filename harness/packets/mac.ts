// IEEE 802.15.4-2015, 7.2, which covers the frames of 2003 and 2006 too.
import { type Reader, Undecodable } from './reader.js';

const FRAME_TYPES = ['Beacon', 'Data', 'Ack', 'Command'] as const;
const VERSIONS = [2003, 2006, 2015] as const;

export interface MacHeader {
  readonly type: (typeof FRAME_TYPES)[number];
  readonly version: (typeof VERSIONS)[number];
  readonly isSecured: boolean;
  readonly isPending: boolean;
  readonly wantsAck: boolean;
  readonly sequence?: number;
  readonly pan?: number;
  readonly destination?: Uint8Array;
  readonly source?: Uint8Array;
  readonly hasElements: boolean;
}

const enum Control {
  Security = 0x08,
  Pending = 0x10,
  AckRequest = 0x20,
  PanCompression = 0x40,
  NoSequence = 0x100,
  Elements = 0x200,
}

const enum Mode {
  None = 0,
  Reserved = 1,
  Short = 2,
  Long = 3,
}

/** Whether the destination's and the source's PAN ids are present. Table 7-2 has the rules of 2015. */
function pansPresent(is2015: boolean, to: Mode, from: Mode, isCompressed: boolean): [boolean, boolean] {
  if (!is2015) return [to !== Mode.None, from !== Mode.None && !isCompressed];
  if (to === Mode.None) return from === Mode.None ? [isCompressed, false] : [false, !isCompressed];
  if (from === Mode.None || (to === Mode.Long && from === Mode.Long)) return [!isCompressed, false];
  return [true, !isCompressed];
}

const readAddress = (reader: Reader, mode: Mode): Uint8Array | undefined =>
  mode === Mode.None ? undefined : Uint8Array.from(reader.bytes(mode === Mode.Short ? 2 : 8)).reverse();

export function readMacHeader(reader: Reader): MacHeader {
  const control = reader.littleWord();
  const [type, version] = [FRAME_TYPES.at(control & 7), VERSIONS.at((control >> 12) & 3)];
  const [to, from]: Mode[] = [(control >> 10) & 3, control >> 14];
  if (!type || !version || to === Mode.Reserved || from === Mode.Reserved) {
    throw new Undecodable('its frame control field has a reserved value');
  }
  const is2015 = version === 2015;
  const sequence = is2015 && control & Control.NoSequence ? undefined : reader.byte();
  const [hasDestinationPan, hasSourcePan] = pansPresent(is2015, to, from, (control & Control.PanCompression) !== 0);
  const destinationPan = hasDestinationPan ? reader.littleWord() : undefined;
  const destination = readAddress(reader, to);
  const sourcePan = hasSourcePan ? reader.littleWord() : undefined;
  return {
    type,
    version,
    isSecured: (control & Control.Security) !== 0,
    isPending: (control & Control.Pending) !== 0,
    wantsAck: (control & Control.AckRequest) !== 0,
    sequence,
    pan: destinationPan ?? sourcePan,
    destination,
    source: readAddress(reader, from),
    hasElements: is2015 && (control & Control.Elements) !== 0,
  };
}

const enum Termination {
  BeforePayload = 0x7f,
  OfPayloadElements = 0x0f,
}

/** Moves past the information elements (7.4), to the payload. */
export function skipElements(reader: Reader): void {
  while (reader.left > 0) {
    const descriptor = reader.littleWord();
    const isInPayload = (descriptor & 0x8000) !== 0;
    reader.bytes(descriptor & (isInPayload ? 0x7ff : 0x7f));
    const isLast = isInPayload
      ? ((descriptor >> 11) & 0xf) === Termination.OfPayloadElements
      : descriptor >> 7 === Termination.BeforePayload;
    if (isLast) return;
  }
}
