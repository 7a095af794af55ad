import { InputError, quote } from '../errors.js';
import { formatLinkAddress } from '../packets/addresses.js';
import type { FrameDecoder } from '../packets/decoder.js';
import { FRAME_KINDS, type FrameKind, kindOf } from '../packets/describe.js';
import { checkKeys } from './options.js';

export interface Frame {
  /** Of its start. */
  readonly timeUs: number;
  readonly moteId: number;
  readonly channel: number;
  /** The highest layer that was understood. */
  readonly kind: FrameKind;
  /** Link addresses, as Wireshark writes them: `0xffff`, or `00:12:74:01:00:01:01:01`. */
  readonly source: string | undefined;
  readonly destination: string | undefined;
  /** What follows the last header that was understood. */
  readonly payload: Uint8Array;
  /** From the frame control field to the checksum. */
  readonly bytes: Uint8Array;
}

const FILTER_KEYS = ['moteId', 'channel', 'kind', 'source', 'destination'] as const;
export type FrameFilter = Partial<Pick<Frame, (typeof FILTER_KEYS)[number]>> | ((frame: Frame) => boolean);

export function decodeFrame(
  decoder: FrameDecoder,
  heard: Pick<Frame, 'timeUs' | 'moteId' | 'channel' | 'bytes'>,
  declaredLength: number,
): Frame {
  const decoded = decoder.decode(heard.bytes, declaredLength);
  const { mac, payload = new Uint8Array() } = decoded;
  const [source, destination] = [mac?.source, mac?.destination].map((address) => address && formatLinkAddress(address));
  return { ...heard, kind: kindOf(decoded), source, destination, payload };
}

export function frameTest(filter: FrameFilter): (frame: Frame) => boolean {
  if (typeof filter === 'function') return filter;
  checkKeys(filter, FILTER_KEYS);
  if (filter.kind !== undefined && !FRAME_KINDS.includes(filter.kind)) {
    throw new InputError(`there is no kind of frame ${quote(filter.kind)}: the kinds are ${FRAME_KINDS.join(', ')}`);
  }
  return (frame) => FILTER_KEYS.every((key) => filter[key] === undefined || filter[key] === frame[key]);
}
