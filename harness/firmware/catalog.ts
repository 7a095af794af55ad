// The objective functions and applications that ship with the package, and their prebuilt images.
import { readdirSync } from 'node:fs';
import { InputError, type Place, quote } from '../errors.js';
import { packagePath } from '../package-root.js';

export const DEFAULT_OBJECTIVE_FUNCTION = 'mrhof';
export const DEFAULT_APP = 'collect';

const FOLDERS = { of: 'of', app: 'apps' } as const;
const TITLES = { of: 'objective function', app: 'application' } as const;
export type PartKind = keyof typeof FOLDERS;

/** One of the package's, by name, or a user's file. */
export type Part = { readonly bundled: string } | { readonly file: string };

/** What an image is built from. The default stands in for a part that is left out. */
export interface Recipe {
  readonly of?: Part;
  readonly app?: Part;
  /** More C files, which may supply either part. */
  readonly files?: readonly string[];
}

/** The user's C files in a recipe. */
export function ownFiles({ app, of, files = [] }: Recipe): string[] {
  return [...new Set([...[app, of].flatMap((part) => (part && 'file' in part ? part.file : [])), ...files])];
}

export function bundledNames(kind: PartKind): string[] {
  const files = readdirSync(packagePath(`firmware/${FOLDERS[kind]}`));
  return files.flatMap((file) => (file.endsWith('.c') ? file.slice(0, -2) : [])).sort();
}

/** From the firmware folder. */
export const bundledSource = (kind: PartKind, name: string): string => `${FOLDERS[kind]}/${name}.c`;

export const prebuiltImage = (name: string): string => packagePath(`firmware/images/${name}.sky`);

/** Text that ends in .c is a file, which `locate` turns into a path. */
export function parsePart(kind: PartKind, text: string, place?: Place, locate = (file: string) => file): Part {
  if (/\.c$/i.test(text)) return { file: locate(text) };
  const names = bundledNames(kind);
  const bundled = text.trim().toLowerCase();
  if (names.includes(bundled)) return { bundled };
  throw new InputError(
    `there is no ${TITLES[kind]} ${quote(text)}: give a .c file, or one of ${names.join(', ')}`,
    place,
  );
}

/** Each objective function with the collection application, and each other application. */
export function prebuiltRecipes(): Map<string, Recipe> {
  const apps = bundledNames('app').filter((name) => name !== DEFAULT_APP);
  return new Map<string, Recipe>([
    ...bundledNames('of').map((name): [string, Recipe] => [name, { of: { bundled: name } }]),
    ...apps.map((name): [string, Recipe] => [name, { app: { bundled: name } }]),
  ]);
}

/** The ELF file for a recipe. It is built only if no prebuilt image will do. */
export async function imageFor(recipe: Recipe): Promise<string> {
  const { of = { bundled: DEFAULT_OBJECTIVE_FUNCTION }, app = { bundled: DEFAULT_APP }, files = [] } = recipe;
  if ('bundled' in of && 'bundled' in app && files.length === 0) {
    if (app.bundled === DEFAULT_APP) return prebuiltImage(of.bundled);
    if (!recipe.of) return prebuiltImage(app.bundled);
  }
  // Running programs takes a library that is slow to load.
  return (await import('./build.js')).buildImage(recipe, { keepsDebugInfo: true });
}
