import { quote } from '../../errors.js';
import { parsePart, type PartKind } from '../../firmware/catalog.js';
import type { Assignment } from '../../firmware/setting-values.js';
import { usableRange } from '../../network/media/create.js';
import type { Position } from '../../network/setup.js';
import { besideFile } from '../files.js';
import { LIMITS } from '../limits.js';
import { findBadLink } from '../medium-rules.js';
import { DEFAULTS, type MoteType, type PlannedMote, type ScenarioPlan } from '../plan.js';
import { SENSOR_NAMES, type MoteAction, type TimedEvent } from '../scenario.js';
import { checkBootDelay, checkDuration, parseSeed, parseTime } from '../values.js';
import { YamlDocument } from './document.js';
import type { EventEntry, ScenarioFile } from './schema.js';
import { errorAt, validate } from './validate.js';

/** As long as Cooja's clickButton holds it. */
const CLICK_US = 1000;
const MIN_RANDOM_RANGE = 1;

const toPosition = ([x, y, z = 0]: readonly number[]): Position => ({ x, y, z });

export function readYamlPlan(file: string, bytes: Uint8Array): ScenarioPlan {
  const document = new YamlDocument(file, bytes);
  const given = validate(document);
  const timeOf = (key: 'duration' | 'maxBootDelay', check: typeof checkDuration): number | undefined => {
    const place = document.placeOf([key]);
    return given[key] === undefined ? undefined : check(parseTime(String(given[key]), place), place);
  };
  const motes = readMotes(document, given, readMoteTypes(document, given, file));
  const ids = new Set(motes.map(({ id }) => id));
  checkMoteIds(document, given, ids);
  const named = (key: 'script' | 'mobility') =>
    given[key] === undefined ? [] : [{ file: besideFile(file, given[key]), namedAt: document.placeOf([key]) }];
  return {
    file,
    seed: parseSeed(given.seed ?? DEFAULTS.seed, document.placeOf(['seed'])),
    durationUs: timeOf('duration', checkDuration),
    maxBootDelayUs: timeOf('maxBootDelay', checkBootDelay) ?? DEFAULTS.maxBootDelayUs,
    batteryMah: given.batteryMah,
    medium: given.medium,
    timing: given.timing,
    settings: readSettings(document, [], given),
    motes,
    placement: readPlacement(document, given),
    events: readEvents(document, given, ids),
    keepsFirmwareSeed: !given.seedFirmware,
    scripts: named('script'),
    mobility: named('mobility'),
    serialSockets: given.serialSockets?.map(({ mote, port }) => ({ moteId: mote, port })),
  };
}

function checkMoteIds(document: YamlDocument, { medium, serialSockets }: ScenarioFile, ids: ReadonlySet<number>): void {
  const bad = medium.model === 'dgrm' ? findBadLink(medium.links, ids) : undefined;
  if (bad) throw errorAt(document, ['medium', 'links', bad.index], bad.reason);
  for (const id of medium.model === 'mrm' ? [] : Object.keys(medium.baseRssi ?? {})) {
    if (!ids.has(Number(id))) throw errorAt(document, ['medium', 'baseRssi', id], `no mote has the id ${id}`);
  }
  for (const [index, { mote }] of (serialSockets ?? []).entries()) {
    if (!ids.has(mote)) throw errorAt(document, ['serialSockets', index, 'mote'], `no mote has the id ${mote}`);
  }
}

function readSettings(
  document: YamlDocument,
  path: readonly (string | number)[],
  { settings }: Pick<ScenarioFile, 'settings'>,
): Assignment[] {
  return Object.entries(settings ?? {}).map(([name, value]) => ({
    name,
    value,
    place: document.placeOf([...path, 'settings', name]),
  }));
}

function readMoteTypes(document: YamlDocument, { moteTypes }: ScenarioFile, file: string): Map<string, MoteType> {
  const types = new Map<string, MoteType>();
  const locate = (named: string): string => besideFile(file, named);
  for (const [name, type] of Object.entries(moteTypes)) {
    const placeOf = (key: string) => document.placeOf(['moteTypes', name, key]);
    const part = (kind: PartKind) => (type[kind] ? parsePart(kind, type[kind], placeOf(kind), locate) : undefined);
    const firmware = type.image ? locate(type.image) : { of: part('of'), app: part('app') };
    const settings = readSettings(document, ['moteTypes', name], type);
    types.set(name, {
      name,
      board: type.board,
      idInFlash: type.idInFlash,
      firmware,
      settings,
      namedAt: placeOf('image'),
    });
  }
  if (types.size === 0 || types.size > LIMITS.moteTypes) {
    throw errorAt(document, ['moteTypes'], `expected 1 to ${LIMITS.moteTypes} mote types, found ${types.size}`);
  }
  return types;
}

function readMotes(document: YamlDocument, given: ScenarioFile, types: Map<string, MoteType>): PlannedMote[] {
  const names = [...types.keys()];
  const motes = new Map<number, PlannedMote>();
  let nextId = 1;
  for (const [index, group] of given.motes.entries()) {
    const typeName = group.type ?? (names.length === 1 ? names[0] : undefined);
    const type = typeName === undefined ? undefined : types.get(typeName);
    if (!type) {
      const problem = typeName === undefined ? 'missing' : `there is no mote type ${quote(typeName)}`;
      const choices = names.slice(0, 20).map(quote).join(', ');
      throw errorAt(document, ['motes', index, 'type'], `${problem}; the types are ${choices}`);
    }
    if (motes.size + group.count > LIMITS.motes) {
      throw errorAt(document, ['motes', index], `this passes the limit of ${LIMITS.motes} motes`);
    }
    const settings = readSettings(document, ['motes', index], group);
    const firstId = group.id ?? nextId;
    nextId = firstId + group.count;
    for (let id = firstId; id < nextId; id++) {
      if (id > LIMITS.moteId) throw errorAt(document, ['motes', index], `ids end at ${LIMITS.moteId}`);
      if (motes.has(id)) throw errorAt(document, ['motes', index], `an earlier mote already has the id ${id}`);
      motes.set(id, { id, type, settings, clockDeviation: group.clockDeviation });
    }
  }
  return [...motes.values()];
}

function readPlacement(document: YamlDocument, { motes, topology, medium }: ScenarioFile): ScenarioPlan['placement'] {
  if (!topology) {
    const positions = motes.map(({ position, count }, index) => {
      if (count > 1)
        throw errorAt(document, ['motes', index, 'count'], 'a group of motes needs a topology to place it');
      if (!position) throw errorAt(document, ['motes', index], 'needs a position, as the scenario has no topology');
      return toPosition(position);
    });
    return { layout: 'listed', positions };
  }
  const placed = motes.findIndex(({ position }) => position);
  if (placed >= 0) {
    throw errorAt(document, ['motes', placed, 'position'], 'the topology places every mote: give one or the other');
  }
  if (topology.layout !== 'random') return topology;
  if (usableRange(medium) < MIN_RANDOM_RANGE) {
    const reason = `a random topology needs a range of at least ${MIN_RANDOM_RANGE} m to connect its motes`;
    throw errorAt(document, ['medium', 'transmitRange'], reason);
  }
  return { ...topology, first: topology.first === 'corner' ? 'corner' : 'centre' };
}

function readEvents(document: YamlDocument, { events }: ScenarioFile, ids: ReadonlySet<number>): TimedEvent[] {
  return (events ?? []).flatMap((entry, index): TimedEvent[] => {
    for (const key of ['mote', 'cut', 'restore'] as const) {
      const id = entry[key];
      if (id === undefined || ids.has(id)) continue;
      throw errorAt(document, ['events', index, key], `no mote has the id ${id}`);
    }
    return timedEvents(entry, parseTime(String(entry.at), document.placeOf(['events', index, 'at'])));
  });
}

export function timedEvents(entry: EventEntry, atUs: number): TimedEvent[] {
  const moteId = entry.mote;
  const timed = actionsOf(entry).map((action) => ({ atUs, moteId, action }));
  if (entry.button !== 'click') return timed;
  return [...timed, { atUs: atUs + CLICK_US, moteId, action: { kind: 'button', pressed: false } }];
}

function actionsOf({ serial, button, move, power, sensor, cut, restore, write }: EventEntry): MoteAction[] {
  if (typeof serial === 'string') {
    // A block scalar brings its own newline.
    return [{ kind: 'serial', bytes: new TextEncoder().encode(serial.endsWith('\n') ? serial : `${serial}\n`) }];
  }
  if (serial) return [{ kind: 'serial', bytes: Uint8Array.from(serial) }];
  if (button) return [{ kind: 'button', pressed: button !== 'release' }];
  if (move) return [{ kind: 'move', position: toPosition(move) }];
  if (power !== undefined) return [{ kind: 'power', on: power === true || power === 'on' }];
  if (cut !== undefined) return [{ kind: 'link', peerId: cut, up: false }];
  if (restore !== undefined) return [{ kind: 'link', peerId: restore, up: true }];
  if (write) return [{ kind: 'write', ...write, bytes: Uint8Array.from(write.bytes) }];
  return SENSOR_NAMES.flatMap((name) =>
    sensor?.[name] === undefined ? [] : { kind: 'sensor', name, value: sensor[name] },
  );
}
