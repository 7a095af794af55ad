import { crcOf } from '../../emulator/chips/cc2420/crc.js';
import type { Expansion } from './iphc.js';
import { hasGoodChecksum, type Ipv6Header, Protocol, readIpv6 } from './ipv6.js';
import { type MacHeader, readMacHeader, skipElements } from './mac.js';
import { EndOfBytes, Reader, Undecodable } from './reader.js';
import { addRplOptions, readRplBase, type RplMessage } from './rpl.js';
import { type Lowpan, readLowpan, withoutContikiMacHeader } from './sixlowpan.js';

/** The layers that could be read. Its byte arrays may be views of the frame. */
export interface DecodedFrame {
  /** Whole, and with a good frame check sequence. */
  isIntact: boolean;
  mac?: MacHeader;
  lowpan?: Lowpan;
  ipv6?: Ipv6Header;
  udp?: { readonly sourcePort: number; readonly destinationPort: number; readonly length: number };
  icmp?: { readonly type: number; readonly code: number };
  rpl?: RplMessage;
  /** Of UDP or ICMPv6. Absent where this frame is not enough to tell. */
  isChecksumGood?: boolean;
  /** What follows the last header that was understood. */
  payload?: Uint8Array;
  /** Why decoding stopped early. */
  problem?: string;
}

const FCS_BYTES = 2;
const ROUTER_ADVERTISEMENT = 134;
const ICMP_RPL = 155;
const CONTEXT_OPTION = 34;

/**
 * Decodes IEEE 802.15.4, 6LoWPAN, IPv6, RPL and UDP. Fragments are not joined: the first one gives the headers.
 *
 * It learns compression contexts from router advertisements. Contiki sends none, but compiles in the prefix that its
 * DIOs carry, so that stands in for context 0.
 */
export class FrameDecoder {
  private readonly contexts: (Uint8Array | undefined)[] = [];

  /** `psdu` and `declaredLength` are as an observer gets them. It throws for no input. */
  decode(psdu: Uint8Array, declaredLength = psdu.length): DecodedFrame {
    const isWhole = psdu.length >= declaredLength;
    const frame: DecodedFrame = { isIntact: isWhole && psdu.length > FCS_BYTES && crcOf(psdu) === 0 };
    try {
      this.readLink(frame, new Reader(psdu.subarray(0, Math.max(0, declaredLength - FCS_BYTES))));
    } catch (error) {
      if (!(error instanceof Undecodable)) throw error;
      const goesOnElsewhere = error instanceof EndOfBytes && frame.lowpan?.fragment;
      if (!goesOnElsewhere) frame.problem = error.message;
    }
    if (!isWhole) frame.problem = `it was cut short, at ${psdu.length} of ${declaredLength} bytes`;
    else if (!frame.isIntact) frame.problem = 'its frame check sequence is wrong';
    return frame;
  }

  private readLink(frame: DecodedFrame, reader: Reader): void {
    const mac = (frame.mac = readMacHeader(reader));
    if (mac.hasElements && !mac.isSecured) skipElements(reader);
    frame.payload = reader.rest();
    if (mac.type !== 'Data' || mac.isSecured || frame.payload.length === 0) return;
    const payload = new Reader(withoutContikiMacHeader(frame.payload));
    try {
      frame.lowpan = readLowpan(payload, mac, this.contexts);
    } catch (error) {
      // Rime's and TinyOS's first bytes can look like a 6LoWPAN dispatch.
      if (!(error instanceof Undecodable)) throw error;
    }
    if (frame.lowpan?.packet) this.readPacket(frame, frame.lowpan.packet);
    else if (frame.lowpan) frame.payload = payload.rest();
  }

  private readPacket(frame: DecodedFrame, { bytes, canBeChecked }: Expansion): void {
    const packet = new Reader(bytes);
    const ipv6 = (frame.ipv6 = readIpv6(packet));
    const upper = (frame.payload = packet.rest().subarray(0, ipv6.upperLength));
    if (ipv6.protocol !== Protocol.Udp && ipv6.protocol !== Protocol.Icmp) return;
    if (canBeChecked && upper.length === ipv6.upperLength) frame.isChecksumGood = hasGoodChecksum(ipv6, upper);
    const reader = new Reader(upper);
    if (ipv6.protocol === Protocol.Udp) {
      frame.udp = { sourcePort: reader.word(), destinationPort: reader.word(), length: reader.word() };
      reader.word();
      frame.payload = reader.rest();
    } else {
      this.readIcmp(frame, reader);
    }
  }

  private readIcmp(frame: DecodedFrame, reader: Reader): void {
    const [type, code] = reader.bytes(4);
    frame.icmp = { type, code };
    const body = (frame.payload = reader.rest());
    if (type === ROUTER_ADVERTISEMENT && frame.isIntact) this.learnContexts(new Reader(body));
    if (type !== ICMP_RPL) return;
    const message = new Reader(body);
    const rpl = (frame.rpl = readRplBase(code, message));
    if (!rpl) return;
    frame.payload = undefined;
    addRplOptions(rpl, message);
    if (rpl.kind === 'DIO' && rpl.prefix && frame.isIntact) {
      this.contexts[0] ??= Uint8Array.from(rpl.prefix.address.subarray(0, 8));
    }
  }

  /** RFC 4861, 4.2, and RFC 6775, 4.2. */
  private learnContexts(advertisement: Reader): void {
    advertisement.bytes(12);
    while (advertisement.left > 0) {
      const [type, units] = advertisement.bytes(2);
      if (units === 0) throw new Undecodable('an option has no length');
      const body = advertisement.bytes(8 * units - 2);
      if (type === CONTEXT_OPTION && units > 1) this.contexts[body[1] & 0xf] = Uint8Array.from(body.subarray(6, 14));
    }
  }
}
