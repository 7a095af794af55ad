// The headers of RFC 4944, section 5.
import { interfaceIdOf } from './addresses.js';
import { type Contexts, expandIphc, type Expansion } from './iphc.js';
import type { MacHeader } from './mac.js';
import type { Reader } from './reader.js';

export interface Fragment {
  readonly datagramSize: number;
  readonly tag: number;
  /** In bytes. */
  readonly offset: number;
}

export interface Lowpan {
  /** Absent in a fragment that is not the first. */
  readonly encoding?: 'IPHC' | 'uncompressed';
  readonly fragment?: Fragment;
  readonly packet?: Expansion;
}

const UNCOMPRESSED = 0x41;
const BROADCAST = 0x50;
const isIphc = (dispatch: number): boolean => dispatch >> 5 === 0b011;
const isMesh = (dispatch: number): boolean => dispatch >> 6 === 0b10;
const isFirstFragment = (dispatch: number): boolean => dispatch >> 3 === 0b11000;
const isLaterFragment = (dispatch: number): boolean => dispatch >> 3 === 0b11100;

/** Contiki 2's ContikiMAC puts a zero and the payload's length first, since it pads short frames. */
export function withoutContikiMacHeader(payload: Uint8Array): Uint8Array {
  const isThere = payload.length > 2 && payload[0] === 0 && payload[1] > 0 && payload[1] <= payload.length - 2;
  return isThere ? payload.subarray(2, 2 + payload[1]) : payload;
}

function readMeshAddresses(reader: Reader): Pick<MacHeader, 'source' | 'destination'> {
  const flags = reader.byte();
  const hasLongHopCount = (flags & 0xf) === 0xf;
  if (hasLongHopCount) reader.byte();
  return { source: reader.bytes(flags & 0x20 ? 2 : 8), destination: reader.bytes(flags & 0x10 ? 2 : 8) };
}

function readFragment(reader: Reader): Fragment | undefined {
  const dispatch = reader.peek();
  if (!isFirstFragment(dispatch) && !isLaterFragment(dispatch)) return undefined;
  const [datagramSize, tag] = [reader.word() & 0x7ff, reader.word()];
  return { datagramSize, tag, offset: isFirstFragment(dispatch) ? 0 : 8 * reader.byte() };
}

/** Undefined if the payload is of some other protocol. */
export function readLowpan(reader: Reader, mac: MacHeader, contexts: Contexts): Lowpan | undefined {
  const { source, destination } = isMesh(reader.peek()) ? readMeshAddresses(reader) : mac;
  if (reader.peek() === BROADCAST) reader.word();
  const fragment = readFragment(reader);
  if (fragment?.offset) return { fragment };
  if (reader.peek() === UNCOMPRESSED) {
    return { encoding: 'uncompressed', fragment, packet: { bytes: reader.rest().subarray(1), canBeChecked: true } };
  }
  if (!isIphc(reader.peek())) return undefined;
  const ids = { source: source && interfaceIdOf(source), destination: destination && interfaceIdOf(destination) };
  return { encoding: 'IPHC', fragment, packet: expandIphc(reader, ids, contexts, fragment?.datagramSize) };
}
