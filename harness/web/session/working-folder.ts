// The files that the page may name: those under the process's working folder, and none that is hidden.
import { type Dirent, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { InputError, reasonOf } from '../../errors.js';
import { bundledNames, DEFAULT_APP, parsePart } from '../../firmware/catalog.js';
import { confinedPath } from '../../observe/confined-paths.js';
import { packagePath } from '../../package-root.js';
import type { MoteType, ScenarioPlan } from '../../scenario/plan.js';
import { typesOf } from '../../scenario/provide.js';
import type { Replies } from '../replies.js';
import type { FirmwareOption } from '../requests.js';

const IMAGE = /\.(sky|z1|elf|exe|i?hex)$/i;
const SCENARIO = /\.(ya?ml|csc|csc\.gz|mwr)$/i;
const MAX_ENTRIES_READ = 20_000;
const MAX_LISTED = 300;
const MAX_SOURCE_BYTES = 1 << 18;

function confined(file: string, folders: readonly string[]): string {
  let real: string | undefined;
  try {
    real = confinedPath(file, folders);
  } catch (error) {
    throw new InputError(reasonOf(error), { file });
  }
  if (real === undefined) throw new InputError('it is hidden, or outside the working folder', { file });
  // Opening a pipe or a device might never end.
  if (statSync(real, { throwIfNoEntry: false })?.isFile() === false) throw new InputError('it is not a file', { file });
  return real;
}

/** The file's real path. It need not exist. */
export const insideFolder = (file: string): string => confined(file, ['.']);

export const nameInFolder = (file: string): string => path.relative('.', file).replaceAll(path.sep, '/');

/** From the working folder, or the bare name of a file that is elsewhere. */
export function shortName(file: string): string {
  const name = nameInFolder(file);
  return path.isAbsolute(name) || /(^|\/)(\.|node_modules\/)/.test(name) ? path.basename(file) : name;
}

/** For a plan that the page has opened, before anything that it names is read. */
export function checkNamedFiles(plan: ScenarioPlan): void {
  const ofTypes = typesOf(plan).flatMap(({ firmware }) =>
    typeof firmware === 'string'
      ? firmware
      : [firmware.of, firmware.app].flatMap((part) => (part && 'file' in part ? part.file : [])),
  );
  const attached = [...(plan.scripts ?? []), ...(plan.mobility ?? [])].flatMap((each) =>
    'file' in each ? each.file : [],
  );
  try {
    for (const file of [...ofTypes, ...attached]) confined(file, ['.', packagePath('firmware/images')]);
  } catch (error) {
    const remedy = 'To allow that, name the scenario on the command line';
    throw new InputError(`it needs ${reasonOf(error)}. ${remedy}`, { file: plan.file });
  }
}

export function firmwareOf({ kind, name }: FirmwareOption): MoteType['firmware'] {
  if (kind === 'image') return insideFolder(name);
  if (kind === 'application') return { app: parsePart('app', name, undefined, insideFolder) };
  return { of: parsePart('of', name, undefined, insideFolder) };
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => a.name.localeCompare(b.name, 'en'));
  } catch {
    return [];
  }
}

/** The nearest first, since a working folder may be as large as a home folder. */
function listFiles(): string[] {
  const [folders, files] = [['.'], [] as string[]];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      if (entry.isDirectory()) folders.push(path.posix.join(folder, entry.name));
      else if (entry.isFile()) files.push(path.posix.join(folder, entry.name));
    }
    if (files.length + folders.length > MAX_ENTRIES_READ) break;
  }
  return files;
}

function isObjectiveFunction(file: string): boolean {
  try {
    return statSync(file).size < MAX_SOURCE_BYTES && /\sobjective_function\s*=/.test(readFileSync(file, 'latin1'));
  } catch {
    return false;
  }
}

export function listChoices(): Replies['choices'] {
  const files = listFiles();
  const named = (pattern: RegExp): string[] => files.filter((file) => pattern.test(file)).slice(0, MAX_LISTED);
  const options = (kind: FirmwareOption['kind'], names: readonly string[]) => names.map((name) => ({ kind, name }));
  return {
    folder: path.basename(process.cwd()),
    files: [...named(SCENARIO), ...named(IMAGE)],
    firmware: [
      ...options('algorithm', bundledNames('of')),
      ...options('own algorithm', named(/\.c$/i).filter(isObjectiveFunction)),
      ...options(
        'application',
        bundledNames('app').filter((name) => name !== DEFAULT_APP),
      ),
      ...options('image', named(IMAGE)),
    ],
  };
}
