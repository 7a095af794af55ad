// The messages of schema/record-v1.proto, as protobufjs takes and gives them.
import { readFileSync } from 'node:fs';
import protobuf from 'protobufjs';
import type { Position } from '../network/setup.js';
import { packagePath } from '../package-root.js';

export const VERSION = 1;

/** The numbers of Record's fields. */
export const enum Field {
  Format = 1,
  Version,
  Header,
  Event,
  Ending,
}

export const enum WireType {
  Varint = 0,
  Delimited = 2,
}

export const tagOf = (field: Field, type: WireType): number => (field << 3) | type;

/** Decoding gives the second, but the first where the field is absent. */
export type Uint64 = number | { toNumber(): number };

export interface WireMote {
  readonly id: number;
  readonly type: string;
  readonly board: string;
  readonly position: Position | null;
  readonly imageName: string;
  readonly imageSha256: string;
}

export interface WireHeader {
  readonly seed: string;
  readonly durationUs: Uint64;
  readonly timing: string;
  readonly medium: { model: string; transmitRange: number; interferenceRange: number; settingsJson: string };
  readonly motes: readonly WireMote[];
  readonly kinds: readonly string[];
}

/** One member of a oneof, to be encoded. */
type OneOf<Members> = { [Name in keyof Members]: Pick<Members, Name> }[keyof Members];
/** A decoded oneof names the member that is set, unless it is an unknown one. */
type Decoded<Members> = Members & { readonly what?: keyof Members };

interface Actions {
  serial: Uint8Array;
  button: boolean;
  move: Position;
  power: boolean;
  sensor: { name: string; value: number };
  link: { peerId: number; up: boolean };
  write: { variable: string; offset: number; bytes: Uint8Array };
}

export type WireAction = OneOf<Actions>;
export type DecodedAction = Decoded<Actions>;

interface Happenings<Action> {
  line: string;
  frame: { psdu: Uint8Array; declaredLength: number; channel: number };
  leds: number;
  radio: number;
  cpu: number;
  pins: number;
  action: Action;
  warning: string;
  fault: string;
  added: WireMote;
  removed: boolean;
}

interface Stamp {
  readonly timeUs: Uint64;
  readonly moteId: number;
}

export type WireEvent = Stamp & OneOf<Happenings<WireAction>>;
export type DecodedEvent = Stamp & Decoded<Happenings<DecodedAction>>;

export interface WireEnding {
  readonly summaryJson: string;
  readonly powerTracker: string;
}

export interface WireRecord {
  readonly format?: string;
  readonly version?: number;
  readonly header?: WireHeader;
  readonly events?: readonly WireEvent[];
  readonly ending?: WireEnding;
}

const { root } = protobuf.parse(readFileSync(packagePath('schema/record-v1.proto'), 'utf8'));
const RECORD = root.lookupType('Record');

/** The parts of a file, one after another, are the file. */
export const encodePart = (part: WireRecord): Uint8Array => RECORD.encode(part).finish();

function decoderOf<Message>(name: string): (reader: protobuf.Reader, length: number) => Message {
  const type = root.lookupType(name);
  return (reader, length) => type.decode(reader, length) as Message;
}

export const decodeHeader = decoderOf<WireHeader>('Header');
export const decodeEvent = decoderOf<DecodedEvent>('Event');
export const decodeEnding = decoderOf<WireEnding>('Ending');
