// What both builds are run under, and the scenario that this gives for one image and one seed.
import { createHash } from 'node:crypto';
import path from 'node:path';
import { InputError, quote } from '../errors.js';
import { imageHash } from '../observe/image-hash.js';
import { packagePath } from '../package-root.js';
import { scriptText } from '../scenario/attachments.js';
import { type LoadOptions, readPlan } from '../scenario/load.js';
import type { MoteType, ScenarioPlan } from '../scenario/plan.js';
import { replaceImages, typesOf } from '../scenario/provide.js';
import { resolvePlan } from '../scenario/resolve.js';
import type { Scenario } from '../scenario/scenario.js';
import type { TimingName } from '../timing.js';

/** Plain data, since a baseline stores it and a worker is sent it. */
export interface Conditions {
  /** A file. Without one, the network is `rpl`, the bundled example's, or `grid`, as for a bare image. */
  readonly scenario?: string;
  readonly network?: 'rpl' | 'grid';
  /** The mote types that run the build. Where none is named, the only one. */
  readonly types?: readonly string[];
  readonly motes?: number;
  readonly durationUs?: number;
  readonly timing?: TimingName;
  readonly settings?: Readonly<Record<string, string>>;
  readonly firmware?: Readonly<Record<string, string>>;
  readonly contikiDir?: string;
  readonly skipScript?: boolean;
  /** Regular expressions for the lines that tell of a packet. */
  readonly sent?: string;
  readonly received?: string;
}

export interface Stage {
  readonly scenario: Scenario;
  /** The motes that run the build. */
  readonly testedIds: ReadonlySet<number>;
  /** Equal for two stages that differ in nothing but the build. */
  readonly fingerprint: string;
  /** What `loadScenario` would make the same scenario from. */
  readonly file: string | undefined;
  readonly options: LoadOptions;
}

const MAX_LISTED = 20;

function fileOf({ scenario, network }: Conditions, image: string): string {
  return scenario ?? (network === 'rpl' ? packagePath('examples/rpl.yaml') : image);
}

/** The types that a comparison of these images is about: all, if they share their firmware, or those named like one. */
export async function chooseTypes(conditions: Conditions, images: readonly string[]): Promise<readonly string[]> {
  const { scenario, contikiDir, firmware, types: named } = conditions;
  if (scenario === undefined) {
    if (named) throw new InputError('--type needs --scenario');
    return [];
  }
  const plan = await readPlan(scenario, { contikiDir, firmware });
  const types = typesOf(plan).filter((type) => plan.motes.some((mote) => mote.type === type));
  const choices = `the types are ${types
    .slice(0, MAX_LISTED)
    .map(({ name }) => quote(name))
    .join(', ')}`;
  const matching = (name: string): MoteType[] => {
    const exact = types.filter((type) => type.name === name);
    const isAlias = ({ description, firmware: source }: MoteType): boolean =>
      description === name || (typeof source === 'string' && path.basename(source) === name);
    return exact.length > 0 ? exact : types.filter(isAlias);
  };
  const stranger = named?.find((name) => matching(name).length === 0);
  if (stranger !== undefined)
    throw new InputError(`no mote has the type ${quote(stranger)}; ${choices}`, { file: '--type' });
  const sharesFirmware = new Set(types.map((type) => JSON.stringify(type.firmware))).size === 1;
  const chosen =
    !named && sharesFirmware ? types : (named ?? images.map((image) => path.basename(image))).flatMap(matching);
  if (chosen.length > 0) return [...new Set(chosen.map(({ name }) => name))];
  throw new InputError(`say with --type which of its mote types run the images: ${choices}`, { file: scenario });
}

/** The same for objects whose keys come in another order, and for bytes in any kind of array. */
function canonical(_key: string, value: unknown): unknown {
  if (value instanceof Uint8Array) return [...value];
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Of what the files mean, so that neither their place nor the way in which they were saved counts. */
function fingerprintOf(
  plan: ScenarioPlan,
  scenario: Scenario,
  testedIds: ReadonlySet<number>,
  conditions: Conditions,
): string {
  const { durationUs, maxBootDelayUs, medium, events, mobility, timing } = scenario;
  const assignments = [plan, ...typesOf(plan), ...plan.motes].map(({ settings = [] }) =>
    settings.map(({ name, value }) => [name, value]),
  );
  const motes = scenario.motes.map(({ id, position, clockDeviation = 1, idInFlash = true, image }) => ({
    id,
    position,
    clockDeviation,
    idInFlash,
    image: testedIds.has(id) ? 'tested' : imageHash(image),
  }));
  const { settings = {}, sent, received } = conditions;
  const scripts = (plan.scripts ?? []).map(scriptText);
  const world = [durationUs, maxBootDelayUs, medium, events, mobility ?? [], timing.name, motes, scripts];
  const firmware = [assignments, settings, plan.keepsFirmwareSeed ?? false, sent, received];
  return createHash('sha256')
    .update(JSON.stringify([world, firmware], canonical))
    .digest('hex')
    .slice(0, 16);
}

export async function stageFor(conditions: Conditions, image: string, seed: bigint): Promise<Stage> {
  const { motes, durationUs, timing, settings, contikiDir, skipScript } = conditions;
  const file = fileOf(conditions, image);
  const common = { motes, durationUs, timing, settings, contikiDir, skipScript, seed };
  const given = await readPlan(file, { ...common, firmware: conditions.firmware });
  const types = conditions.types?.length ? conditions.types : typesOf(given).map(({ name }) => name);
  const tested = file === image ? {} : Object.fromEntries(types.map((name) => [name, image]));
  const plan = replaceImages(given, tested);
  const scenario = await resolvePlan(plan, common);
  const testedIds = new Set(scenario.motes.filter(({ typeName }) => types.includes(typeName)).map(({ id }) => id));
  if (testedIds.size === 0)
    throw new InputError(`none of its ${scenario.motes.length} motes would run the images`, { file });
  const options = { ...common, firmware: { ...conditions.firmware, ...tested } };
  return {
    scenario,
    testedIds,
    fingerprint: fingerprintOf(plan, scenario, testedIds, conditions),
    file: conditions.network === 'rpl' ? undefined : file,
    options,
  };
}
