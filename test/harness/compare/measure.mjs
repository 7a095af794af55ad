// How `compare`, with its defaults, judges edits of the RPL firmware on many sets of seeds: the table in
// docs/testing.md. Usage: node test/harness/compare/measure.mjs FOLDER [SETS] [EDIT...]
import { existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { buildEdited, EDITS, motewright } from './edited-firmware.mjs';

const SEEDS_IN_SET = 5;
const [folder, sets = '20', ...asked] = process.argv.slice(2);
mkdirSync(folder, { recursive: true });

/** Each build runs once on all the seeds. A baseline that is in the folder already is used again. */
async function baselineOf(name) {
  const file = `${name}.json`;
  if (existsSync(path.join(folder, file))) return file;
  const image = await buildEdited(name, folder);
  const seeds = String(Number(sets) * SEEDS_IN_SET);
  const { failed, stderr } = await motewright(['compare', image, '--seeds', seeds, '--save', file], folder);
  if (failed) throw new Error(stderr);
  return file;
}

const old = await baselineOf('unchanged');
for (const name of asked.length > 0 ? asked : Object.keys(EDITS).slice(1)) {
  const edited = await baselineOf(name);
  const named = {};
  let failures = 0;
  for (let set = 0; set < Number(sets); set++) {
    const seeds = ['--seed', String(1 + set * SEEDS_IN_SET), '--seeds', String(SEEDS_IN_SET)];
    const { exitCode, stdout, stderr } = await motewright(
      ['compare', old, edited, ...seeds, '--format', 'json'],
      folder,
    );
    if (exitCode !== 0 && exitCode !== 1) throw new Error(stderr);
    failures += exitCode;
    for (const measure of JSON.parse(stdout).regressions) named[measure] = (named[measure] ?? 0) + 1;
  }
  console.log(`${name}: exit 1 on ${failures} of ${sets} sets; measures named: ${JSON.stringify(named)}`);
}
