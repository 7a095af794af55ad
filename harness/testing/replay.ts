// The command that runs a test's network again, with what the test did to it as timed events.
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { reasonOf } from '../errors.js';
import { shellCommand } from '../report/command-line.js';
import type { MoteAction, TimedEvent } from '../scenario/scenario.js';
import { seconds, type TestOptions } from './options.js';

export interface Replay {
  /** Absent for the bundled example. */
  readonly file?: string;
  readonly options: TestOptions;
  readonly seed: bigint;
  readonly skipsScript: boolean;
  readonly events: readonly TimedEvent[];
  readonly durationUs: number;
}

/** Up to this, the command needs nothing but itself, and so can be copied from a CI log. */
const MAX_INLINE_CHARACTERS = 3000;
/** Within the limits of a YAML file, whatever the events are. */
const MAX_FILE_CHARACTERS = 150_000;
const FOLDER = 'motewright-replays';

/** From the working folder, so that it holds in another checkout. */
function portable(file: string): string {
  const relative = path.relative('.', file) || '.';
  if (relative.startsWith('..') && file.length < relative.length) return file;
  return relative.startsWith('-') ? `./${relative}` : relative;
}

const listOf = (values: Iterable<number>): string => `[${[...values].join(', ')}]`;

function actionEntry(action: MoteAction): string {
  switch (action.kind) {
    case 'serial': {
      const text = Buffer.from(action.bytes).toString('latin1');
      return `serial: ${/^[ -~]*\n$/.test(text) ? JSON.stringify(text.slice(0, -1)) : listOf(action.bytes)}`;
    }
    case 'button':
      return `button: ${action.pressed ? 'press' : 'release'}`;
    case 'move':
      return `move: ${listOf([action.position.x, action.position.y, action.position.z])}`;
    case 'power':
      return `power: ${action.on ? 'on' : 'off'}`;
    case 'sensor':
      return `sensor: {${action.name}: ${action.value}}`;
    case 'link':
      return `${action.up ? 'restore' : 'cut'}: ${action.peerId}`;
    case 'write':
      return `write: {variable: ${JSON.stringify(action.variable)}, offset: ${action.offset}, bytes: ${listOf(action.bytes)}}`;
  }
}

/** Named by its content, so that tests that run at once cannot mix up their files. */
function saveEvents(text: string): string {
  const file = path.join(FOLDER, `${createHash('sha256').update(text).digest('hex').slice(0, 12)}.yaml`);
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(file, text);
  return file;
}

function eventFlags(events: readonly TimedEvent[]): string[] {
  const entries = events.map(
    ({ atUs, moteId, action }) => `{at: ${seconds(atUs)}s, mote: ${moteId}, ${actionEntry(action)}}`,
  );
  if (entries.join('').length <= MAX_INLINE_CHARACTERS) return entries.flatMap((entry) => ['--event', entry]);
  const texts: string[] = [];
  for (const line of entries.map((entry) => `- ${entry}\n`)) {
    const last = texts.length - 1;
    if (last >= 0 && texts[last].length + line.length <= MAX_FILE_CHARACTERS) texts[last] += line;
    else texts.push(line);
  }
  return texts.flatMap((text) => ['--events', saveEvents(text)]);
}

function optionFlags({ motes, timing, board, engine, of, app, contikiDir, firmware, settings }: TestOptions): string[] {
  const part = (name: string | undefined): string | undefined => (name && /\.c$/i.test(name) ? portable(name) : name);
  const single = {
    motes,
    timing,
    board,
    engine,
    of: part(of),
    app: part(app),
    contiki: contikiDir && portable(contikiDir),
  };
  return [
    ...Object.entries(single).flatMap(([flag, value]) => (value === undefined ? [] : [`--${flag}`, String(value)])),
    ...Object.entries(firmware ?? {}).flatMap(([type, image]) => ['--firmware', `${type}=${portable(image)}`]),
    ...Object.entries(settings ?? {}).flatMap(([name, value]) => ['--set', `${name}=${value}`]),
  ];
}

export function replayCommand({ file, options, seed, skipsScript, events, durationUs }: Replay): string {
  const run = [
    'run',
    ...(file === undefined ? [] : [portable(file)]),
    '--seed',
    String(seed),
    '--duration',
    `${seconds(Math.max(durationUs, 1))}s`,
  ];
  try {
    const switches = [...(options.strict ? ['--strict'] : []), ...(skipsScript ? ['--no-script'] : [])];
    return `npx ${shellCommand([...run, ...optionFlags(options), ...switches, ...eventFlags(events)])}`;
  } catch (error) {
    // The test's own failure matters more.
    return `(none: the test's actions cannot be written to ${FOLDER}: ${reasonOf(error)})`;
  }
}
