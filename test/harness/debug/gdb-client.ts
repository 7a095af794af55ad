import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** Speaks the protocol packet by packet, for what mspdebug never sends. It shares nothing with the server. */
export class GdbClient {
  private received = '';

  private constructor(readonly socket: Socket) {
    socket.setEncoding('latin1').on('data', (text) => (this.received += text));
  }

  static async connect(port: number): Promise<GdbClient> {
    const socket = connect({ port, host: '127.0.0.1', noDelay: true });
    onTestFinished(() => void socket.destroy());
    await once(socket, 'connect');
    return new GdbClient(socket);
  }

  send(packet: string): void {
    const sum = [...packet].reduce((total, character) => total + character.charCodeAt(0), 0) % 256;
    this.socket.write(`$${packet}#${sum.toString(16).padStart(2, '0')}`, 'latin1');
  }

  /** Takes what has come, up to the end of the first match. */
  async take(pattern: RegExp): Promise<RegExpExecArray> {
    for (;;) {
      const match = pattern.exec(this.received);
      if (match) {
        this.received = this.received.slice(match.index + match[0].length);
        return match;
      }
      await once(this.socket, 'data');
    }
  }

  async reply(): Promise<string> {
    return (await this.take(/\$([^#]*)#../))[1];
  }

  ask(packet: string): Promise<string> {
    this.send(packet);
    return this.reply();
  }

  async register(number: number): Promise<number> {
    const bytes = Buffer.from(await this.ask(`p${number.toString(16)}`), 'hex');
    return bytes.readUIntLE(0, bytes.length);
  }
}
