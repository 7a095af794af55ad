import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { crcOf } from '../../../emulator/chips/cc2420/crc.js';
import { formatIpv6 } from '../../../harness/packets/addresses.js';
import { FrameDecoder } from '../../../harness/packets/decoder.js';
import { kindOf, layersOf, summaryOf } from '../../../harness/packets/describe.js';
import { RoutingTree } from '../../../harness/packets/routing-tree.js';
import { line, run } from '../../firmware/network.js';
import { describeWithTools } from '../../support/outside-tool.js';
import { scratchFolder } from '../../support/scratch.js';
import { compareWithTshark } from './tshark.js';

function sealed(bytes: number[]): Uint8Array {
  const crc = crcOf(Uint8Array.from(bytes));
  return Uint8Array.of(...bytes, crc & 0xff, crc >> 8);
}

function captureOf(frames: Uint8Array[]): string {
  const longs = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  const records = frames.flatMap((frame, index) => [longs(index, 0, frame.length, frame.length), frame]);
  const folder = scratchFolder({
    'made.pcap': Buffer.concat([longs(0xa1b2c3d4, 0x40002, 0, 0, 4096, 195), ...records]),
  });
  return path.join(folder, 'made.pcap');
}

const counting = (length: number, first: number) => Array.from({ length }, (_, index) => first + index);
const DATA_HEADER = [0x41, 0xcc, 7, 0xcd, 0xab, ...counting(8, 0x10), ...counting(8, 0x20)];
/** Link-local addresses from the link's, and a compressed next header. */
const IPHC = [0x7e, 0x33];
const UDP = [0xf3, 0x12, 0xab, 0xcd, 1, 2, 3];
const DIO_WITH_PREFIX = [
  ...[0x7a, 0x3b, 58, 0x1a, 155, 1, 1, 1, 30, 240, 1, 0, 0x10, 240, 0, 0, ...counting(16, 0x30)],
  ...[8, 30, 64, 0x40, ...Array(12).fill(0), 0xfd, ...Array(15).fill(0)],
];

function everyIphcForm(): number[][] {
  const forms = [];
  const unicastBytes = [16, 8, 2, 0];
  for (let flags = 0; flags < 128; flags++) {
    const [sourceContext, sourceMode, isMulticast, context, mode] = [
      flags & 0x40,
      (flags >> 4) & 3,
      flags & 8,
      flags & 4,
      flags & 3,
    ];
    const isReserved = context && (isMulticast ? mode !== 0 : mode === 0);
    if (isReserved) continue;
    const [flow, hopLimit, ports] = [forms.length % 4, (forms.length >> 2) % 4, forms.length % 3];
    const destination = counting(isMulticast ? (context ? 6 : [16, 6, 4, 1][mode]) : unicastBytes[mode], 0x50);
    forms.push([
      ...[0x64 | (flow << 3) | hopLimit, flags, ...counting([4, 3, 1, 0][flow], 1), ...(hopLimit ? [] : [33])],
      ...counting(sourceContext && sourceMode === 0 ? 0 : unicastBytes[sourceMode], 0x40),
      ...destination,
      ...[0xf0 | ports, ...counting(ports ? 3 : 4, 0xa0), 0xab, 0xcd, 1, 2, 3],
    ]);
  }
  return forms;
}

function everyAddressing2015(): number[][] {
  // By destination mode, source mode and PAN id compression: how many PAN ids Table 7-2 gives.
  const panCounts = {
    '00': [0, 1],
    20: [1, 0],
    30: [1, 0],
    '02': [1, 0],
    '03': [1, 0],
    33: [1, 0],
    22: [2, 1],
    23: [2, 1],
    32: [2, 1],
  };
  return Object.entries(panCounts).flatMap(([[to, from], counts]) =>
    counts.map((pans, compression) => [
      ...[(compression << 6) | 2, 0x21 | (Number(to) << 2) | (Number(from) << 6)],
      ...counting(2 * pans + [0, 0, 2, 8][Number(to)] + [0, 0, 2, 8][Number(from)], 0x10),
    ]),
  );
}

describeWithTools(['tshark'], 'beside tshark', () => {
  it.each([
    ['contikimac', 20, ['udp.checksum.status', 'icmpv6.rpl.opt.target.prefix', 'icmpv6.rpl.daoack.status']],
    ['always-on', 200, ['6lowpan.frag.offset', 'udp.length', 'ipv6.opt.rpl.sender_rank', 'icmpv6.rpl.dio.rank']],
  ])('reads our firmware over %s, with %i bytes of payload', async (mac, payload, expected) => {
    const { capture } = await run({ ...line(4), duration: '130s', settings: { mac, payload } }, { pcap: true });
    const { differences, agreed } = await compareWithTshark(capture);
    expect(differences.slice(0, 5)).toEqual([]);
    expect(expected.filter((field) => !(agreed[field] > 2))).toEqual([]);
  });

  it('reads the forms that our firmware never sends', async () => {
    const iphcForms = everyIphcForm();
    const payloads = [
      DIO_WITH_PREFIX,
      ...iphcForms,
      [...IPHC, 0xe1, 6, 0x63, 4, 0x80, 30, 2, 0, ...UDP],
      [...IPHC, 0xe3, 14, 3, 2, 0xee, 0x40, 0, 0, 1, 2, 3, 4, 0, 0, 0, 0, ...UDP],
      [...IPHC, 0xe3, 6, 3, 0, 0xff, 0, 0, 0, ...UDP],
      [...IPHC, 0xe7, 3, 1, 1, 0, ...UDP],
      [...IPHC, 0xee, ...IPHC, ...UDP],
      [0xb5, 0, 5, 0, 6, ...IPHC, ...UDP],
      [0x41, 0x60, 0, 0, 0, 0, 8, 58, 9, ...counting(32, 0x20), 128, 0, 1, 2, 0, 0, 0, 0],
      [0x7a, 0x33, 58, 155, 2, 1, 1, 30, 0x40, 0, 9, ...counting(16, 1), 6, 20, 0, 0, 0, 30, ...counting(16, 0x21)],
    ];
    const withElements = [0x21, 0xee, ...DATA_HEADER.slice(2), 0x02, 0x0f, 0, 0, 0x80, 0x3f, ...IPHC, ...UDP];
    const frames = [...payloads.map((payload) => [...DATA_HEADER, ...payload]), withElements, ...everyAddressing2015()];
    const options = ['-o', '6lowpan.context0:fd00::/64'];
    const { differences, agreed } = await compareWithTshark(captureOf(frames.map(sealed)), options);
    expect(differences).toEqual([]);
    expect(agreed).toMatchObject({ 'wpan.fcs_ok': frames.length, 'udp.dstport': iphcForms.length + 7 });
  });
});

describe('the decoder', () => {
  const datagram = sealed([...DATA_HEADER, ...IPHC, ...UDP]);

  it('describes a frame', () => {
    const frame = new FrameDecoder().decode(datagram);
    expect([kindOf(frame), summaryOf(frame)]).toEqual([
      'UDP',
      'fe80::2526:2524:2322:2120 → fe80::1516:1514:1312:1110, ports 61617 → 61618, 3 bytes; bad checksum',
    ]);
    expect(layersOf(frame).map(({ name }) => name)).toEqual(['IEEE 802.15.4', '6LoWPAN', 'IPv6', 'UDP']);
  });

  it('says why a frame is damaged', () => {
    const frames = [
      new FrameDecoder().decode(datagram.subarray(0, 9), 32),
      new FrameDecoder().decode(datagram.with(4, 0)),
    ];
    expect(frames.map(kindOf)).toEqual(['Damaged', 'Damaged']);
    expect(frames.map(({ problem }) => problem)).toEqual([
      'it was cut short, at 9 of 32 bytes',
      'its frame check sequence is wrong',
    ]);
  });

  it('judges no checksum while it lacks the prefix', () => {
    const decoder = new FrameDecoder();
    const global = sealed([...DATA_HEADER, 0x7e, 0x77, ...UDP]);
    expect(decoder.decode(global).isChecksumGood).toBeUndefined();
    decoder.decode(sealed([...DATA_HEADER, ...DIO_WITH_PREFIX]));
    expect(decoder.decode(global).isChecksumGood).toBe(false);
  });

  it.each(['::', '::1', '1::', '1:0:1:1:1:1:1:1', '1::1:0:0:1:1', '1:0:0:1::1'])('writes %s as URLs do', (text) => {
    const [before, after = []] = text.split('::').map((part) => part.split(':').filter(Boolean).map(Number));
    const groups = [...before, ...Array(8 - before.length - after.length).fill(0), ...after];
    const written = formatIpv6(Uint8Array.from(groups.flatMap((group) => [0, group])));
    expect(`[${written}]`).toBe(new URL(`http://[${text}]`).hostname);
  });

  it('survives any bytes', () => {
    const [decoder, tree] = [new FrameDecoder(), new RoutingTree()];
    const starts = [[], DATA_HEADER, [...DATA_HEADER, ...IPHC], [...DATA_HEADER, ...DIO_WITH_PREFIX.slice(0, 32)]];
    starts.push(...[[155, 2], [134]].map((type) => [...DATA_HEADER, 0x7a, 0x33, 58, ...type]));
    const kinds = new Set<string>();
    fc.assert(
      fc.property(fc.constantFrom(...starts), fc.uint8Array({ maxLength: 70, size: 'max' }), (start, rest) => {
        const frame = decoder.decode(sealed([...start, ...rest]));
        kinds.add(kindOf(frame));
        tree.hear(1, frame);
        expect(JSON.stringify([summaryOf(frame), layersOf(frame)])).not.toMatch(/undefined|NaN/);
      }),
      { seed: 8, numRuns: 5000 },
    );
    expect([...kinds]).toEqual(expect.arrayContaining(['UDP', 'DIO', 'DAO', 'ICMPv6', 'Fragment', 'Damaged']));
  });
});
