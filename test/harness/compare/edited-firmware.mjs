// The bundled RPL firmware, with the edits that `compare` must judge rightly.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';

const ROOT = path.join(import.meta.dirname, '../../..');
const APP = 'apps/collect.c';

export const EDITS = {
  unchanged: [],
  // The extra draw shifts every later random number, so that the two builds' runs share only their topology.
  harmless: [
    [APP, 'Mote %u started%s', 'Mote number %u is up and running%s'],
    [APP, '  net_start();', '  random_below(2);\n  net_start();'],
  ],
  'doubled-check-rate': [['net/mac/contikimac.c', 'PERIOD (RTIMER_SECOND / 8)', 'PERIOD (RTIMER_SECOND / 16)']],
  'broken-forwarder': [['net/ipv6/ipv6.c', 'header.hop_limit <= 1', 'header.hop_limit >= 1']],
};

export const motewright = (args, cwd) =>
  execa(process.execPath, [path.join(ROOT, 'dist/bin/motewright.js'), ...args], { cwd, reject: false });

/** Returns the image's path from `folder`. The linker takes an edited file in place of the stack's own. */
export async function buildEdited(name, folder) {
  const read = (file) => readFileSync(path.join(ROOT, 'firmware', file), 'utf8');
  const sources = new Map([[APP, read(APP)]]);
  for (const [file, from, to] of EDITS[name]) {
    const text = sources.get(file) ?? read(file);
    if (!text.includes(from)) throw new Error(`${file} no longer has "${from}"`);
    sources.set(file, text.replace(from, to));
  }
  mkdirSync(path.join(folder, name), { recursive: true });
  const files = [...sources].map(([file, text]) => {
    const copy = path.join(name, path.basename(file));
    writeFileSync(path.join(folder, copy), text);
    return copy;
  });
  const { failed, stderr } = await motewright(['firmware', 'build', ...files, '--out', name], folder);
  if (failed) throw new Error(stderr);
  return path.join(name, 'collect.sky');
}
