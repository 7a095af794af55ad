import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Engine } from '../emulator/cpu/engine.js';
import { type NativeAddon, nativeEngine } from '../emulator/cpu/native-engine.js';
import { InputError, quote, reasonOf } from './errors.js';
import { log } from './log.js';
import { packagePath } from './package-root.js';

export const ENGINE_NAMES = ['native', 'ts'] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

let loaded: Engine | undefined;
let ownsProcess = false;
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
  // On a machine with much memory, V8 lets the heap grow to four times what is alive, and a large network is all alive.
  if (ownsProcess) (await import('node:v8')).setFlagsFromString('--heap-growing-percent=25');
  return (await import('../emulator/cpu/ts-engine.js')).typeScriptEngine;
}

export const addonFile = (): string =>
  path.resolve(process.env.MOTEWRIGHT_ADDON || packagePath('native/build/Release/motewright.node'));

/** Throws the reason if it cannot. */
export function loadNativeEngine(): Engine {
  return (loaded ??= nativeEngine(loadAddon()));
}

/** For the command. A library may not set V8's flags. */
export function ownProcess(): void {
  ownsProcess = true;
}

function loadAddon(): NativeAddon {
  const file = addonFile();
  if (!existsSync(file)) throw new Error(`the addon ${file} is missing`);
  const module = { exports: {} };
  process.dlopen(module, file);
  if (!('instantiate' in module.exports)) throw new Error(`${file} is not Motewright's addon`);
  return module.exports as NativeAddon;
}
