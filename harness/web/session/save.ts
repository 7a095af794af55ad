import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { dump, load } from 'js-yaml';
import { Destination } from '../../convert/destination.js';
import { toCsc } from '../../convert/to-csc.js';
import { toYaml } from '../../convert/to-yaml.js';
import { InputError } from '../../errors.js';
import { DEFAULT_OBJECTIVE_FUNCTION, type Part } from '../../firmware/catalog.js';
import type { Assignment } from '../../firmware/setting-values.js';
import { writing } from '../../observe/output-file.js';
import type { MoteType, ScenarioPlan } from '../../scenario/plan.js';
import { typesOf } from '../../scenario/provide.js';
import type { MoteAction } from '../../scenario/scenario.js';
import { readYamlPlan } from '../../scenario/yaml/read.js';
import type { Replies } from '../replies.js';
import { withDistinctNames } from './edits.js';
import { insideFolder, nameInFolder } from './working-folder.js';

const UNITS = [
  ['h', 3600e6],
  ['m', 60e6],
  ['s', 1e6],
  ['ms', 1e3],
  ['us', 1],
] as const;

function timeText(us: number): string {
  const [unit, size] = UNITS.find(([, size]) => us % size === 0)!;
  return `${us / size}${unit}`;
}

const settingsOf = (settings: readonly Assignment[] = []): object | undefined =>
  settings.length > 0 ? Object.fromEntries(settings.map(({ name, value }) => [name, value])) : undefined;

function entryFor(action: MoteAction): object {
  switch (action.kind) {
    case 'serial': {
      const line = /^([ -~]*)\n$/.exec(Buffer.from(action.bytes).toString('latin1'))?.[1];
      return { serial: line ?? [...action.bytes] };
    }
    case 'button':
      return { button: action.pressed ? 'press' : 'release' };
    case 'move':
      return { move: [action.position.x, action.position.y, action.position.z] };
    case 'power':
      return { power: action.on ? 'on' : 'off' };
    case 'link':
      return { [action.up ? 'restore' : 'cut']: action.peerId };
    case 'write':
      return { write: { variable: action.variable, offset: action.offset, bytes: [...action.bytes] } };
    case 'sensor':
      return { sensor: { [action.name]: action.value } };
  }
}

/** `toYaml` writes what a .csc file can hold. This adds what only a scenario can. */
function scenarioText(plan: ScenarioPlan, destination: Destination): string {
  const base = load(toYaml(plan, destination)) as { moteTypes: Record<string, object>; motes: object[] };
  const partOf = (part?: Part): string | undefined =>
    part && ('file' in part ? destination.pathTo(part.file) : part.bundled);
  const recipeOf = ({ firmware }: MoteType): object =>
    typeof firmware === 'string'
      ? {}
      : {
          of: partOf(firmware.of) ?? (firmware.app ? undefined : DEFAULT_OBJECTIVE_FUNCTION),
          app: partOf(firmware.app),
        };
  const scenario = {
    version: 1,
    duration: plan.durationUs && timeText(plan.durationUs),
    timing: plan.timing,
    batteryMah: plan.batteryMah,
    settings: settingsOf(plan.settings),
    ...base,
    maxBootDelay: timeText(plan.maxBootDelayUs),
    seedFirmware: plan.keepsFirmwareSeed ? false : undefined,
    moteTypes: Object.fromEntries(
      typesOf(plan).map((type) => [
        type.name,
        { ...base.moteTypes[type.name], ...recipeOf(type), settings: settingsOf(type.settings) },
      ]),
    ),
    motes: base.motes.map((mote, index) => ({ ...mote, settings: settingsOf(plan.motes[index].settings) })),
    events: plan.events.length
      ? plan.events.map(({ atUs, moteId, action }) => ({ at: timeText(atUs), mote: moteId, ...entryFor(action) }))
      : undefined,
  };
  return dump(JSON.parse(JSON.stringify(scenario)), { flowLevel: 2, lineWidth: -1 });
}

/** Writes no file unless it can write all, and replaces none unless told to. */
export async function savePlan(plan: ScenarioPlan, name: string, replace: boolean): Promise<Replies['save']> {
  const target = insideFolder(name);
  const destination = new Destination(target);
  if (/\.csc$/i.test(name)) {
    destination.files.set(target, await toCsc(plan, destination));
  } else if (/\.ya?ml$/i.test(name)) {
    const text = scenarioText(withDistinctNames(plan), destination);
    // Thousands of listed motes pass the limits on a scenario file, and then it could never be opened.
    readYamlPlan(name, Buffer.from(text));
    destination.files.set(target, text);
  } else {
    throw new InputError('the name must end in .yaml or .csc', { file: name });
  }

  const files = [...destination.files].map(([file, content]) => ({
    file: insideFolder(file),
    bytes: Buffer.from(content),
  }));
  const inTheWay = files.filter(({ file, bytes }) =>
    writing(file, () => existsSync(file) && !readFileSync(file).equals(bytes)),
  );
  if (inTheWay.length > 0 && !replace) return { written: [], inTheWay: inTheWay.map(({ file }) => nameInFolder(file)) };
  writing(name, () => mkdirSync(path.dirname(target), { recursive: true }));
  for (const { file, bytes } of files) writing(nameInFolder(file), () => writeFileSync(file, bytes));
  return { written: files.map(({ file }) => nameInFolder(file)), inTheWay: [] };
}
