import { describeBacktrace, describeDiagnosis } from '../debug/diagnosis.js';
import type { Diagnosis, NetworkObserver, RunSummary } from '../index.js';
import { clearStatusLine, log, printable } from '../log.js';
import { serialLog } from '../observe/serial-log.js';
import { WarningTally } from '../observe/warnings.js';
import { printAtEnd, standardStream } from '../standard-streams.js';
import { formatDutyCycleTable } from './duty-cycle-table.js';
import { formatNetworkFigures } from './network-figures.js';
import { Progress } from './progress.js';

const seconds = (timeUs: number): string => `${timeUs / 1e6} s`;

function showWarning(warning: Diagnosis): void {
  const lines = describeBacktrace(warning);
  log('warn', describeDiagnosis(warning), { ...warning, ...(lines.length > 0 && { detail: lines.join('\n') }) });
}

function showFault(fault: Diagnosis, replay: string | undefined): void {
  const lines = [...describeBacktrace(fault), ...(replay === undefined ? [] : [`To replay it: ${replay}`])];
  log('error', `firmware fault: ${describeDiagnosis(fault)}`, {
    ...fault,
    replay,
    ...(lines.length > 0 && { detail: lines.join('\n') }),
  });
}

/** What a run shows: serial lines and the closing table on standard output, the rest on standard error. */
export class RunDisplay {
  readonly observers: NetworkObserver[] = [new WarningTally(showWarning)];
  private readonly progress: Progress;
  private pendingLines = '';
  private tables = '';

  constructor(durationUs: number, showsSerial: boolean) {
    this.progress = new Progress(durationUs);
    if (showsSerial) this.observers.push(serialLog({ writeText: (line) => (this.pendingLines += line) }));
  }

  update(nowUs: number): void {
    if (this.pendingLines !== '') {
      if (standardStream('stdout').isTTY) clearStatusLine();
      standardStream('stdout').write(this.pendingLines);
      this.pendingLines = '';
    }
    this.progress.update(nowUs);
  }

  /** From a script, whose text must not drive the terminal. */
  addText(text: string): void {
    this.pendingLines += text.split('\n').map(printable).join('\n');
  }

  close(): void {
    this.update(0);
    this.progress.close();
  }

  /** For the end of the run, before the duty cycles. */
  addTable(table: string): void {
    this.tables += table;
  }

  showResult(summary: RunSummary, replay?: string): void {
    const { motes, simulatedUs, seed, engine } = summary;
    const count = motes.length === 1 ? '1 mote' : `${motes.length} motes`;
    const heading = `Radio duty cycle of ${count} over ${seconds(simulatedUs)} (seed ${seed}, ${engine} engine)`;
    printAtEnd(`${this.tables}${formatNetworkFigures(summary)}\n${heading}\n${formatDutyCycleTable(motes)}`);
    this.showEnding(summary, replay);
  }

  showEnding({ simulatedUs, durationUs, outcome, fault, warningsOmitted, script }: RunSummary, replay?: string): void {
    if (script?.error) log('error', script.error);
    if (script?.verdict) log('info', `TEST ${script.verdict.toUpperCase()} at ${seconds(script.timeUs)}`, script);
    if (warningsOmitted > 0) log('warn', `${warningsOmitted} more warnings are not shown`);
    if (outcome === 'interrupted') log('info', `stopped at ${seconds(simulatedUs)} of ${seconds(durationUs)}`);
    if (fault) showFault(fault, replay);
  }
}
