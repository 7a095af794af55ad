import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../errors.js';
import { BuildError } from '../../firmware/build-error.js';
import { packagePath } from '../../package-root.js';
import type { SessionOptions } from '../session/session.js';
import type { Answer, Question } from '../session/worker.js';

const BUILD_FOLDER = '.motewright-cache';
/** A script's files are flushed after each step, so little is lost with a thread that does not answer. */
const CLOSE_WAIT_MS = 2000;

/** Builds stay under the working folder, unless the user has chosen a place for them. */
function environment(): NodeJS.ProcessEnv {
  const folder = path.resolve(BUILD_FOLDER);
  return process.env.MOTEWRIGHT_CACHE ? process.env : { ...process.env, MOTEWRIGHT_CACHE: folder, TMPDIR: folder };
}

/** The server's side of the thread that simulates. */
export class SessionThread {
  /** Rejects if the thread dies. */
  readonly crash: Promise<never>;
  private readonly worker: Worker;
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private lastId = 0;

  private constructor(options: SessionOptions) {
    const script = packagePath('dist/harness/web/session/worker.js');
    this.worker = new Worker(script, { workerData: options, env: environment() });
    this.crash = new Promise((_, reject) => this.worker.on('error', reject));
    this.worker.on('message', (answer: Answer) => {
      this.waiting.get(answer.id)?.(answer);
      this.waiting.delete(answer.id);
    });
  }

  static async start(options: SessionOptions): Promise<SessionThread> {
    const thread = new SessionThread(options);
    const { refusal } = await Promise.race([thread.answerTo(0), thread.crash]);
    if (refusal === undefined) return thread;
    await thread.worker.terminate();
    const [reason, ...detail] = refusal.split('\n');
    throw detail.length > 0 ? new BuildError(reason, detail.join('\n')) : new InputError(reason);
  }

  ask(name?: string, request?: unknown): Promise<Answer> {
    const id = ++this.lastId;
    this.worker.postMessage({ id, name, request } satisfies Question);
    return this.answerTo(id);
  }

  async close(): Promise<void> {
    await Promise.race([this.ask(), this.crash.catch(() => undefined), setTimeout(CLOSE_WAIT_MS, 0, { ref: false })]);
    await this.worker.terminate();
  }

  private answerTo(id: number): Promise<Answer> {
    return new Promise((resolve) => this.waiting.set(id, resolve));
  }
}
