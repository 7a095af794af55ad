import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

/**
 * Writes the licences of the packages from which a bundle has files.
 * @param {readonly string[]} inputs
 * @param {string} file
 */
export function writeLicences(inputs, file) {
  const packages = inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  const licences = [...new Set(packages)].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => name.startsWith('LICENSE'));
    return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(`${folder}/${licence}`, 'utf8')}`;
  });
  writeFileSync(file, licences.join('\n\n'));
}
