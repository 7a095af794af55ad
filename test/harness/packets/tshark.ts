// Sets the decoder's reading of a capture beside tshark's.
import { readFileSync } from 'node:fs';
import { execa } from 'execa';
import { formatIpv6, formatLinkAddress } from '../../../harness/packets/addresses.js';
import { type DecodedFrame, FrameDecoder } from '../../../harness/packets/decoder.js';

const link = (address: Uint8Array | undefined, length: number) =>
  address?.length === length ? formatLinkAddress(address) : undefined;
const ip = (address?: Uint8Array) => address && formatIpv6(address);
const dio = ({ rpl }: DecodedFrame) => (rpl?.kind === 'DIO' ? rpl : undefined);
const dao = ({ rpl }: DecodedFrame) => (rpl?.kind === 'DAO' ? rpl : undefined);
const daoAck = ({ rpl }: DecodedFrame) => (rpl?.kind === 'DAO-ACK' ? rpl : undefined);

type Fields = Record<string, (frame: DecodedFrame) => unknown>;

const FRAME_FIELDS: Fields = {
  'wpan.frame_type': ({ mac }) => ['Beacon', 'Data', 'Ack', 'Command'].indexOf(mac?.type ?? ''),
  'wpan.seq_no': ({ mac }) => mac?.sequence,
  'wpan.ack_request': ({ mac }) => mac?.wantsAck,
  'wpan.pending': ({ mac }) => mac?.isPending,
  'wpan.dst16': ({ mac }) => link(mac?.destination, 2),
  'wpan.dst64': ({ mac }) => link(mac?.destination, 8),
  'wpan.src16': ({ mac }) => link(mac?.source, 2),
  'wpan.src64': ({ mac }) => link(mac?.source, 8),
  'wpan.fcs_ok': ({ isIntact }) => isIntact,
  '6lowpan.frag.size': ({ lowpan }) => lowpan?.fragment?.datagramSize,
  '6lowpan.frag.tag': ({ lowpan }) => lowpan?.fragment?.tag,
  '6lowpan.frag.offset': ({ lowpan }) => lowpan?.fragment?.offset || undefined,
};

/** tshark shows these at a datagram's last fragment, and the decoder at its first. */
const PACKET_FIELDS: Fields = {
  'ipv6.src': ({ ipv6 }) => ip(ipv6?.source),
  'ipv6.dst': ({ ipv6 }) => ip(ipv6?.destination),
  'ipv6.hlim': ({ ipv6 }) => ipv6?.hopLimit,
  'ipv6.opt.rpl.flag.o': ({ ipv6 }) => ipv6?.rplOption?.isDown,
  'ipv6.opt.rpl.sender_rank': ({ ipv6 }) => ipv6?.rplOption?.senderRank,
  'ipv6.routing.segleft': ({ ipv6 }) => ipv6?.sourceRoute?.segmentsLeft,
  'ipv6.routing.rpl.full_address': ({ ipv6 }) => ip(ipv6?.sourceRoute?.hops.at(-1)),
  'udp.srcport': ({ udp }) => udp?.sourcePort,
  'udp.dstport': ({ udp }) => udp?.destinationPort,
  'udp.length': ({ udp }) => udp?.length,
  'icmpv6.type': ({ icmp }) => icmp?.type,
  'icmpv6.code': ({ icmp }) => icmp?.code,
  'icmpv6.rpl.dio.rank': (frame) => dio(frame)?.rank,
  'icmpv6.rpl.dio.version': (frame) => dio(frame)?.version,
  'icmpv6.rpl.dio.dtsn': (frame) => dio(frame)?.dtsn,
  'icmpv6.rpl.dio.flag.mop': (frame) => dio(frame)?.mode,
  'icmpv6.rpl.dio.dagid': (frame) => ip(dio(frame)?.dodagId),
  'icmpv6.rpl.dao.sequence': (frame) => dao(frame)?.sequence,
  'icmpv6.rpl.dao.flag.k': (frame) => dao(frame)?.wantsAck,
  'icmpv6.rpl.daoack.sequence': (frame) => daoAck(frame)?.sequence,
  'icmpv6.rpl.daoack.status': (frame) => daoAck(frame)?.status,
};

/** These need the whole datagram. */
const WHOLE_PACKET_FIELDS: Fields = {
  'udp.checksum.status': ({ udp, isChecksumGood }) => udp && isChecksumGood,
  'icmpv6.checksum.status': ({ icmp, isChecksumGood }) => icmp && isChecksumGood,
  'icmpv6.rpl.opt.config.min_hop_rank_inc': (frame) => dio(frame)?.configuration?.minHopRankIncrease,
  'icmpv6.rpl.opt.config.interval_min': (frame) => dio(frame)?.configuration?.intervalMin,
  'icmpv6.rpl.opt.config.ocp': (frame) => dio(frame)?.configuration?.objectiveCode,
  'icmpv6.rpl.opt.prefix': (frame) => ip(dio(frame)?.prefix?.address),
  'icmpv6.rpl.opt.target.prefix': (frame) => ip(dao(frame)?.targets.at(-1)?.address),
  'icmpv6.rpl.opt.transit.pathlifetime': (frame) => dao(frame)?.pathLifetime,
  'icmpv6.rpl.opt.transit.parent': (frame) => ip(dao(frame)?.parent),
};

function* framesOf(capture: Buffer) {
  for (let at = 24; at < capture.length; at += 16 + capture.readUInt32LE(at + 8)) {
    yield capture.subarray(at + 16, at + 16 + capture.readUInt32LE(at + 8));
  }
}

const normal = (value: unknown = '') => {
  const text = String(typeof value === 'boolean' ? Number(value) : value);
  return /^0x[\da-f]+$/.test(text) ? String(Number(text)) : text;
};

/** Gives each field that differs, and for each field the number of frames in which both found the same value. */
export async function compareWithTshark(capture: string, tsharkOptions: string[] = []) {
  const names = Object.keys({ ...FRAME_FIELDS, ...PACKET_FIELDS, ...WHOLE_PACKET_FIELDS });
  const { stdout } = await execa('tshark', [
    ...['-r', capture, '-o', 'udp.check_checksum:TRUE', '-T', 'fields', '-E', 'occurrence=l', ...tsharkOptions],
    ...names.flatMap((name) => ['-e', name]),
  ]);
  const rows = stdout.split('\n').map((row) => row.split('\t'));
  const decoder = new FrameDecoder();
  const firstFragments = new Map<string, DecodedFrame>();
  const differences: string[] = [];
  const agreed = Object.fromEntries(names.map((name) => [name, 0]));
  [...framesOf(readFileSync(capture))].forEach((psdu, index) => {
    const compare = (fields: Fields, decoded: DecodedFrame) => {
      for (const [name, read] of Object.entries(fields)) {
        const [ours, theirs] = [normal(read(decoded)), normal(rows[index][names.indexOf(name)])];
        if (ours !== theirs) differences.push(`frame ${index + 1}, ${name}: ${ours} where tshark has ${theirs}`);
        else if (ours !== '') agreed[name]++;
      }
    };
    const frame = decoder.decode(psdu);
    const fragment = frame.lowpan?.fragment;
    compare(FRAME_FIELDS, frame);
    if (!fragment) return compare({ ...PACKET_FIELDS, ...WHOLE_PACKET_FIELDS }, frame);
    const datagram = `${frame.mac?.source} ${fragment.tag}`;
    if (fragment.offset === 0) firstFragments.set(datagram, frame);
    if (rows[index][names.indexOf('ipv6.src')]) compare(PACKET_FIELDS, firstFragments.get(datagram)!);
  });
  return { frames: rows.length, differences, agreed };
}
