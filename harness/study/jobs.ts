// Turns each arm and seed into a job that needs nothing but the study's folder.
import path from 'node:path';
import { formatPlace, InputError, quote } from '../errors.js';
import { hashOf } from '../firmware/cache.js';
import { imageFor, parsePart, type Recipe } from '../firmware/catalog.js';
import type { SettingValue } from '../firmware/setting-values.js';
import { packageVersion } from '../package-root.js';
import { besideFile, readInputFile } from '../scenario/files.js';
import { readFirmware } from '../scenario/images.js';
import type { MoteType, ScenarioPlan } from '../scenario/plan.js';
import { resolvePlan } from '../scenario/resolve.js';
import type { Scenario } from '../scenario/scenario.js';
import { readYamlPlan } from '../scenario/yaml/read.js';
import { type Arm, describeArm, type Study } from './read.js';
import type { Change } from './schema.js';
import { type Store, WriteError } from './store.js';

type Mapping = Readonly<Record<string, unknown>>;

/** All that decides an arm's results, but the seed. Images are named by their content. */
interface Inputs {
  readonly scenario: Mapping;
  readonly motes?: number;
  readonly settings: Readonly<Record<string, SettingValue>>;
}

export interface Job {
  readonly key: string;
  readonly inputs: Inputs;
  readonly seed: number;
}

export interface Run {
  readonly arm: Arm;
  readonly job: Job;
}

/** The keys of a scenario that name a file other than an image. */
const FILE_KEYS = ['script', 'mobility'];

const planOf = (file: string, scenario: Mapping): ScenarioPlan =>
  readYamlPlan(file, Buffer.from(JSON.stringify(scenario)));

export function scenarioOf(store: Store, { inputs, seed }: Omit<Job, 'key'>): Promise<Scenario> {
  const { scenario, motes, settings } = inputs;
  return resolvePlan(planOf(path.join(store.imageFolder, 'scenario'), scenario), { motes, settings, seed });
}

function applyChange(scenario: Mapping, { duration, medium, topology }: Change): Mapping {
  return {
    ...scenario,
    ...(duration !== undefined && { duration }),
    ...(medium && { medium: { ...(scenario.medium as Mapping), ...medium } }),
    ...(topology && { topology: { ...(scenario.topology as Mapping), ...topology } }),
  };
}

/** Paths in a change start at the study file. */
function firmwareOf(study: Study, type: MoteType, changes: readonly Change[]): string | Recipe {
  const locate = (named: string): string => besideFile(study.file, named);
  let firmware = type.firmware;
  for (const change of changes) {
    const image = typeof change.image === 'object' ? change.image[type.name] : change.image;
    if (image !== undefined) firmware = locate(image);
    for (const kind of ['of', 'app'] as const) {
      const part = change[kind] === undefined ? undefined : parsePart(kind, change[kind], undefined, locate);
      if (part && typeof firmware !== 'string') firmware = { ...firmware, [kind]: part };
    }
  }
  return firmware;
}

/** Builds and copies each image once, so that editing a file while the study runs changes nothing. */
class ImageCopies {
  private readonly names = new Map<string, string>();

  constructor(private readonly store: Store) {}

  copy(file: string): string {
    return this.store.addImage(readInputFile(file));
  }

  async nameOf(firmware: string | Recipe): Promise<string> {
    const key = JSON.stringify(firmware);
    let name = this.names.get(key);
    if (name === undefined) {
      const file = typeof firmware === 'string' ? firmware : await imageFor(firmware);
      readFirmware(file);
      name = this.copy(file);
      this.names.set(key, name);
    }
    return name;
  }
}

async function inputsOf(study: Study, { changes }: Arm, images: ImageCopies): Promise<Inputs> {
  const scenario = changes.reduce(applyChange, study.scenario);
  const types = [...new Set(planOf(study.scenarioFile, scenario).motes.map(({ type }) => type))];
  const firmwares = types.map((type) => firmwareOf(study, type, changes));
  for (const { of, app, image } of changes) {
    if ((of ?? app) && firmwares.every((firmware) => typeof firmware === 'string')) {
      throw new InputError('"of" and "app" replace those of mote types, and the scenario has only ready-made images');
    }
    const unknown = Object.keys(typeof image === 'object' ? image : {}).find((name) =>
      types.every((type) => type.name !== name),
    );
    if (unknown !== undefined) throw new InputError(`image: no mote has the type ${quote(unknown)}`);
  }
  const moteTypes: [string, Mapping][] = [];
  for (const [index, { name }] of types.entries()) {
    const written = (scenario.moteTypes as Record<string, Mapping>)[name];
    moteTypes.push([name, { ...written, of: undefined, app: undefined, image: await images.nameOf(firmwares[index]) }]);
  }
  const files = FILE_KEYS.flatMap((key): [string, string][] => {
    const named = scenario[key];
    return typeof named === 'string' ? [[key, images.copy(besideFile(study.scenarioFile, named))]] : [];
  });
  return {
    scenario: {
      ...scenario,
      ...Object.fromEntries(files),
      seed: undefined,
      $schema: undefined,
      moteTypes: Object.fromEntries(moteTypes),
    },
    motes: changes.findLast(({ motes }) => motes !== undefined)?.motes,
    settings: Object.fromEntries(changes.flatMap(({ settings = {} }) => Object.entries(settings))),
  };
}

/** A place in the scenario as it was put together would mean nothing to the user. */
function blameArm(error: unknown, study: Study, arm: Arm, store: Store): unknown {
  if (!(error instanceof InputError) || error instanceof WriteError) return error;
  const { place } = error;
  const isMadeUp = place && (place.file === study.scenarioFile || path.dirname(place.file) === store.imageFolder);
  const reason = isMadeUp ? error.message.slice(formatPlace(place).length + 2) : error.message;
  return new InputError(`the scenario with ${describeArm(arm) || 'no change'}: ${reason}`, { file: study.file });
}

/** Keys in order, so that rearranging a file reruns nothing. */
const sortKeys = (_key: string, value: unknown): unknown =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** In the order of results.csv. Every arm is loaded once, so that a mistake shows before anything runs. */
export async function planRuns(study: Study, store: Store): Promise<Run[]> {
  const images = new ImageCopies(store);
  const version = packageVersion();
  const runs: Run[] = [];
  for (const arm of study.arms) {
    try {
      const inputs = await inputsOf(study, arm, images);
      await scenarioOf(store, { inputs, seed: study.seeds[0] });
      const text = JSON.stringify(inputs, sortKeys);
      for (const seed of study.seeds)
        runs.push({ arm, job: { key: hashOf(version, text, String(seed)), inputs, seed } });
    } catch (error) {
      throw blameArm(error, study, arm, store);
    }
    // The lock is kept fresh by a timer.
    await new Promise(setImmediate);
  }
  return runs;
}
