import { constants } from 'node:os';
import { reasonOf } from '../errors.js';
import { log } from '../log.js';
import { onStreamError } from '../standard-streams.js';
import { EXIT } from './exit-codes.js';

export interface Interrupt {
  readonly signal: AbortSignal;
  /** For the first cause. */
  readonly exitCode: number;
}

/**
 * Turns Ctrl-C, a scheduler's SIGTERM, a closed terminal or a closed pipe into a request to stop. A second signal does
 * no more than the first: under npm, one Ctrl-C arrives twice.
 */
export function listenForInterrupt(): Interrupt {
  const controller = new AbortController();
  const interrupt = { signal: controller.signal, exitCode: 0 };
  const stop = (exitCode: number): void => {
    interrupt.exitCode ||= exitCode;
    controller.abort();
  };
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => stop(EXIT.signalled + constants.signals[name]));
  }
  onStreamError('stdout', (error: NodeJS.ErrnoException) => {
    // A reader that has seen enough, such as `head`, is no failure.
    if (error.code === 'EPIPE') return stop(EXIT.success);
    if (!controller.signal.aborted) log('error', `standard output cannot be written: ${reasonOf(error)}`);
    process.exitCode = EXIT.badInput;
    stop(EXIT.badInput);
  });
  // With nowhere left to report to, the run still owes its files.
  onStreamError('stderr', () => undefined);
  return interrupt;
}
