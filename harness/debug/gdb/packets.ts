// The framing of GDB's remote serial protocol (GDB's manual, appendix E.1). Text holds a byte in each character.

export const MAX_PACKET_BYTES = 0x4000;

export type Received =
  { readonly kind: 'packet'; readonly text: string } | { readonly kind: 'damaged' | 'interrupt' | 'repeat' };

function checksum(text: string): string {
  const sum = Buffer.from(text, 'latin1').reduce((total, byte) => total + byte, 0);
  return (sum & 0xff).toString(16).padStart(2, '0');
}

export const frame = (text: string): string => `$${text}#${checksum(text)}`;

export const toHex = (data: string | Uint8Array): string => Buffer.from(data).toString('hex');

/** The data of an X packet. */
export function unescape(text: string): Uint8Array {
  return Buffer.from(
    text.replace(/\}(.)/gs, (_, escaped: string) => String.fromCharCode(escaped.charCodeAt(0) ^ 0x20)),
    'latin1',
  );
}

export class PacketReader {
  /** What has come of a packet since its `$`. */
  private open: string | undefined = undefined;
  private digitsDue = 0;

  *read(text: string): Generator<Received> {
    for (const character of text) {
      if (character === '$') {
        [this.open, this.digitsDue] = ['', 0];
      } else if (this.open === undefined) {
        if (character === '\x03') yield { kind: 'interrupt' };
        if (character === '-') yield { kind: 'repeat' };
      } else {
        const isLast = this.digitsDue === 1;
        this.digitsDue = this.digitsDue > 0 ? this.digitsDue - 1 : character === '#' ? 2 : 0;
        if (this.open.length <= 2 * MAX_PACKET_BYTES) this.open += character;
        if (isLast) yield this.close(this.open);
      }
    }
  }

  private close(packet: string): Received {
    this.open = undefined;
    const text = packet.slice(0, -3);
    return packet.slice(-3).toLowerCase() === `#${checksum(text)}` ? { kind: 'packet', text } : { kind: 'damaged' };
  }
}
