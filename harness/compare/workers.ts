// Runs trials in processes of their own, each of which does one after another.
import { execaNode, getEachMessage, sendMessage } from 'execa';
import { InputError, reasonOf } from '../errors.js';
import { type Job, runTrial, type Trial } from './trial.js';

interface Reply {
  readonly trial?: Trial;
  /** The message of an InputError. */
  readonly refusal?: string;
}

/** The worker's side. It ends when its parent hangs up. */
export async function serveTrials(): Promise<void> {
  for await (const job of getEachMessage()) {
    const reply = await runTrial(job as Job).then(
      (trial): Reply => ({ trial }),
      (error: unknown): Reply => {
        if (error instanceof InputError) return { refusal: error.message };
        throw error;
      },
    );
    await sendMessage(reply);
  }
}

/** The results are in the order of the jobs, however many workers there are. */
export async function runTrials(jobs: readonly Job[], workers: number, onEnd: () => void): Promise<Trial[]> {
  const trials: Trial[] = [];
  const queue = jobs.entries();
  const drain = async (perform: (job: Job) => Promise<Trial>): Promise<void> => {
    for (const [index, job] of queue) {
      trials[index] = await perform(job);
      onEnd();
    }
  };
  if (Math.min(workers, jobs.length) <= 1) {
    await drain(runTrial);
    return trials;
  }
  // This very command's script, which bundling leaves no other way to find.
  const children = Array.from({ length: Math.min(workers, jobs.length) }, () =>
    execaNode(process.argv[1], ['compare-worker'], {
      stdio: ['ignore', 'ignore', 'inherit'],
      ipc: true,
      reject: false,
      buffer: false,
    }),
  );
  const performerOf =
    (child: (typeof children)[number]) =>
    async (job: Job): Promise<Trial> => {
      const exchange = Promise.all([child.getOneMessage(), child.sendMessage(job)]);
      const [reply] = await exchange.catch((error: unknown) => {
        throw new Error(`the run of ${job.image} on seed ${job.seed} broke off: ${reasonOf(error)}`);
      });
      const { trial, refusal = '' } = reply as Reply;
      if (trial) return trial;
      throw new InputError(refusal);
    };
  try {
    await Promise.all(children.map((child) => drain(performerOf(child))));
    return trials;
  } finally {
    for (const child of children) child.kill();
  }
}
