import type { SensorName } from '../../emulator/boards/board.js';
import { BOARDS } from '../boards.js';
import { InputError, quote } from '../errors.js';
import type { LinePattern } from '../observe/line-delivery.js';
import { LIMITS } from '../scenario/limits.js';
import type { MoteAction, ScenarioMote } from '../scenario/scenario.js';
import { addressIn, findVariable } from '../variables.js';
import type { SerialLine } from './history.js';
import { decodeNumber, encodeNumber, type NumberType, sizeOf, typeFilling } from './numbers.js';
import { checkKeys, microseconds } from './options.js';
import type { Session } from './session.js';
import { lineTest, type MatchedLine, waitForLine, type WaitOptions } from './waits.js';

export interface NumberOptions {
  /** By default, the unsigned integer that fills the variable. */
  readonly type?: NumberType;
  /** In bytes, for a member of an array or a struct. It needs a `type`. */
  readonly offset?: number;
}

/** As long as Cooja's click. */
const CLICK = '1ms';
const REBOOT_US = 1000;

function bytesOf(given: Iterable<number>): Uint8Array {
  const values = [...given];
  if (values.length > 0 && values.every((value) => value === (value & 0xff))) return Uint8Array.from(values);
  throw new InputError('expected one or more bytes, each from 0 to 255');
}

/** One mote of a test's network. What is done to it takes effect at the network's `nowUs`. */
export class TestMote {
  readonly id: number;
  readonly #session: Session;
  readonly #setup: ScenarioMote;

  constructor(session: Session, setup: ScenarioMote) {
    this.id = setup.id;
    this.#session = session;
    this.#setup = setup;
  }

  get leds(): { red: boolean; green: boolean; blue: boolean } {
    const lit = this.#session.history.lit.get(this.id) ?? 0;
    return { red: (lit & 1) !== 0, green: (lit & 2) !== 0, blue: (lit & 4) !== 0 };
  }

  /** All that it has printed, or all that matches. */
  lines(pattern: LinePattern = ''): SerialLine[] {
    return this.#session.history.lines.filter(lineTest(pattern, this.id));
  }

  runUntilLine(pattern: LinePattern, options: WaitOptions = {}): MatchedLine {
    return waitForLine(this.#session, pattern, options, this.id);
  }

  /** Types the text and a newline. */
  writeLine(text: string): void {
    this.writeSerial(new TextEncoder().encode(`${text}\n`));
  }

  writeSerial(bytes: Iterable<number>): void {
    this.#act({ kind: 'serial', bytes: bytesOf(bytes) });
  }

  pressButton(): void {
    this.#act({ kind: 'button', pressed: true });
  }

  releaseButton(): void {
    this.#act({ kind: 'button', pressed: false });
  }

  /** The network runs while the button is held. */
  clickButton(hold = CLICK): void {
    const releaseUs = this.#session.after(microseconds(hold));
    this.pressButton();
    this.#session.advanceTo(releaseUs);
    this.releaseButton();
  }

  /** Light is in lux, temperature in °C, humidity in percent and acceleration in g. */
  setSensor(name: SensorName, value: number): void {
    if (!Number.isFinite(value)) throw new InputError(`a sensor's value is a number, not ${String(value)}`);
    this.#act({ kind: 'sensor', name, value });
  }

  /** Metres. */
  moveTo(x: number, y: number, z = 0): void {
    if (![x, y, z].every((metres) => typeof metres === 'number' && Math.abs(metres) <= LIMITS.metres)) {
      throw new InputError(`(${x}, ${y}, ${z}) is not a position: give numbers of metres, up to ${LIMITS.metres}`);
    }
    this.#act({ kind: 'move', position: { x, y, z } });
  }

  powerOff(): void {
    this.#act({ kind: 'power', on: false });
  }

  powerOn(): void {
    this.#act({ kind: 'power', on: true });
  }

  /** Cuts its power for a millisecond, in which the network runs. */
  reboot(): void {
    this.powerOff();
    this.#session.advanceTo(this.#session.after(REBOOT_US));
    this.powerOn();
  }

  readVariable(name: string, options: NumberOptions = {}): number {
    const type = this.#typeOf(name, options, false);
    return decodeNumber(this.#read(name, options.offset ?? 0, sizeOf(type)), type);
  }

  writeVariable(name: string, value: number, options: NumberOptions = {}): void {
    this.writeBytes(name, encodeNumber(value, this.#typeOf(name, options, value < 0)), options.offset);
  }

  /** The whole variable. */
  readBytes(name: string): Uint8Array {
    const { size } = findVariable(this.#setup, name);
    if (size === 0)
      throw new InputError(`${quote(name)} has no size in the image: read it as numbers, with their type`);
    return this.#read(name, 0, size);
  }

  writeBytes(name: string, given: Iterable<number>, offset = 0): void {
    const bytes = bytesOf(given);
    const address = addressIn(this.#setup, name, offset, bytes.length);
    const { ram } = BOARDS[this.#setup.board].chip.memory;
    if (address >= ram.start && address < ram.end && this.#session.network.usage(this.id).cpuActiveCycles === 0) {
      throw new InputError(
        `mote ${this.id} has not booted, and its start-up code would undo a write to ${quote(name)}`,
      );
    }
    this.#act({ kind: 'write', variable: name, offset, bytes });
  }

  #typeOf(name: string, options: NumberOptions, isSigned: boolean): NumberType {
    checkKeys(options, ['type', 'offset']);
    if (options.type === undefined && options.offset) throw new InputError('an offset needs a type, such as uint16');
    return options.type ?? typeFilling(name, findVariable(this.#setup, name).size, isSigned);
  }

  #read(name: string, offset: number, length: number): Uint8Array {
    return this.#session.network.readMemory(this.id, addressIn(this.#setup, name, offset, length), length);
  }

  #act(action: MoteAction): void {
    this.#session.act(this.id, action);
  }
}
