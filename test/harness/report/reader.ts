import { parseHTML } from 'linkedom';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgsStringToArgv } from 'string-argv';

export function readReport(...folder: string[]) {
  const source = readFileSync(path.join(...folder, 'report.html'), 'utf8');
  const { document } = parseHTML(source);
  const texts = (selector: string, within = document) =>
    [...within.querySelectorAll(selector)].map((element) => element.textContent);
  return {
    source,
    texts,
    /** The last table of a section, as a record for each row. */
    rows(section: string) {
      const table = [...document.querySelectorAll(`#${section} table`)].at(-1);
      const header = texts('th', table);
      const cellsOf = (row) => texts('td', row).map((text, column) => [header[column], text]);
      return [...table.querySelectorAll('tbody tr')].map((row) => Object.fromEntries(cellsOf(row)));
    },
    figure: (caption: string) =>
      [...document.querySelectorAll('figure')].find((figure) => texts('figcaption', figure)[0] === caption),
    /** Of the command that reproduces it. */
    args: () => parseArgsStringToArgv(texts('pre')[0]).slice(1),
  };
}
