// Follows a run, and writes its report at the end.
import path from 'node:path';
import type { FirmwareImage } from '../../emulator/image/image.js';
import { MoteReport } from '../firmware/report/mote-report.js';
import type { Instrument } from '../instrument.js';
import type { NetworkObserver } from '../network/observer.js';
import { imageHash } from '../observe/image-hash.js';
import { writeWhole } from '../observe/output-file.js';
import type { RunSummary } from '../observe/summary.js';
import { RoutingTree } from '../packets/routing-tree.js';
import { sourceOf } from '../scenario/images.js';
import type { Scenario, ScenarioMote } from '../scenario/scenario.js';
import { formatCommand } from './command-line.js';
import type { ReportOrigin } from './options.js';
import { placeMotes } from './placed-motes.js';
import { hashedFile, type InputFile, provenanceSection } from './provenance.js';
import { formatRunPage } from './run-page.js';

/** What the build cache names a file by. */
const CACHE_KEY = /^[\da-f]{32}\.sky$/;

function nameOf(image: FirmwareImage): string {
  const name = path.basename(sourceOf(image)?.file ?? 'an image');
  return CACHE_KEY.test(name) ? 'firmware built from C' : name;
}

function inputFiles(motes: readonly ScenarioMote[], file: string | undefined): InputFile[] {
  const byType = new Map(motes.map(({ typeName, image }) => [typeName, image]));
  const images = [...byType].map(([type, image]) => ({
    role: `Image of ${type}`,
    name: nameOf(image),
    sha256: imageHash(image),
  }));
  if (file === undefined) return images;
  const scenario = hashedFile('Scenario', file);
  const isImage = images.some(({ sha256 }) => sha256 === scenario.sha256);
  return isImage ? images : [scenario, ...images];
}

export class RunReport implements Instrument {
  readonly observers: NetworkObserver[] = [];
  private readonly heardTree = new RoutingTree();
  /** Hashed at the start, since the user may edit them while the run goes on. */
  private readonly inputs: readonly InputFile[];

  constructor(
    private readonly file: string,
    private readonly scenario: Scenario,
    private readonly origin: ReportOrigin,
  ) {
    const motes = [...scenario.motes, ...(scenario.moteTypes ?? []).flatMap(({ template }) => template ?? [])];
    this.inputs = inputFiles(motes, origin.file);
    // The bundled stack tells its parent itself, so its frames need no decoding.
    const images = new Set(motes.map(({ image }) => image));
    if ([...images].every((image) => MoteReport.of(image))) return;
    this.observers.push(this.heardTree, {
      action: (_timeUs, moteId, action) => {
        if (action.kind === 'power' && !action.on) this.heardTree.forget(moteId);
      },
    });
  }

  finish(summary: RunSummary): void {
    const { file, command } = this.origin;
    const page = formatRunPage({
      title: file === undefined ? 'Run report' : `Run of ${path.basename(file)}`,
      summary,
      medium: this.scenario.medium,
      imageNames: [...new Set(this.scenario.motes.map(({ image }) => nameOf(image)))],
      motes: placeMotes(summary, this.heardTree.motes()),
      provenance: provenanceSection(command && commandFor(summary, command), `seed ${summary.seed}`, this.inputs),
    });
    writeWhole(this.file, page);
  }
}

/** A file may ask for a new seed each time, and a run that was stopped has its figures only up to there. */
function commandFor({ seed, outcome, simulatedUs }: RunSummary, words: readonly string[]): string {
  return formatCommand(words, [
    ...(words.some((word) => /^--seed(=|$)/.test(word)) ? [] : ['--seed', String(seed)]),
    ...(outcome === 'interrupted' && simulatedUs > 0 ? ['--duration', `${simulatedUs}us`] : []),
  ]);
}
