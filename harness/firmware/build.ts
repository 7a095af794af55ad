import { InputError } from '../errors.js';
import { readInputFile } from '../scenario/files.js';
import { bundledSource, DEFAULT_APP, DEFAULT_OBJECTIVE_FUNCTION, ownFiles, type Recipe } from './catalog.js';
import { compileBundled, compileOwn, stackSources } from './compile.js';
import { definedIn, link } from './link.js';
import { findToolchain } from './toolchain.js';

const START_UP = 'os/start.S';

const PARTS = [
  {
    kind: 'app',
    fallback: DEFAULT_APP,
    symbol: 'autostart_processes',
    definition: 'an application, with AUTOSTART_PROCESSES',
  },
  {
    kind: 'of',
    fallback: DEFAULT_OBJECTIVE_FUNCTION,
    symbol: 'objective_function',
    definition: '"const struct objective_function objective_function"',
  },
] as const;

/** Builds an image, or finds it in the cache. Returns the path of its ELF file. */
export async function buildImage(recipe: Recipe, { keepsDebugInfo }: { keepsDebugInfo: boolean }): Promise<string> {
  const files = ownFiles(recipe);
  // A wrong name is the likelier mistake, and is found without a compiler.
  files.forEach(readInputFile);
  const { compiler, linker } = await findToolchain();

  const own: string[] = [];
  for (const file of files) own.push(await compileOwn(compiler, file));
  const symbols = PARTS.map(({ symbol }) => symbol);
  const parts = bundledParts(recipe, await definedIn(linker, own, symbols));
  const stack = stackSources().filter((source) => source !== START_UP);
  const [startUp, ...library] = await compileBundled(compiler, [START_UP, ...parts, ...stack]);
  return link(linker, { objects: [startUp, ...own], library, keepsDebugInfo });
}

/** The sources of the parts that the user's files leave to the package. A default must never hide a mistake. */
function bundledParts(recipe: Recipe, defined: readonly string[]): string[] {
  const [firstFile] = recipe.files ?? [];
  if (firstFile !== undefined && defined.length === 0) {
    throw new InputError(`it defines neither ${PARTS[1].definition} nor ${PARTS[0].definition}`, { file: firstFile });
  }
  return PARTS.flatMap(({ kind, fallback, symbol, definition }) => {
    const part = recipe[kind];
    const isDefined = defined.includes(symbol);
    if (part && 'file' in part && !isDefined) throw new InputError(`it does not define ${definition}`, part);
    if (part && 'bundled' in part && isDefined) {
      throw new InputError(`${part.bundled} is asked for, but the C files already define ${definition}`);
    }
    return isDefined ? [] : bundledSource(kind, part && 'bundled' in part ? part.bundled : fallback);
  });
}
