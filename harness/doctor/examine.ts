import { printable } from '../log.js';
import { packagePath, packageVersion } from '../package-root.js';
import { checkEngines } from './engines.js';
import { formatSections, isOk } from './finding.js';
import { checkBuildTools, checkFirmwareTools, checkSlurm } from './tools.js';

/** What this installation can do, as text, and whether its results can be trusted. */
export async function examine(): Promise<{ text: string; isSound: boolean }> {
  const [buildTools, firmwareTools] = await Promise.all([checkBuildTools(), checkFirmwareTools()]);
  const engines = await checkEngines();
  const isNativeMissing = engines.some(({ state }) => state === 'missing');
  const isSound = engines.every(({ state }) => state !== 'wrong');
  const lines = [
    `Motewright ${packageVersion()} in ${packagePath('')}`,
    `Node ${process.versions.node} on ${process.platform} ${process.arch}`,
    ...formatSections([
      { title: 'Engines', findings: engines },
      ...(engines.every(isOk) ? [] : [{ title: 'For building the native engine', findings: buildTools }]),
      { title: 'For building your own firmware', findings: firmwareTools },
      { title: 'For study --slurm', findings: [checkSlurm()] },
    ]),
    '',
    `Runs use the ${isNativeMissing ? 'slower TypeScript' : 'native'} engine${isSound ? '' : ', and cannot be trusted'}.`,
  ];
  return { text: lines.map((line) => `${printable(line)}\n`).join(''), isSound };
}
