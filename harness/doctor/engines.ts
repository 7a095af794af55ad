// Tries the engines, and builds the native one.
import { accessSync, constants } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { execa } from 'execa';
import { addonFile, loadNativeEngine } from '../engine.js';
import { InputError, reasonOf } from '../errors.js';
import { loadScenario, runScenario } from '../index.js';
import { packagePath } from '../package-root.js';
import { type Finding, isOk } from './finding.js';
import { checkBuildTools } from './tools.js';

/** Long enough for the motes to join and for their code to be translated. */
const TRIAL = { motes: 4, durationUs: 30e6 };
const UNSET_ADDON = 'unset MOTEWRIGHT_ADDON, or let it name a built addon';

function whyNativeIsMissing(): string | undefined {
  try {
    loadNativeEngine();
    return undefined;
  } catch (error) {
    return reasonOf(error).split('\n')[0];
  }
}

/** Each engine that is there runs the bundled example, and the two must agree in every figure. */
export async function checkEngines(): Promise<Finding[]> {
  const scenario = await loadScenario(undefined, TRIAL);
  const expected = await runScenario(scenario, { engine: 'ts' });
  const frames = expected.motes.reduce((count, { framesSent }) => count + framesSent, 0);
  const trial = `ran ${TRIAL.motes} motes for ${expected.simulatedUs / 1e6} s, which sent ${frames} frames`;
  const typeScript: Finding = { subject: 'TypeScript', state: expected.fault ? 'wrong' : 'ok', detail: trial };

  const problem = whyNativeIsMissing();
  if (problem !== undefined) {
    const remedy = process.env.MOTEWRIGHT_ADDON ? UNSET_ADDON : 'motewright doctor --build';
    return [typeScript, { subject: 'native', state: 'missing', detail: problem, remedy }];
  }
  const actual = await runScenario(scenario, { engine: 'native' });
  if (isDeepStrictEqual({ ...actual, engine: expected.engine }, expected)) {
    return [typeScript, { subject: 'native', state: 'ok', detail: 'gave the same figures' }];
  }
  const remedy = `delete ${addonFile()} and run "motewright doctor --build". If they still differ, use --engine ts`;
  return [typeScript, { subject: 'native', state: 'wrong', detail: 'gave different figures', remedy }];
}

/** Does nothing if it already loads. The compiler's messages go to standard error. */
export async function buildNativeEngine(): Promise<void> {
  const problem = whyNativeIsMissing();
  if (problem === undefined) return;
  if (process.env.MOTEWRIGHT_ADDON) throw new InputError(`${problem}: ${UNSET_ADDON}`);
  const missing = (await checkBuildTools()).filter((tool) => !isOk(tool));
  if (missing.length > 0) {
    const lacks = missing.map(({ detail }) => detail).join(', and ');
    throw new InputError(`cannot build the native engine: there is ${lacks}. First: ${missing[0].remedy}`);
  }
  const folder = packagePath('native');
  try {
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(`${reasonOf(error)}: build as the user who installed Motewright`, { file: folder });
  }
  const script = packagePath('scripts/addon.mjs');
  const { failed } = await execa(process.execPath, [script, '--force'], { stderr: 'inherit', reject: false });
  if (failed) throw new InputError('the build failed; runs go on using the TypeScript engine');
}
