import { existsSync } from 'node:fs';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import type { Engine } from '../emulator/cpu/engine.js';
import { type NativeAddon, nativeEngine } from '../emulator/cpu/native-engine.js';
import { InputError, quote, reasonOf } from './errors.js';
import { log } from './log.js';
import { packagePath } from './package-root.js';

export const ENGINE_NAMES = ['native', 'ts'] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

interface Addon extends NativeAddon {
  readonly reserveCore: () => void;
}

let loaded: { readonly addon: Addon; readonly engine: Engine } | undefined;
let hasReportedFallback = false;

/** The engine named, or else the native one if it loads and the TypeScript one if not. */
export async function selectEngine(name?: EngineName): Promise<Engine> {
  if (name !== undefined && !ENGINE_NAMES.includes(name)) {
    throw new InputError(`there is no engine ${quote(name)}: the engines are ${ENGINE_NAMES.join(' and ')}`);
  }
  if (name !== 'ts') {
    try {
      return loadNativeEngine();
    } catch (error) {
      const problem = `the native engine is not available: ${reasonOf(error).split('\n')[0]}`;
      const remedy = 'To build it, run "motewright doctor --build"';
      if (name === 'native') throw new InputError(`${problem}. ${remedy}`);
      if (!hasReportedFallback) log('warn', `using the slower TypeScript engine, because ${problem}. ${remedy}`);
      hasReportedFallback = true;
    }
  }
  return (await import('../emulator/cpu/ts-engine.js')).typeScriptEngine;
}

export const addonFile = (): string =>
  path.resolve(process.env.MOTEWRIGHT_ADDON || packagePath('native/build/Release/motewright.node'));

/** Throws the reason if it cannot. */
export function loadNativeEngine(): Engine {
  if (!loaded) {
    const addon = loadAddon();
    loaded = { addon, engine: nativeEngine(addon) };
  }
  return loaded.engine;
}

/** For a process that exists to run one network. Much of a short run is V8's compiling. */
export async function dedicateProcessTo(name?: EngineName): Promise<void> {
  if ((await selectEngine(name)).name !== 'native') return;
  // V8 compiles on four threads at once, and with few cores they would take the simulation's.
  loaded?.addon.reserveCore();
  // The peripherals call each other from many places, and compiling a copy for each gains a long run nothing.
  setFlagsFromString('--max-inlined-bytecode-size=60');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=300');
  // V8 would double its space for new objects as the hours go by, and so the memory would depend on a run's length.
  setFlagsFromString('--semi-space-growth-factor=1');
}

function loadAddon(): Addon {
  const file = addonFile();
  if (!existsSync(file)) throw new Error(`the addon ${file} is missing`);
  const module = { exports: {} };
  process.dlopen(module, file);
  if (!('reserveCore' in module.exports)) throw new Error(`${file} is not Motewright's addon`);
  return module.exports as Addon;
}
