// A record's events as lines of text or of JSON.
import { hexAddress } from '../../emulator/image/image-error.js';
import { printable } from '../log.js';
import type { Position } from '../network/setup.js';
import { formatLinkAddress, hexBytes } from '../packets/addresses.js';
import type { FrameDecoder } from '../packets/decoder.js';
import { kindOf, summaryOf } from '../packets/describe.js';
import type { MoteAction } from '../scenario/scenario.js';
import type { RecordEvent } from './events.js';

const LEDS = ['red', 'green', 'blue'];

const hex = (bytes: Uint8Array): string => hexBytes(bytes, '');
const formatPosition = ({ x, y, z }: Position): string => `(${x}, ${y}, ${z})`;

function describeAction(action: MoteAction): string {
  switch (action.kind) {
    case 'serial':
      return `serial ${JSON.stringify(Buffer.from(action.bytes).toString('latin1'))}`;
    case 'button':
      return `button ${action.pressed ? 'pressed' : 'released'}`;
    case 'move':
      return `move to ${formatPosition(action.position)}`;
    case 'power':
      return `power ${action.on ? 'on' : 'off'}`;
    case 'sensor':
      return `sensor ${action.name} ${action.value}`;
    case 'link':
      return `link to ${action.peerId} ${action.up ? 'restored' : 'cut'}`;
    case 'write':
      return `write ${action.variable}+${action.offset} ${hex(action.bytes)}`;
  }
}

function describeFrame(
  { psdu, declaredLength, channel }: RecordEvent & { kind: 'frame' },
  decoder: FrameDecoder,
): string {
  const frame = decoder.decode(psdu, declaredLength);
  const to = frame.mac?.destination ? ` to ${formatLinkAddress(frame.mac.destination)}` : '';
  return `${kindOf(frame)}${to}, ${psdu.length} bytes on channel ${channel}: ${summaryOf(frame)}`;
}

function describe(event: RecordEvent, decoder: FrameDecoder): string {
  switch (event.kind) {
    case 'line':
      return event.text;
    case 'frame':
      return describeFrame(event, decoder);
    case 'leds':
      return LEDS.filter((_, bit) => (event.lit >> bit) & 1).join(' ') || 'none';
    case 'radio':
    case 'cpu':
      return event.state;
    case 'pins':
      return `P${event.port} ${event.levels.toString(2).padStart(8, '0')}`;
    case 'action':
      return describeAction(event.action);
    case 'warning':
    case 'fault': {
      const { address, functionName, message } = event.diagnosis;
      return `${hexAddress(address)}${functionName ? ` in ${functionName}` : ''}: ${message}`;
    }
    case 'added':
      return `${event.mote.type} at ${formatPosition(event.mote.position)}`;
    case 'removed':
      return '';
  }
}

export const eventAsText = (event: RecordEvent, decoder: FrameDecoder): string =>
  `${event.timeUs}\t${event.moteId}\t${event.kind}\t${printable(describe(event, decoder))}\n`;

/** Bytes are in hexadecimal. */
export const eventAsJson = (event: RecordEvent): string =>
  `${JSON.stringify(event, (_, value: unknown) => (value instanceof Uint8Array ? hex(value) : value))}\n`;
