import { InputError } from '../errors.js';
import type { FirmwareChoice } from '../firmware/choice.js';
import { usableRange } from '../network/media/create.js';
import { timingNamed, type TimingName } from '../timing.js';
import { attach, compileScripts } from './attachments.js';
import { checkAction } from './check-action.js';
import { equipMotes } from './equip.js';
import { LIMITS } from './limits.js';
import { DEFAULT_DURATION_US, type PlannedMote, type ScenarioPlan } from './plan.js';
import { checkPresent, type ImageOptions, typesOf } from './provide.js';
import type { Scenario, SerialSocket } from './scenario.js';
import { generatePositions } from './topology.js';
import { checkDuration, parseMoteCount, parseSeed } from './values.js';

/** Each beats what the file says. */
export interface ScenarioOverrides extends FirmwareChoice, ImageOptions {
  /** Fewer keeps the first motes. More, which needs a generated topology, adds motes of the last one's type. */
  readonly motes?: number;
  readonly durationUs?: number;
  readonly seed?: number | bigint;
  readonly timing?: TimingName;
  readonly serialSockets?: readonly SerialSocket[];
}

/** Small enough to type again. */
const GENERATED_SEEDS = 2 ** 31;

export async function resolvePlan(plan: ScenarioPlan, overrides: ScenarioOverrides): Promise<Scenario> {
  const { placement, medium, maxBootDelayUs, batteryMah } = plan;
  // Of all the files that a downloaded scenario may lack, its images matter most.
  checkPresent(
    plan.file,
    new Set(plan.motes.slice(0, overrides.motes).map(({ type }) => type)),
    overrides.build ?? false,
  );
  const scripts = await compileScripts(plan.scripts ?? []);
  const wantedUs = overrides.durationUs ?? plan.durationUs ?? scripts.at(0)?.timeoutUs ?? DEFAULT_DURATION_US;
  const durationUs = Math.min(checkDuration(wantedUs), ...scripts.map(({ timeoutUs }) => timeoutUs));
  const timing = timingNamed(overrides.timing ?? plan.timing);
  const givenSeed = overrides.seed ?? plan.seed;
  const seed = parseSeed(givenSeed === 'generated' ? Math.floor(Math.random() * GENERATED_SEEDS) : givenSeed);
  const planned = resize(plan, parseMoteCount(overrides.motes ?? plan.motes.length));
  const positions =
    placement.layout === 'listed'
      ? placement.positions
      : generatePositions(placement, planned.length, usableRange(medium), seed);

  // A script that adds motes needs one of each type to copy.
  const types = scripts.length > 0 ? typesOf(plan) : [];
  const templates: PlannedMote[] = scripts.some(({ addsMotes }) => addsMotes)
    ? types.map((type) => ({ id: 0, type }))
    : [];
  const firmware = await equipMotes(plan, [...planned, ...templates], overrides, seed);
  const equipped = [...planned, ...templates].map(({ id, type, clockDeviation }, index) => ({
    id,
    typeName: type.name,
    ...firmware[index],
    position: index < planned.length ? positions[index] : { x: 0, y: 0, z: 0 },
    idInFlash: type.idInFlash,
    clockDeviation,
  }));
  const motes = equipped.slice(0, planned.length);
  const moteTypes = types.map(({ name, description = name }, index) => ({
    identifier: name,
    description,
    template: equipped.at(planned.length + index),
  }));
  const byId = new Map(motes.map((mote) => [mote.id, mote]));
  const events = plan.events
    .filter(({ moteId, action }) => byId.has(moteId) && (action.kind !== 'link' || byId.has(action.peerId)))
    .sort((a, b) => a.atUs - b.atUs);
  for (const event of events) checkAction(byId, event, { file: plan.file });
  const plugins = {
    scripts,
    moteTypes,
    captureFile: plan.captureFile,
    ...attach(plan, motes, overrides.serialSockets),
  };
  return { seed, durationUs, maxBootDelayUs, batteryMah, timing, medium, motes, events, ...plugins };
}

function resize({ file, motes, placement }: ScenarioPlan, count: number): readonly PlannedMote[] {
  if (count <= motes.length) return motes.slice(0, count);
  if (placement.layout === 'listed') {
    const remedy = 'only a YAML scenario with a topology, or an image, can grow';
    throw new InputError(`it has positions for ${motes.length} motes, not for ${count}: ${remedy}`, { file });
  }
  const last = motes[motes.length - 1];
  const nextId = motes.reduce((highest, { id }) => Math.max(highest, id), 0) + 1;
  const added = Array.from({ length: count - motes.length }, (_, index) => ({ ...last, id: nextId + index }));
  if (nextId + added.length - 1 > LIMITS.moteId) {
    throw new InputError(`${count} motes would need ids above ${LIMITS.moteId}`, { file });
  }
  return [...motes, ...added];
}
