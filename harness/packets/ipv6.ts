// RFC 8200, with RPL's option (RFC 6553) and routing header (RFC 6554).
import { Reader, Undecodable } from './reader.js';

export const IPV6_HEADER_BYTES = 40;

export const enum Protocol {
  HopByHop = 0,
  Tcp = 6,
  Udp = 17,
  Ipv6 = 41,
  Routing = 43,
  Icmp = 58,
  Options = 60,
}

export interface RplOption {
  readonly isDown: boolean;
  readonly hasRankError: boolean;
  readonly hasForwardingError: boolean;
  readonly instance: number;
  readonly senderRank: number;
}

export interface SourceRoute {
  readonly segmentsLeft: number;
  readonly hops: readonly Uint8Array[];
}

/** Of a tunnelled packet, the addresses are the inner ones. */
export interface Ipv6Header {
  source: Uint8Array;
  destination: Uint8Array;
  hopLimit: number;
  /** What follows the extension headers, and its length. */
  protocol: number;
  upperLength: number;
  rplOption?: RplOption;
  sourceRoute?: SourceRoute;
}

/** RFC 9008 gave the option its second number. */
const RPL_OPTION_TYPES = [0x63, 0x23];
const RPL_ROUTING_TYPE = 3;

/** Options as IPv6 and RPL write them: a type, a length and a body, or a lone zero as padding. */
export function* readOptions(reader: Reader): Generator<[type: number, body: Reader]> {
  while (reader.left > 0) {
    const type = reader.byte();
    if (type !== 0) yield [type, new Reader(reader.bytes(reader.byte()))];
  }
}

function findRplOption(options: Reader): RplOption | undefined {
  for (const [type, body] of readOptions(options)) {
    if (!RPL_OPTION_TYPES.includes(type)) continue;
    const flags = body.byte();
    return {
      isDown: (flags & 0x80) !== 0,
      hasRankError: (flags & 0x40) !== 0,
      hasForwardingError: (flags & 0x20) !== 0,
      instance: body.byte(),
      senderRank: body.word(),
    };
  }
  return undefined;
}

/** Each hop leaves out the first bytes, which it shares with the packet's destination. */
function readSourceRoute(body: Reader, destination: Uint8Array): SourceRoute | undefined {
  if (body.byte() !== RPL_ROUTING_TYPE) return undefined;
  const [segmentsLeft, elided, padding] = [body.byte(), body.byte(), body.bytes(3)[0] >> 4];
  const hop = (shared: number): Uint8Array =>
    Uint8Array.of(...destination.subarray(0, shared), ...body.bytes(16 - shared));
  const hops: Uint8Array[] = [];
  while (body.left > padding + 16 - (elided & 0xf)) hops.push(hop(elided >> 4));
  // Contiki-NG's root lists no hop for a neighbour.
  if (body.left > padding) hops.push(hop(elided & 0xf));
  return { segmentsLeft, hops };
}

/** Leaves the reader at the upper layer. */
export function readIpv6(reader: Reader): Ipv6Header {
  if (reader.bytes(4)[0] >> 4 !== 6) throw new Undecodable('its IP version is not 6');
  const header: Ipv6Header = {
    upperLength: reader.word(),
    protocol: reader.byte(),
    hopLimit: reader.byte(),
    source: reader.bytes(16),
    destination: reader.bytes(16),
  };
  for (;;) {
    const { protocol } = header;
    if (protocol === Protocol.Ipv6) return { rplOption: header.rplOption, ...readIpv6(reader) };
    if (protocol !== Protocol.HopByHop && protocol !== Protocol.Routing && protocol !== Protocol.Options) return header;
    header.protocol = reader.byte();
    const length = 8 + 8 * reader.byte();
    const body = new Reader(reader.bytes(length - 2));
    header.upperLength -= length;
    if (header.upperLength < 0) throw new Undecodable('its IPv6 headers are longer than the packet');
    if (protocol === Protocol.HopByHop) header.rplOption = findRplOption(body);
    if (protocol === Protocol.Routing) header.sourceRoute = readSourceRoute(body, header.destination);
  }
}

/** Section 8.1. The sum is over the packet's last destination. */
export function hasGoodChecksum(header: Ipv6Header, upper: Uint8Array): boolean {
  const { source, destination, sourceRoute, protocol } = header;
  const lastHop = sourceRoute?.segmentsLeft ? sourceRoute.hops.at(-1) : undefined;
  let sum = protocol + upper.length;
  for (const bytes of [source, lastHop ?? destination, upper]) {
    for (let index = 0; index < bytes.length; index++) sum += index % 2 === 0 ? bytes[index] << 8 : bytes[index];
  }
  return sum % 0xffff === 0;
}
