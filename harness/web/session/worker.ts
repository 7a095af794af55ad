// The thread in which the simulation runs, so that the server's own never waits for a mote.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../errors.js';
import { Switchboard } from './calls.js';
import { Session, type SessionOptions } from './session.js';

export interface Question {
  readonly id: number;
  /** Absent when the thread is to end. */
  readonly name?: string;
  readonly request?: unknown;
}

/** The first, with the id 0, tells how the start went. */
export interface Answer {
  readonly id: number;
  /** JSON, or a file's bytes. */
  readonly body?: string | Uint8Array;
  /** For the user to put right. */
  readonly refusal?: string;
}

const port = parentPort!;

/** Any error but the user's ends the thread, and with it the command. */
async function reply(id: number, work: () => Promise<unknown>): Promise<void> {
  try {
    const result = await work();
    port.postMessage({
      id,
      body: result instanceof Uint8Array ? result : JSON.stringify(result ?? null),
    } satisfies Answer);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    port.postMessage({ id, refusal: error.message } satisfies Answer);
  }
}

await reply(0, async () => {
  const session = await Session.start(workerData as SessionOptions);
  const switchboard = new Switchboard(session);
  port.on('message', ({ id, name, request }: Question) => {
    void reply(id, () => (name === undefined ? session.close() : switchboard.answer(name, request)));
  });
});
