// A run's report.html, from its record.
import path from 'node:path';
import { InputError } from '../errors.js';
import { writeWhole } from '../observe/output-file.js';
import { REPORT } from '../observe/output-folder.js';
import { RoutingTree } from '../packets/routing-tree.js';
import { placeMotes } from '../report/placed-motes.js';
import { provenanceSection } from '../report/provenance.js';
import { formatRunPage } from '../report/run-page.js';
import type { RecordReader } from './reader.js';

/** The page is the run's own, but for its title and the command, which a record does not hold. */
export function remakeReport(record: RecordReader, folder: string): void {
  const { file, header } = record;
  const tree = new RoutingTree();
  const motes = [...header.motes];
  for (const event of record.events()) {
    if (event.kind === 'frame') tree.frame(event.timeUs, event.moteId, event.psdu, event.declaredLength);
    if (event.kind === 'action' && event.action.kind === 'power' && !event.action.on) tree.forget(event.moteId);
    if (event.kind === 'added') motes.push(event.mote);
  }
  if (!record.ending) throw new InputError('a report is of a whole run, and the record is cut short', { file });
  const { summary } = record.ending;
  const images = [...new Map(motes.map((mote) => [mote.type, mote])).values()].map(
    ({ type, imageName, imageSha256 }) => ({ role: `Image of ${type}`, name: imageName, sha256: imageSha256 }),
  );
  const page = formatRunPage({
    title: `Run recorded in ${path.basename(file)}`,
    summary,
    medium: header.medium,
    imageNames: [...new Set(images.map(({ name }) => name))],
    motes: placeMotes(summary, tree.motes()),
    provenance: provenanceSection(undefined, `seed ${summary.seed}`, images),
  });
  writeWhole(path.join(folder, REPORT), page);
}
