import type { Socket } from 'node:net';
import { frame, PacketReader } from './packets.js';

const LAST_BYTES_MS = 1000;

/** One client. Its packets wait here until the mote has stopped. */
export class Connection {
  readonly packets: string[] = [];
  /** It has sent a Ctrl-C that is not yet answered. */
  wantsStop = false;
  isClosed = false;
  /** A script that waits for the port to open connects, and says nothing. */
  hasSpoken = false;
  private lastSent = '';

  /** `onChange` hears of anything that arrives, and of the end. */
  constructor(
    private readonly socket: Socket,
    onChange: () => void,
  ) {
    const reader = new PacketReader();
    socket.on('data', (bytes) => {
      for (const received of reader.read(bytes.toString('latin1'))) {
        if (received.kind === 'interrupt') this.wantsStop = true;
        else if (received.kind === 'repeat') this.write(this.lastSent);
        else this.write(received.kind === 'packet' ? '+' : '-');
        if (received.kind === 'packet') this.packets.push(received.text);
      }
      this.hasSpoken ||= this.packets.length > 0;
      onChange();
    });
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      this.isClosed = true;
      onChange();
    });
  }

  send(text: string): void {
    this.write((this.lastSent = frame(text)));
  }

  /** Stays to read the last acknowledgement, which would otherwise meet a reset. */
  close(): void {
    this.isClosed = true;
    this.socket.end();
    this.socket.setTimeout(LAST_BYTES_MS, () => this.socket.destroy());
  }

  private write(text: string): void {
    if (this.socket.writable) this.socket.write(text, 'latin1');
  }
}
