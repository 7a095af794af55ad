// A decoded frame in words: a kind, a line for a list, and every field.
import { formatIpv6, formatLinkAddress, hex } from './addresses.js';
import type { DecodedFrame } from './decoder.js';
import { type Ipv6Header, Protocol } from './ipv6.js';
import type { MacHeader } from './mac.js';
import { INFINITE_RANK, type Prefix, type RplMessage } from './rpl.js';

export const FRAME_KINDS = [
  'UDP',
  'DIO',
  'DAO',
  'DAO-ACK',
  'DIS',
  'ICMPv6',
  'IPv6',
  'Fragment',
  'Data',
  'Ack',
  'Beacon',
  'Command',
  'Damaged',
] as const;
export type FrameKind = (typeof FRAME_KINDS)[number];

export interface Layer {
  readonly name: string;
  readonly fields: readonly (readonly [name: string, value: string])[];
}

const ICMP_NAMES: Readonly<Record<number, string | undefined>> = {
  1: 'destination unreachable',
  2: 'packet too big',
  3: 'time exceeded',
  4: 'parameter problem',
  128: 'echo request',
  129: 'echo reply',
  133: 'router solicitation',
  134: 'router advertisement',
  135: 'neighbour solicitation',
  136: 'neighbour advertisement',
};
const MODES = ['no downward routes', 'non-storing', 'storing', 'storing, with multicast'];
const OBJECTIVES = ['OF0', 'MRHOF'];
const UDP_HEADER_BYTES = 8;

/** The highest layer that was understood. */
export function kindOf({ isIntact, mac, lowpan, ipv6, udp, icmp, rpl }: DecodedFrame): FrameKind {
  if (!isIntact || !mac) return 'Damaged';
  if (rpl) return rpl.kind;
  if (udp || icmp) return udp ? 'UDP' : 'ICMPv6';
  if (ipv6) return 'IPv6';
  return lowpan?.fragment ? 'Fragment' : mac.type;
}

const formatRank = (rank: number): string => (rank === INFINITE_RANK ? 'infinite' : String(rank));
const formatPrefix = ({ address, bits }: Prefix): string => formatIpv6(address) + (bits === 128 ? '' : `/${bits}`);
const named = (number: number, name?: string): string => (name ? `${number} (${name})` : String(number));

function summariseRpl(rpl: RplMessage): string {
  switch (rpl.kind) {
    case 'DIS':
      return 'asks for DIOs';
    case 'DIO':
      return `rank ${formatRank(rpl.rank)}, version ${rpl.version}, DODAG ${formatIpv6(rpl.dodagId)}`;
    case 'DAO': {
      const targets = `${rpl.pathLifetime === 0 ? 'no path to' : 'target'} ${rpl.targets.map(formatPrefix).join(', ')}`;
      return `${targets}${rpl.parent ? `, parent ${formatIpv6(rpl.parent)}` : ''}, sequence ${rpl.sequence}`;
    }
    case 'DAO-ACK':
      return `${rpl.status < 128 ? 'accepts' : 'refuses'} sequence ${rpl.sequence}`;
  }
}

function summariseContent({ mac, lowpan, ipv6, udp, icmp, rpl, payload }: DecodedFrame): string | undefined {
  if (rpl) return summariseRpl(rpl);
  if (ipv6) {
    const [from, to] = [formatIpv6(ipv6.source), formatIpv6(ipv6.destination)];
    if (udp)
      return `${from} → ${to}, ports ${udp.sourcePort} → ${udp.destinationPort}, ${udp.length - UDP_HEADER_BYTES} bytes`;
    if (icmp) return `${ICMP_NAMES[icmp.type] ?? `type ${icmp.type}`}, ${from} → ${to}`;
    return `${ipv6.protocol === Protocol.Tcp ? 'TCP' : `protocol ${ipv6.protocol}`}, ${from} → ${to}`;
  }
  if (lowpan?.fragment) return `from byte ${lowpan.fragment.offset} of ${lowpan.fragment.datagramSize}`;
  const sequence = mac?.sequence === undefined ? undefined : `sequence ${mac.sequence}`;
  const size = payload?.length ? `${payload.length} bytes${mac?.isSecured ? ', secured' : ''}` : undefined;
  return [sequence, size].filter(Boolean).join(', ');
}

export function summaryOf(frame: DecodedFrame): string {
  const notes = [
    frame.lowpan?.fragment?.offset === 0 && 'first fragment',
    frame.isChecksumGood === false && 'bad checksum',
    frame.problem,
  ];
  return [summariseContent(frame), ...notes].filter(Boolean).join('; ');
}

type Fields = Readonly<Record<string, string | number | boolean | undefined>>;

function layer(name: string, fields: Fields): Layer {
  const text = (value: string | number | boolean): string =>
    typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value);
  return {
    name,
    fields: Object.entries(fields).flatMap(([key, value]) =>
      value === undefined ? [] : [[key, text(value)] as const],
    ),
  };
}

const macFields = (mac: MacHeader, isIntact: boolean): Fields => ({
  Type: `${mac.type} (${mac.version})`,
  Sequence: mac.sequence,
  PAN: mac.pan === undefined ? undefined : `0x${hex(mac.pan, 4)}`,
  Source: mac.source && formatLinkAddress(mac.source),
  Destination: mac.destination && formatLinkAddress(mac.destination),
  'Asks for an ack': mac.wantsAck,
  'Frame pending': mac.isPending,
  Secured: mac.isSecured || undefined,
  FCS: isIntact ? 'good' : 'bad',
});

const ipv6Fields = ({ source, destination, hopLimit, rplOption, sourceRoute }: Ipv6Header): Fields => ({
  Source: formatIpv6(source),
  Destination: formatIpv6(destination),
  'Hop limit': hopLimit,
  'RPL direction': rplOption && (rplOption.isDown ? 'down' : 'up'),
  'RPL instance': rplOption?.instance,
  'Sender rank': rplOption?.senderRank,
  'Rank error': rplOption?.hasRankError || undefined,
  'Forwarding error': rplOption?.hasForwardingError || undefined,
  'Source route': sourceRoute?.hops.map(formatIpv6).join(', '),
  'Segments left': sourceRoute?.segmentsLeft,
});

function rplFields(rpl: RplMessage): Fields {
  switch (rpl.kind) {
    case 'DIS':
      return {};
    case 'DIO': {
      const { configuration } = rpl;
      return {
        Rank: formatRank(rpl.rank),
        DODAG: formatIpv6(rpl.dodagId),
        Instance: rpl.instance,
        Version: rpl.version,
        Mode: named(rpl.mode, MODES.at(rpl.mode)),
        Grounded: rpl.isGrounded,
        DTSN: rpl.dtsn,
        Prefix: rpl.prefix && formatPrefix(rpl.prefix),
        Objective: configuration && named(configuration.objectiveCode, OBJECTIVES.at(configuration.objectiveCode)),
        'Min. hop rank increase': configuration?.minHopRankIncrease,
        'Max. rank increase': configuration?.maxRankIncrease,
        'Trickle interval': configuration && `2^${configuration.intervalMin} ms, ${configuration.doublings} doublings`,
        Redundancy: configuration?.redundancy,
      };
    }
    case 'DAO':
      return {
        Target: rpl.targets.map(formatPrefix).join(', '),
        Parent: rpl.parent && formatIpv6(rpl.parent),
        'Path lifetime': rpl.pathLifetime,
        Instance: rpl.instance,
        Sequence: rpl.sequence,
        'Asks for a DAO-ACK': rpl.wantsAck,
      };
    case 'DAO-ACK':
      return { Instance: rpl.instance, Sequence: rpl.sequence, Status: rpl.status };
  }
}

export function layersOf({ isIntact, mac, lowpan, ipv6, udp, icmp, rpl, isChecksumGood }: DecodedFrame): Layer[] {
  const Checksum = isChecksumGood === undefined ? 'not checked' : isChecksumGood ? 'good' : 'bad';
  const layers = [
    mac && layer('IEEE 802.15.4', macFields(mac, isIntact)),
    lowpan &&
      layer('6LoWPAN', {
        Header: lowpan.encoding,
        'Datagram size': lowpan.fragment?.datagramSize,
        'Datagram tag': lowpan.fragment?.tag,
        Offset: lowpan.fragment?.offset,
      }),
    ipv6 && layer('IPv6', ipv6Fields(ipv6)),
    udp &&
      layer('UDP', {
        'Source port': udp.sourcePort,
        'Destination port': udp.destinationPort,
        Length: udp.length,
        Checksum,
      }),
    icmp && layer('ICMPv6', { Type: named(icmp.type, ICMP_NAMES[icmp.type]), Code: icmp.code, Checksum }),
    rpl && layer(`RPL ${rpl.kind}`, rplFields(rpl)),
  ];
  return layers.filter((each) => each !== undefined);
}
