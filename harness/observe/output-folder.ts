import { lstatSync, mkdirSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import type { NetworkObserver } from '../network/observer.js';
import { formatCsv } from './csv.js';
import { OutputFile, writeWhole, writing } from './output-file.js';
import { pcapCapture } from './pcap.js';
import { serialLog } from './serial-log.js';
import type { RunSummary } from './summary.js';

const SERIAL_LOG = 'serial.log';
const CAPTURE = 'radio.pcap';
const POWER_TRACKER = 'powertracker.txt';
const MOTES_CSV = 'motes.csv';
const SUMMARY = 'summary.json';
export const REPORT = 'report.html';
export const OWN_FILES = [REPORT, SERIAL_LOG, CAPTURE, POWER_TRACKER, MOTES_CSV, SUMMARY];

/** The files of one run: two that grow as it goes, and three that appear whole at its end. */
export class OutputFolder {
  readonly observers: NetworkObserver[] = [];
  private readonly streams: OutputFile[] = [];

  constructor(
    private readonly folder: string,
    pcap: boolean,
  ) {
    writing(folder, () => mkdirSync(folder, { recursive: true }));
    // What an earlier run left must not pass for this one's.
    for (const name of [SUMMARY, REPORT, MOTES_CSV, POWER_TRACKER, ...(pcap ? [] : [CAPTURE])]) {
      const file = path.join(folder, name);
      writing(file, () => lstatSync(file, { throwIfNoEntry: false }) && unlinkSync(file));
    }
    this.observers.push(serialLog(this.openStream(SERIAL_LOG)));
    if (pcap) this.observers.push(pcapCapture(this.openStream(CAPTURE)));
  }

  flush(): void {
    for (const stream of this.streams) stream.flush();
  }

  /** summary.json comes last: where it exists, the other files are complete. */
  finish(summary: RunSummary, powerTracker: string): void {
    this.flush();
    writeWhole(path.join(this.folder, POWER_TRACKER), powerTracker);
    writeWhole(path.join(this.folder, MOTES_CSV), formatCsv(summary.motes));
    writeWhole(path.join(this.folder, SUMMARY), `${JSON.stringify(summary, null, 2)}\n`);
  }

  close(): void {
    for (const stream of this.streams) stream.close();
  }

  private openStream(name: string): OutputFile {
    const stream = new OutputFile(path.join(this.folder, name));
    this.streams.push(stream);
    return stream;
  }
}
