// The packets that are answered at once, while the mote stands still (GDB's manual, appendix E.2 and E.4).
import { MAX_PACKET_BYTES, toHex, unescape } from './packets.js';
import type { Stops } from './stops.js';
import { REGISTER_COUNT, type Target } from './target.js';

export const enum Reply {
  Ok = 'OK',
  NotSupported = '',
  BadRequest = 'E16',
  BadAddress = 'E0e',
}

/** By the type of a Z packet. The first two types are breakpoints. */
const WATCH_KINDS = [undefined, undefined, 'watch', 'rwatch', 'awatch'] as const;
const MAX_WATCHPOINTS = 256;

/** A mote is one thread of a program that was there before the debugger came. */
const FIXED_REPLIES = new Map([
  ['qAttached', '1'],
  ['qC', 'QC1'],
  ['qfThreadInfo', 'm1'],
  ['qsThreadInfo', 'l'],
]);

/** The hexadecimal fields that `pattern` captures. */
function numbersIn(packet: string, pattern: RegExp): number[] | undefined {
  return pattern
    .exec(packet)
    ?.slice(1)
    .map((digits) => parseInt(digits, 16));
}

const bytesIn = (hex: string): Buffer | undefined =>
  /^([\da-f]{2})*$/i.test(hex) ? Buffer.from(hex, 'hex') : undefined;

/** One client's requests. */
export class Requests {
  /** It has said what it supports, as GDB does and mspdebug does not. */
  isGdb = false;
  /** mspdebug and mspgcc's GDB take 2 bytes for a register. GDB has taken 4 since it has had the MSP430 itself. */
  private registerBytes = 2;

  constructor(
    private readonly target: Target,
    private readonly stops: Stops,
  ) {}

  answer(packet: string): string {
    switch (packet[0]) {
      case 'g':
        return Array.from({ length: REGISTER_COUNT }, (_, number) => this.formatRegister(number)).join('');
      case 'G':
        return this.writeRegisters(packet.slice(1));
      case 'p': {
        const [number = REGISTER_COUNT] = numbersIn(packet, /^p([\da-f]+)$/i) ?? [];
        return number < REGISTER_COUNT ? this.formatRegister(number) : Reply.BadRequest;
      }
      case 'P':
        return this.writeRegister(packet);
      case 'm':
        return this.readMemory(packet);
      case 'M':
      case 'X':
        return this.writeMemory(packet);
      case 'Z':
      case 'z':
        return this.changePoint(packet);
      case 'H':
      case 'T':
        return Reply.Ok;
      default:
        if (!packet.startsWith('qSupported')) return FIXED_REPLIES.get(packet) ?? Reply.NotSupported;
        this.isGdb = true;
        if (/multiprocess\+|[sh]wbreak\+/.test(packet)) this.registerBytes = 4;
        return `PacketSize=${MAX_PACKET_BYTES.toString(16)}`;
    }
  }

  private formatRegister(number: number): string {
    const bytes = Buffer.alloc(4);
    bytes.writeUInt32LE(this.target.register(number));
    return toHex(bytes.subarray(0, this.registerBytes));
  }

  /** A client that sees 16 bits of a register, and writes them back, must not clear the other 4. */
  private setRegister(number: number, bytes: Buffer): void {
    const value = bytes.readUIntLE(0, bytes.length);
    if (bytes.length > 2 || value !== (this.target.register(number) & 0xffff)) this.target.setRegister(number, value);
  }

  private writeRegisters(hex: string): string {
    const bytes = bytesIn(hex);
    const size = (bytes?.length ?? 0) / REGISTER_COUNT;
    if (!bytes || (size !== 2 && size !== 4)) return Reply.BadRequest;
    for (let number = 0; number < REGISTER_COUNT; number++) {
      this.setRegister(number, bytes.subarray(number * size, (number + 1) * size));
    }
    return Reply.Ok;
  }

  private writeRegister(packet: string): string {
    const match = /^P0*([\da-f])=((?:[\da-f]{4}){1,2})$/i.exec(packet);
    if (!match) return Reply.BadRequest;
    this.setRegister(parseInt(match[1], 16), Buffer.from(match[2], 'hex'));
    return Reply.Ok;
  }

  private readMemory(packet: string): string {
    const numbers = numbersIn(packet, /^m([\da-f]+),([\da-f]+)$/i);
    if (!numbers) return Reply.BadRequest;
    const [address, length] = numbers;
    const bytes = this.target.read(address, Math.min(length, MAX_PACKET_BYTES / 2));
    return bytes.length > 0 ? toHex(bytes) : Reply.BadAddress;
  }

  private writeMemory(packet: string): string {
    const [address = 0, length] = numbersIn(packet, /^.([\da-f]+),([\da-f]+):/i) ?? [];
    const data = packet.slice(packet.indexOf(':') + 1);
    const bytes = packet[0] === 'X' ? unescape(data) : bytesIn(data);
    if (!bytes || bytes.length !== length) return Reply.BadRequest;
    return this.target.write(address, bytes) ? Reply.Ok : Reply.BadAddress;
  }

  private changePoint(packet: string): string {
    const numbers = numbersIn(packet, /^.(\d),([\da-f]{1,16}),([\da-f]+)/i);
    if (!numbers) return Reply.BadRequest;
    const [type, start, length] = numbers;
    if (type >= WATCH_KINDS.length) return Reply.NotSupported;
    const { breakpoints, watchpoints } = this.stops;
    const [kind, key, inserts] = [WATCH_KINDS[type], numbers.join(), packet[0] === 'Z'];
    if (inserts && this.target.read(start, 1).length === 0) return Reply.BadAddress;
    if (inserts && kind && watchpoints.size === MAX_WATCHPOINTS) return Reply.BadRequest;
    if (kind === undefined) breakpoints[inserts ? 'add' : 'delete'](start);
    else if (inserts) watchpoints.set(key, { kind, start, end: start + length });
    else watchpoints.delete(key);
    return Reply.Ok;
  }
}
