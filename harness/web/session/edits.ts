// Changes to a scenario's plan. Each gives a new plan, so that one that is refused leaves no trace.
import path from 'node:path';
import { InputError } from '../../errors.js';
import { imageFor } from '../../firmware/catalog.js';
import { assignmentsOf, recipeOf } from '../../firmware/choice.js';
import { type Assignment, findSetting } from '../../firmware/setting-values.js';
import type { Setting } from '../../firmware/settings.js';
import type { Position } from '../../network/setup.js';
import { readFirmware } from '../../scenario/images.js';
import { LIMITS } from '../../scenario/limits.js';
import type { LoadOptions } from '../../scenario/load.js';
import type { MoteType, PlannedMote, ScenarioPlan } from '../../scenario/plan.js';
import { typesOf } from '../../scenario/provide.js';
import type { Scenario } from '../../scenario/scenario.js';

export type ListedPlan = ScenarioPlan & { placement: { layout: 'listed'; positions: readonly Position[] } };

const spelling = ({ name }: Assignment): string => name.toLowerCase().replaceAll('-', '_');
const without = (settings: readonly Assignment[] = [], beaten: readonly Assignment[]): Assignment[] =>
  settings.filter((setting) => !beaten.some((other) => spelling(other) === spelling(setting)));

function withTypes<Plan extends ScenarioPlan>(plan: Plan, change: (type: MoteType) => MoteType): Plan {
  const changed = new Map(typesOf(plan).map((type) => [type, change(type)]));
  return {
    ...plan,
    moteTypes: plan.moteTypes && [...changed.values()],
    motes: plan.motes.map((mote) => ({ ...mote, type: changed.get(mote.type)! })),
  };
}

function unusedName(wanted: string, taken: readonly string[]): string {
  let name = wanted;
  for (let count = 2; taken.includes(name); count++) name = `${wanted} (${count})`;
  return name;
}

/** The plan that gives `scenario` with no options, so that what is saved needs no flags. */
export function withOptions(plan: ScenarioPlan, options: LoadOptions, scenario: Scenario): ScenarioPlan {
  const [chosen, overrides] = [recipeOf(options), assignmentsOf(options)];
  const motes = scenario.motes.map(({ id }, index) => {
    const mote = plan.motes[Math.min(index, plan.motes.length - 1)];
    return { ...mote, id, settings: without(mote.settings, overrides) };
  });
  const { seed, events, timing } = scenario;
  const settings = [...without(plan.settings, overrides), ...overrides];
  const durationUs = options.durationUs ?? plan.durationUs;
  return withTypes({ ...plan, seed, events, timing: timing.name, durationUs, motes, settings }, (type) => ({
    ...type,
    firmware: typeof type.firmware === 'string' ? type.firmware : { ...type.firmware, ...chosen },
    settings: without(type.settings, overrides),
  }));
}

/** With each mote where it starts in `scenario`, whatever the seed. */
export function listed(plan: ScenarioPlan, scenario: Scenario): ListedPlan {
  const { placement } = plan;
  const positions = placement.layout === 'listed' ? placement.positions : scenario.motes.map((mote) => mote.position);
  return { ...plan, placement: { layout: 'listed', positions: positions.slice(0, plan.motes.length) } };
}

export function moved(plan: ListedPlan, id: number, position: Position): ListedPlan {
  const positions = plan.placement.positions.map((old, index) => (plan.motes[index].id === id ? position : old));
  return { ...plan, placement: { layout: 'listed', positions } };
}

/** The new mote has the type of `like`, or of the last one, but none of that mote's own settings. */
export function added(plan: ListedPlan, id: number, like: number | undefined, position: Position): ListedPlan {
  if (plan.motes.length >= LIMITS.motes) throw new InputError(`a network has at most ${LIMITS.motes} motes`);
  if (id > LIMITS.moteId) throw new InputError(`ids end at ${LIMITS.moteId}`);
  const { type } = plan.motes.find((mote) => mote.id === like) ?? plan.motes.at(-1)!;
  const positions = [...plan.placement.positions, position];
  return { ...plan, motes: [...plan.motes, { id, type }], placement: { layout: 'listed', positions } };
}

/** With it go the events, links and sockets that name it. */
export function removed(plan: ListedPlan, id: number): ListedPlan {
  const motes = plan.motes.filter((mote) => mote.id !== id);
  if (motes.length === 0) throw new InputError('a network needs at least one mote');
  if (plan.mobility?.length && plan.motes.slice(0, -1).some((mote) => mote.id === id)) {
    throw new InputError('the positions file counts motes by their order, so only the last can go: power this one off');
  }
  let { medium } = plan;
  if (medium.model === 'dgrm')
    medium = { ...medium, links: medium.links.filter(({ from, to }) => from !== id && to !== id) };
  if (medium.model !== 'mrm' && medium.baseRssi) {
    medium = {
      ...medium,
      baseRssi: Object.fromEntries(Object.entries(medium.baseRssi).filter(([key]) => key !== `${id}`)),
    };
  }
  return {
    ...plan,
    motes,
    medium,
    placement: {
      layout: 'listed',
      positions: plan.placement.positions.filter((_, index) => plan.motes[index].id !== id),
    },
    events: plan.events.filter(
      ({ moteId, action }) => moteId !== id && (action.kind !== 'link' || action.peerId !== id),
    ),
    serialSockets: plan.serialSockets?.filter(({ moteId }) => moteId !== id),
  };
}

/** The chosen motes keep their settings, apart from those in `overrides`. */
export function withFirmware(
  plan: ScenarioPlan,
  isChosen: (mote: PlannedMote) => boolean,
  firmware: MoteType['firmware'],
  label: string,
  overrides: readonly Assignment[],
): ScenarioPlan {
  const kept = new Set(plan.motes.filter((mote) => !isChosen(mote)).map(({ type }) => type));
  const names = [...kept].map(({ name }) => name);
  const replacements = new Map<MoteType, MoteType>();
  const motes = plan.motes.map((mote) => {
    if (!isChosen(mote)) return mote;
    if (!replacements.has(mote.type)) {
      names.push(unusedName(path.basename(label), names));
      const settings = [...without(mote.type.settings, overrides), ...overrides];
      replacements.set(mote.type, { name: names.at(-1)!, firmware, settings });
    }
    return { ...mote, type: replacements.get(mote.type)!, settings: without(mote.settings, overrides) };
  });
  const isGone = (type: MoteType): boolean => replacements.has(type) && !kept.has(type);
  const moteTypes = plan.moteTypes && [...plan.moteTypes.filter((type) => !isGone(type)), ...replacements.values()];
  return { ...plan, motes, moteTypes };
}

/** Leaves out the settings that the motes' images no longer have, and names them. */
export async function withKnownSettings(plan: ScenarioPlan): Promise<{ plan: ScenarioPlan; dropped: string[] }> {
  const declared = new Map<MoteType, readonly Setting[]>();
  for (const type of new Set(plan.motes.map((mote) => mote.type))) {
    const file = typeof type.firmware === 'string' ? type.firmware : await imageFor(type.firmware);
    declared.set(type, readFirmware(file, type.board).settings);
  }
  const dropped = new Set<string>();
  const known = (given: readonly Assignment[] = [], settings: readonly Setting[] = []): Assignment[] =>
    given.filter(({ name }) => findSetting(settings, name) ?? !dropped.add(name));
  const motes = plan.motes.map((mote) => ({ ...mote, settings: known(mote.settings, declared.get(mote.type)) }));
  const settings = known(plan.settings, [...declared.values()].flat());
  const pruned = withTypes({ ...plan, motes, settings }, (type) => ({
    ...type,
    settings: known(type.settings, declared.get(type)),
  }));
  return { plan: pruned, dropped: [...dropped] };
}

/** A .csc file may give two types one name, which a scenario cannot. */
export function withDistinctNames(plan: ScenarioPlan): ScenarioPlan {
  const names: string[] = [];
  return withTypes(plan, (type) => {
    names.push(unusedName(type.name, names));
    return { ...type, name: names.at(-1)! };
  });
}
