import { describe } from 'vitest';
import type { Engine } from '../../emulator/cpu/engine.js';
import { createTypeScriptEngine } from '../../emulator/cpu/ts-engine.js';
import { COOJA_TIMING, DATASHEET_TIMING, type Timing } from '../../emulator/timing.js';
import { selectEngine } from '../../harness/engine.js';
import { describeUnlessMissing } from './outside-tool.js';

/** It translates early, so that short tests run its blocks too. */
export const TS_ENGINE = createTypeScriptEngine(200);
const native = await selectEngine('native').catch(() => undefined);
export const FASTEST_ENGINE = native ?? TS_ENGINE;

export const PROFILES = { cooja: COOJA_TIMING, datasheet: DATASHEET_TIMING };

export function describeWithNativeEngine(name: string, suite: (engine: Engine) => void): void {
  describeUnlessMissing(native ? [] : ['the native addon'], name, () => suite(native!));
}

export function describeEachEngine(name: string, suite: (engine: Engine) => void): void {
  describe(`${name}, on the TypeScript engine`, () => suite(TS_ENGINE));
  describeWithNativeEngine(`${name}, on the native engine`, suite);
}

export function describeEachProfile(name: string, suite: (timing: Timing) => void): void {
  for (const [profile, timing] of Object.entries(PROFILES)) describe(`${name}, ${profile} timing`, () => suite(timing));
}
