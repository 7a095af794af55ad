// Decoded messages as the reader gives them. Each function throws a plain Error for a value that no run writes.
import { BOARD_NAMES } from '../boards.js';
import type { MediumSetup } from '../network/media/models.js';
import { CPU_STATES, type Diagnosis, RADIO_STATES } from '../network/observer.js';
import type { Position } from '../network/setup.js';
import type { RunSummary } from '../observe/summary.js';
import { LIMITS } from '../scenario/limits.js';
import { type MoteAction, SENSOR_NAMES } from '../scenario/scenario.js';
import { TIMING_NAMES } from '../timing.js';
import { EVENT_KINDS, type RecordedMote, type RecordEnding, type RecordEvent, type RecordHeader } from './events.js';
import type { DecodedAction, DecodedEvent, Uint64, WireEnding, WireHeader, WireMote } from './wire.js';

/** The length byte has seven bits. */
const MAX_PSDU_BYTES = 127;

function checked<Value>(value: Value | undefined | null | false, what: string): Value {
  if (value === undefined || value === null || value === false) throw new Error(`${what} is not valid`);
  return value;
}

function timeOf(given: Uint64): number {
  const timeUs = typeof given === 'number' ? given : given.toNumber();
  return checked(timeUs <= LIMITS.timeUs && timeUs, 'a time');
}

function oneOf<Name extends string>(names: readonly Name[], given: string, what: string): Name {
  return checked(
    names.find((name) => name === given),
    what,
  );
}

function objectIn<Shape>(json: string, what: string, isValid: (value: Partial<Shape>) => boolean): Shape {
  const value: unknown = JSON.parse(json);
  return checked(typeof value === 'object' && value !== null && isValid(value) && (value as Shape), what);
}

const positionOf = ({ x, y, z }: Position): Position => ({ x, y, z });
const bytesOf = (bytes: Uint8Array): Uint8Array => new Uint8Array(bytes);

const diagnosisIn = (json: string): Diagnosis =>
  objectIn<Diagnosis>(
    json,
    'a diagnosis',
    ({ message, address }) => typeof message === 'string' && Number.isInteger(address),
  );

function moteOf({ id, type, board, position, imageName, imageSha256 }: WireMote): RecordedMote {
  const place = positionOf(checked(position, 'a position'));
  return { id, type, board: oneOf(BOARD_NAMES, board, 'a board'), position: place, imageName, imageSha256 };
}

export function headerOf({ seed, durationUs, timing, medium, motes, kinds }: WireHeader): RecordHeader {
  const { settingsJson, model, transmitRange, interferenceRange } = checked(medium, 'the medium');
  return {
    seed: BigInt(seed),
    durationUs: timeOf(durationUs),
    timing: oneOf(TIMING_NAMES, timing, 'the timing'),
    medium: objectIn<MediumSetup>(settingsJson, 'the medium', (settings) => settings.model === model),
    transmitRange,
    interferenceRange,
    motes: motes.map(moteOf),
    kinds: EVENT_KINDS.filter((kind) => kinds.includes(kind)),
  };
}

function actionOf({ what, serial, button, move, power, sensor, link, write }: DecodedAction): MoteAction | undefined {
  switch (what) {
    case 'serial':
      return { kind: what, bytes: bytesOf(serial) };
    case 'button':
      return { kind: what, pressed: button };
    case 'move':
      return { kind: what, position: positionOf(move) };
    case 'power':
      return { kind: what, on: power };
    case 'link':
      return { kind: what, peerId: link.peerId, up: link.up };
    case 'write':
      return { kind: what, variable: write.variable, offset: write.offset, bytes: bytesOf(write.bytes) };
    case 'sensor': {
      const name = SENSOR_NAMES.find((known) => known === sensor.name);
      return name && { kind: what, name, value: sensor.value };
    }
    default:
      return undefined;
  }
}

/** Undefined for a kind that a later release has added. */
export function eventOf(wire: DecodedEvent): RecordEvent | undefined {
  const timeUs = timeOf(wire.timeUs);
  const { moteId, what: kind } = wire;
  switch (kind) {
    case 'pins':
      return { timeUs, moteId, kind, port: wire.pins >>> 8, levels: wire.pins & 0xff };
    case 'cpu':
      return { timeUs, moteId, kind, state: checked(CPU_STATES[wire.cpu], 'a CPU state') };
    case 'radio':
      return { timeUs, moteId, kind, state: checked(RADIO_STATES[wire.radio], 'a radio state') };
    case 'line':
      return { timeUs, moteId, kind, text: wire.line };
    case 'leds':
      return { timeUs, moteId, kind, lit: wire.leds };
    case 'frame': {
      const { psdu, declaredLength, channel } = wire.frame;
      checked(psdu.length <= MAX_PSDU_BYTES, 'a frame');
      return { timeUs, moteId, kind, psdu: bytesOf(psdu), declaredLength, channel };
    }
    case 'warning':
    case 'fault':
      return { timeUs, moteId, kind, diagnosis: diagnosisIn(wire[kind]) };
    case 'added':
      return { timeUs, moteId, kind, mote: moteOf(wire.added) };
    case 'removed':
      return { timeUs, moteId, kind };
    case 'action': {
      const action = actionOf(wire.action);
      return action && { timeUs, moteId, kind, action };
    }
    default:
      return undefined;
  }
}

export function endingOf({ summaryJson, powerTracker }: WireEnding): RecordEnding {
  const isSummary = ({ motes, simulatedUs }: Partial<RunSummary>): boolean =>
    Number.isInteger(simulatedUs) && motes instanceof Array && motes.length > 0 && motes.every(Boolean);
  return { summary: objectIn(summaryJson, 'the summary', isSummary), powerTracker };
}
