import { pcapCapture } from '../../observe/pcap.js';
import { formatLinkAddress, isBroadcast } from '../../packets/addresses.js';
import { type DecodedFrame, FrameDecoder } from '../../packets/decoder.js';
import { FRAME_KINDS, kindOf, layersOf, summaryOf } from '../../packets/describe.js';
import { RepeatSpotter } from '../../packets/repeats.js';
import type { RoutingTree } from '../../packets/routing-tree.js';
import type { FrameDetail, FrameMark, FrameRow } from '../replies.js';
import type { Filter } from '../requests.js';
import { moteMatcher, textMatcher } from './matching.js';
import { firstNotBefore, type Log } from './selection.js';

export const KEPT_FRAMES = 250_000;
const SLOT_BYTES = 127;
const BYTE_US = 32;
/** The preamble, the start-of-frame delimiter and the length. */
const PHY_HEADER_BYTES = 6;
export const LONGEST_FRAME_US = (PHY_HEADER_BYTES + SLOT_BYTES) * BYTE_US;
const NOBODY = -1;
const PCAP_HEADER_BYTES = { file: 24, frame: 16 };

/** What is known of a mote's latest new frame, which its repeats share. */
interface Original {
  readonly serial: number;
  readonly kind: number;
  readonly receiver: number;
}

/** The latest frames, in columns: pages of memory that nothing has touched yet cost nothing. */
export class FrameLog implements Log<FrameRow> {
  end = 0;
  private readonly bytes = new Uint8Array(KEPT_FRAMES * SLOT_BYTES);
  private readonly timesUs = new Float64Array(KEPT_FRAMES);
  private readonly senders = new Uint16Array(KEPT_FRAMES);
  private readonly receivers = new Int32Array(KEPT_FRAMES);
  private readonly lengths = new Uint8Array(KEPT_FRAMES);
  private readonly declaredLengths = new Uint8Array(KEPT_FRAMES);
  private readonly channels = new Uint8Array(KEPT_FRAMES);
  private readonly kinds = new Uint8Array(KEPT_FRAMES);
  /** 0 for a repeat. */
  private readonly copies = new Uint32Array(KEPT_FRAMES);

  private readonly decoder = new FrameDecoder();
  private readonly repeats = new RepeatSpotter();
  private readonly originals = new Map<number, Original>();
  /** An acknowledgement has no address. This is who last asked each mote for one, by mote and sequence number. */
  private readonly askers = new Map<number, number>();

  constructor(private readonly tree: RoutingTree) {}

  get first(): number {
    return Math.max(0, this.end - KEPT_FRAMES);
  }

  add(timeUs: number, moteId: number, whole: Uint8Array, declaredLength: number, channel: number): void {
    const psdu = whole.length > SLOT_BYTES ? whole.subarray(0, SLOT_BYTES) : whole;
    const repeated = this.repeats.isRepeat(timeUs, moteId, psdu) ? this.originals.get(moteId) : undefined;
    const { kind, receiver } = repeated ?? this.learn(moteId, this.decoder.decode(psdu, declaredLength));
    const slot = this.end++ % KEPT_FRAMES;
    this.bytes.set(psdu, slot * SLOT_BYTES);
    this.timesUs[slot] = timeUs;
    this.senders[slot] = moteId;
    this.receivers[slot] = receiver;
    this.lengths[slot] = psdu.length;
    this.declaredLengths[slot] = declaredLength;
    this.channels[slot] = channel;
    this.kinds[slot] = kind;
    this.copies[slot] = repeated ? 0 : 1;
    if (repeated && repeated.serial >= this.first) this.copies[repeated.serial % KEPT_FRAMES]++;
  }

  timeOf(serial: number): number {
    return this.timesUs[serial % KEPT_FRAMES];
  }

  /** Of the first frame that starts at that time or after it. */
  serialAt(timeUs: number): number {
    return firstNotBefore(this.first, this.end, (serial) => this.timeOf(serial) < timeUs);
  }

  markOf(serial: number): FrameMark {
    const slot = serial % KEPT_FRAMES;
    return {
      serial,
      timeUs: this.timesUs[slot],
      moteId: this.senders[slot],
      durationUs: (PHY_HEADER_BYTES + this.lengths[slot]) * BYTE_US,
      kind: FRAME_KINDS[this.kinds[slot]],
      receiver: this.receivers[slot] === NOBODY ? undefined : this.receivers[slot],
    };
  }

  rowOf(serial: number): FrameRow {
    const [slot, mark, frame] = [serial % KEPT_FRAMES, this.markOf(serial), this.decode(serial)];
    const destination = frame.mac?.destination;
    const address = destination && (isBroadcast(destination) ? 'all' : formatLinkAddress(destination));
    const to = String(mark.receiver ?? address ?? '');
    return { ...mark, to, length: this.lengths[slot], copies: this.copies[slot], summary: summaryOf(frame) };
  }

  detailOf(serial: number): FrameDetail | null {
    if (serial < this.first || serial >= this.end) return null;
    const [channel, layers] = [this.channels[serial % KEPT_FRAMES], layersOf(this.decode(serial))];
    return { ...this.rowOf(serial), channel, layers, bytes: [...this.psduOf(serial)] };
  }

  testFor({ motes, text, kind, showsRepeats }: Filter): (serial: number) => boolean {
    const [isMote, isText] = [moteMatcher(motes), textMatcher(text)];
    return (serial) => {
      const slot = serial % KEPT_FRAMES;
      const itsKind = FRAME_KINDS[this.kinds[slot]];
      if ((this.copies[slot] === 0 && !showsRepeats) || (kind && kind !== itsKind)) return false;
      if (!isMote(this.senders[slot]) && !isMote(this.receivers[slot])) return false;
      return text === '' || isText(`${itsKind} ${summaryOf(this.decode(serial))}`);
    };
  }

  toPcap(): Uint8Array {
    const { file, frame } = PCAP_HEADER_BYTES;
    const size = this.lengths.reduce((total, length) => total + length, file + frame * (this.end - this.first));
    const capture = new Uint8Array(size);
    let used = 0;
    const writer = pcapCapture({
      writeRecord(header, body) {
        capture.set(header, used);
        capture.set(body, used + header.length);
        used += header.length + body.length;
      },
    });
    for (let serial = this.first; serial < this.end; serial++) {
      const slot = serial % KEPT_FRAMES;
      const [psdu, declaredLength] = [this.psduOf(serial), this.declaredLengths[slot]];
      writer.frame?.(this.timesUs[slot], this.senders[slot], psdu, declaredLength, this.channels[slot]);
    }
    return capture;
  }

  private psduOf(serial: number): Uint8Array {
    const slot = serial % KEPT_FRAMES;
    return this.bytes.subarray(slot * SLOT_BYTES, slot * SLOT_BYTES + this.lengths[slot]);
  }

  private decode(serial: number): DecodedFrame {
    return this.decoder.decode(this.psduOf(serial), this.declaredLengths[serial % KEPT_FRAMES]);
  }

  private learn(moteId: number, frame: DecodedFrame): Original {
    this.tree.hear(moteId, frame);
    const { type, destination, wantsAck, sequence = 0 } = frame.mac ?? {};
    const addressed = destination && this.tree.ownerOf(destination);
    const receiver = addressed ?? (type === 'Ack' ? this.askers.get(moteId * 256 + sequence) : undefined) ?? NOBODY;
    if (wantsAck && addressed !== undefined) this.askers.set(addressed * 256 + sequence, moteId);
    const original = { serial: this.end, kind: FRAME_KINDS.indexOf(kindOf(frame)), receiver };
    if (type !== 'Ack') this.originals.set(moteId, original);
    return original;
  }
}
