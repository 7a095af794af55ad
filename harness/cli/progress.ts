import type * as CliProgress from 'cli-progress';
import { standardStream } from '../standard-streams.js';
import { wallTimeMs } from '../wall-time.js';

/** A run that ends sooner shows no bar, and does not pay for loading one. */
const DELAY_MS = 1000;

/** Simulated time against the duration, on standard error if that is a terminal. */
export class Progress {
  private readonly startMs = wallTimeMs();
  // A MultiBar moves the cursor only relatively, so other lines can scroll past it.
  private bars: CliProgress.MultiBar | undefined;
  private bar: CliProgress.SingleBar | undefined;

  constructor(private readonly durationUs: number) {}

  update(nowUs: number): void {
    const elapsedMs = wallTimeMs() - this.startMs;
    if (elapsedMs < DELAY_MS || nowUs === 0 || !standardStream('stderr').isTTY) return;
    const payload = {
      now: Math.floor(nowUs / 1e6),
      end: Math.ceil(this.durationUs / 1e6),
      left: Math.ceil((elapsedMs * (this.durationUs / nowUs - 1)) / 1000),
    };
    this.bars ??= createBars();
    this.bar ??= this.bars.create(this.durationUs, nowUs, payload);
    this.bar.update(nowUs, payload);
  }

  close(): void {
    this.bars?.stop();
  }
}

function createBars(): CliProgress.MultiBar {
  const { createRequire } = process.getBuiltinModule('node:module');
  const { MultiBar } = createRequire(import.meta.url)('cli-progress') as typeof CliProgress;
  return new MultiBar({
    format: '[{bar}] {percentage}%  {now} of {end} s simulated, about {left} s to go',
    barsize: 20,
    clearOnComplete: true,
    forceRedraw: true,
    linewrap: true,
  });
}
