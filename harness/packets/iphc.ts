// RFC 6282: turns compressed headers back into the IPv6 packet that they stand for.
import { interfaceIdOf, paddedAddress } from './addresses.js';
import { IPV6_HEADER_BYTES, Protocol } from './ipv6.js';
import { type Reader, Undecodable } from './reader.js';

/** The 64-bit prefixes that a network shares, by context id. An unknown one reads as zeros. */
export type Contexts = readonly (Uint8Array | undefined)[];

/** The interface ids that the enclosing header implies. */
export interface ImpliedIds {
  readonly source?: Uint8Array;
  readonly destination?: Uint8Array;
}

export interface Expansion {
  readonly bytes: Uint8Array;
  /** False if an address needs a context that is not known, or if the checksum was left out. */
  readonly canBeChecked: boolean;
}

const enum Iphc {
  NextHeader = 0x0400,
  ContextIds = 0x80,
  SourceContext = 0x40,
  Multicast = 0x08,
  DestinationContext = 0x04,
}

const HOP_LIMITS = [undefined, 1, 64, 255];
const LINK_LOCAL = Uint8Array.of(0xfe, 0x80);
/** By extension id (4.2). */
const EXTENSIONS = [
  Protocol.HopByHop,
  Protocol.Routing,
  44,
  Protocol.Options,
  135,
  undefined,
  undefined,
  Protocol.Ipv6,
];
const wordBytes = (value: number): number[] => [value >> 8, value & 0xff];

class Expander {
  private readonly bytes: number[] = [];
  /** Each length field, and the offset from which it counts. */
  private readonly lengths: [field: number, from: number][] = [];
  private canBeChecked = true;

  constructor(
    private readonly reader: Reader,
    private readonly contexts: Contexts,
  ) {}

  expand(ids: ImpliedIds, datagramSize?: number): Expansion {
    this.header(ids);
    const bytes = Uint8Array.from([...this.bytes, ...this.reader.rest()]);
    for (const [field, from] of this.lengths) bytes.set(wordBytes((datagramSize ?? bytes.length) - from), field);
    return { bytes, canBeChecked: this.canBeChecked };
  }

  private header(ids: ImpliedIds): void {
    const { reader, bytes } = this;
    const flags = reader.word();
    const contextIds = flags & Iphc.ContextIds ? reader.byte() : 0;
    const versionAndFlow = this.versionAndFlow((flags >> 11) & 3);
    const nextHeader = flags & Iphc.NextHeader ? undefined : reader.byte();
    const hopLimit = HOP_LIMITS[(flags >> 8) & 3] ?? reader.byte();
    const source = this.unicast((flags >> 4) & 3, flags & Iphc.SourceContext ? contextIds >> 4 : undefined, ids.source);
    const context = flags & Iphc.DestinationContext ? contextIds & 0xf : undefined;
    const destination =
      flags & Iphc.Multicast ? this.multicast(flags & 3, context) : this.unicast(flags & 3, context, ids.destination);

    const start = bytes.length;
    this.lengths.push([start + 4, start + IPV6_HEADER_BYTES]);
    bytes.push(...versionAndFlow, 0, 0, nextHeader ?? 0, hopLimit, ...source, ...destination);
    if (nextHeader === undefined) {
      this.nextHeader(start + 6, { source: source.subarray(8), destination: destination.subarray(8) });
    }
  }

  /** On the air, the two ECN bits come before the six of the DSCP. */
  private versionAndFlow(form: number): number[] {
    const inline = this.reader.bytes([4, 3, 1, 0][form]);
    const first = inline.at(0) ?? 0;
    const trafficClass = (form === 1 ? 0 : (first & 0x3f) << 2) | (first >> 6);
    const [high, middle, low] = form < 2 ? inline.subarray(-3) : [0, 0, 0];
    return [0x60 | (trafficClass >> 4), ((trafficClass & 0xf) << 4) | (high & 0xf), middle, low];
  }

  private prefix(context: number): Uint8Array {
    const prefix = this.contexts[context];
    if (!prefix) this.canBeChecked = false;
    return prefix ?? new Uint8Array(8);
  }

  private unicast(mode: number, context: number | undefined, impliedId: Uint8Array | undefined): Uint8Array {
    if (mode === 0) return context === undefined ? this.reader.bytes(16) : new Uint8Array(16);
    const id = mode === 1 ? this.reader.bytes(8) : mode === 2 ? interfaceIdOf(this.reader.bytes(2)) : impliedId;
    if (!id) throw new Undecodable('an IPv6 address is to come from a link address that is absent');
    const address = paddedAddress(context === undefined ? LINK_LOCAL : this.prefix(context));
    address.set(id, 8);
    return address;
  }

  private multicast(mode: number, context: number | undefined): Uint8Array {
    const { reader } = this;
    if (context !== undefined) {
      if (mode !== 0) throw new Undecodable('its multicast address has a reserved form');
      return Uint8Array.of(0xff, ...reader.bytes(2), 64, ...this.prefix(context), ...reader.bytes(4));
    }
    if (mode === 0) return reader.bytes(16);
    const address = paddedAddress([0xff, mode === 3 ? 0x02 : reader.byte()]);
    const group = reader.bytes(7 - 2 * mode);
    address.set(group, 16 - group.length);
    return address;
  }

  /** Expands a compressed header, and writes its protocol number at `field`. */
  private nextHeader(field: number, ids: ImpliedIds): void {
    const { reader, bytes } = this;
    const id = reader.byte();
    const protocol = id >> 3 === 0x1e ? Protocol.Udp : id >> 4 === 0xe ? EXTENSIONS[(id >> 1) & 7] : undefined;
    if (protocol === undefined) throw new Undecodable('a header is compressed in an unknown way');
    bytes[field] = protocol;
    if (protocol === Protocol.Udp) return this.udp(id);
    if (protocol === Protocol.Ipv6) return this.header(ids);

    const start = bytes.length;
    const following = id & 1 ? undefined : reader.byte();
    const body = reader.bytes(reader.byte());
    const padding = -(body.length + 2) & 7;
    const padOption = padding < 2 ? [0] : [1, padding - 2, 0, 0, 0, 0, 0];
    bytes.push(following ?? 0, (body.length + 2 + padding) / 8 - 1, ...body, ...padOption.slice(0, padding));
    if (following === undefined) this.nextHeader(start, ids);
  }

  private udp(id: number): void {
    const { reader, bytes } = this;
    const port = (isShort: number): number => (isShort ? 0xf000 | reader.byte() : reader.word());
    const nibbles = (byte: number): number[] => [0xf0b0 | (byte >> 4), 0xf0b0 | (byte & 0xf)];
    const ports = (id & 3) === 3 ? nibbles(reader.byte()) : [port(id & 2), port(id & 1)];
    if (id & 4) this.canBeChecked = false;
    this.lengths.push([bytes.length + 4, bytes.length]);
    bytes.push(...ports.flatMap(wordBytes), 0, 0, ...wordBytes(id & 4 ? 0 : reader.word()));
  }
}

/** `datagramSize` is for a first fragment. */
export const expandIphc = (reader: Reader, ids: ImpliedIds, contexts: Contexts, datagramSize?: number): Expansion =>
  new Expander(reader, contexts).expand(ids, datagramSize);
