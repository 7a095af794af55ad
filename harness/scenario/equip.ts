// Gives each mote its image, built if need be, and its settings.
import path from 'node:path';
import { InputError } from '../errors.js';
import { imageFor, ownFiles } from '../firmware/catalog.js';
import { assignmentsOf, type FirmwareChoice, recipeOf } from '../firmware/choice.js';
import { checkNames, configure, seedAssignment } from '../firmware/configure.js';
import type { MoteSetup } from '../network/setup.js';
import { ImageLoader, type BoardFirmware } from './images.js';
import type { MoteType, PlannedMote, ScenarioPlan } from './plan.js';
import { checkPresent, type ImageOptions } from './provide.js';

async function loadTypes(
  file: string,
  types: Set<MoteType>,
  choice: FirmwareChoice & ImageOptions,
): Promise<Map<MoteType, BoardFirmware>> {
  const chosen = recipeOf(choice);
  if ((chosen.of ?? chosen.app) && [...types].every(({ firmware }) => typeof firmware === 'string')) {
    const reason = '--of and --app replace the "of" and "app" of mote types, and it has only ready-made images';
    throw new InputError(reason, { file });
  }
  checkPresent(file, types, choice.build ?? false);
  const loader = new ImageLoader();
  const loaded = new Map<MoteType, BoardFirmware>();
  for (const type of types) {
    const { firmware: source, origin } = type;
    if (choice.build && origin?.commands.length) {
      // Read at once and afresh: the next type's commands may clean it away, or build another in its place.
      const built = await (await import('./csc/build.js')).buildImage(type, origin);
      loaded.set(type, new ImageLoader().load(type, built));
      continue;
    }
    if (typeof source === 'string') {
      loaded.set(type, loader.load(type, source));
      continue;
    }
    const recipe = { ...source, ...chosen };
    const folders = ownFiles(recipe).map((own) => path.dirname(own));
    loaded.set(type, loader.load(type, await imageFor(recipe), folders.length > 0 ? folders : undefined));
  }
  return loaded;
}

export async function equipMotes(
  plan: ScenarioPlan,
  motes: readonly PlannedMote[],
  choice: FirmwareChoice & ImageOptions,
  seed: bigint,
): Promise<Pick<MoteSetup, 'board' | 'image' | 'patches'>[]> {
  const loaded = await loadTypes(plan.file, new Set(motes.map(({ type }) => type)), choice);
  const [shared, overrides] = [plan.settings ?? [], assignmentsOf(choice)];
  checkNames([...shared, ...overrides], [...loaded.values()]);
  const seeding = plan.keepsFirmwareSeed ? [] : [seedAssignment(seed)];
  return motes.map(({ type, settings = [] }) => {
    const firmware = loaded.get(type)!;
    const own = [...(type.settings ?? []), ...settings];
    checkNames(own, [firmware]);
    const patches = configure(firmware, [...seeding, ...shared, ...own, ...overrides]);
    return { board: firmware.board, image: firmware.image, patches };
  });
}
