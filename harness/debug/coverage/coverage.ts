import type { SourceFile } from '../../../emulator/image/source/source-files.js';
import type { Firmware, Mote } from '../../../emulator/mote.js';
import { InputError } from '../../errors.js';
import { log } from '../../log.js';
import { writeWhole } from '../../observe/output-file.js';
import { sourceOf } from '../../scenario/images.js';
import type { Scenario } from '../../scenario/scenario.js';
import type { Probe } from '../probe.js';
import { sourceMapOf } from '../source-maps.js';
import { formatLcov } from './lcov.js';
import { findSource } from './source-finder.js';
import { FileCoverage, tally } from './tally.js';

const NO_LINES = 'it has no source lines, so --coverage can tell nothing of it';
const REMEDY = 'build it with -g and do not strip it; for the bundled firmware, give --of or --app a C file';

class CoverageProbe implements Probe {
  /** A mote of each, for its code. */
  private readonly firmwares = new Map<Firmware, Mote>();

  constructor(private readonly file: string) {}

  attach(mote: Mote): void {
    if (this.firmwares.has(mote.firmware)) return;
    this.firmwares.set(mote.firmware, mote);
    mote.firmware.program.startCounting();
  }

  write(): void {
    const [files, missing] = [new Map<string, FileCoverage>(), new Set<string>()];
    for (const [{ image, program }, { code }] of this.firmwares) {
      const paths = new Map<string, string | undefined>();
      const coverageOf = (source: SourceFile): FileCoverage => {
        if (!paths.has(source.path)) paths.set(source.path, findSource(image, source));
        const found = paths.get(source.path);
        if (found === undefined) missing.add(source.path);
        const coverage = files.get(found ?? source.path) ?? new FileCoverage();
        files.set(found ?? source.path, coverage);
        return coverage;
      };
      tally(sourceMapOf(image), code, program.counts, coverageOf);
    }
    const all = [...files].filter(([, { lines }]) => lines.size > 0).sort(([a], [b]) => (a < b ? -1 : 1));
    // genhtml stops at a file that it cannot read.
    const present = all.filter(([file]) => !missing.has(file));
    const written = present.length > 0 ? present : all;
    writeWhole(this.file, formatLcov(written));

    const lines = written.flatMap(([, coverage]) => [...coverage.lines.values()]);
    const linesRun = lines.filter(({ runs }) => runs > 0).length;
    log('info', `${linesRun} of ${lines.length} lines ran: see ${this.file}`, { linesRun, lines: lines.length });
    const example = all.find(([file]) => missing.has(file))?.[0];
    if (example === undefined) return;
    const fate = present.length > 0 ? 'so they are left out' : 'and genhtml needs them';
    log('info', `source files were not found, ${fate}: ${all.length - present.length} in all, such as ${example}`);
  }
}

/** Refuses a run in which no image has source lines. */
export function coverageProbe(scenario: Scenario, file: string): () => Probe {
  const images = [...new Set(scenario.motes.map(({ image }) => image))];
  const bare = images.filter((image) => sourceMapOf(image).lines.length === 0);
  const names = bare.map((image) => sourceOf(image)?.file ?? 'an image');
  if (bare.length > 0 && bare.length === images.length) {
    throw new InputError(`${NO_LINES}: ${REMEDY}`, { file: names[0] });
  }
  for (const name of names) log('warn', `${name}: ${NO_LINES}`);
  return () => new CoverageProbe(file);
}
