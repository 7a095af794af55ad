/** Longer than a MAC waits before it tries again, and shorter than the period of most beacons. */
const REPEAT_WINDOW_US = 500_000;
const ACK_FRAME = 2;

/** Tells a strobe or a retry from a new frame. Over ContikiMAC, most frames are repeats. */
export class RepeatSpotter {
  private readonly latest = new Map<number, { timeUs: number; length: number; readonly bytes: Uint8Array }>();

  /** To be called for each frame in turn. An acknowledgement is never a repeat, and does not end a run of them. */
  isRepeat(timeUs: number, moteId: number, psdu: Uint8Array): boolean {
    if ((psdu[0] & 7) === ACK_FRAME) return false;
    let last = this.latest.get(moteId);
    if (!last) this.latest.set(moteId, (last = { timeUs: -Infinity, length: 0, bytes: new Uint8Array(256) }));
    let isSame = psdu.length === last.length && timeUs - last.timeUs < REPEAT_WINDOW_US;
    for (let index = psdu.length - 1; isSame && index >= 0; index--) isSame = psdu[index] === last.bytes[index];
    last.timeUs = timeUs;
    last.length = psdu.length;
    if (!isSame) last.bytes.set(psdu);
    return isSame;
  }
}
