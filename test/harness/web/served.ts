// A `motewright ui` process that lasts for one test, and the calls that its page would make.
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import type { Replies } from '../../../harness/web/replies.js';
import type { CallName, Request } from '../../../harness/web/requests.js';
import { motewright } from '../../support/command.js';

/** Only a test that fails waits so long. */
export const PATIENCE = { timeout: 90_000, interval: 50 };
export const NO_FILTER = { motes: '', text: '' };

export async function serve(args: readonly string[], cwd: string) {
  const child = motewright(['ui', ...args], cwd);
  onTestFinished(async () => {
    child.kill();
    await child;
  });
  const refused = child.then(({ stderr }) => [stderr]);
  const address = String((await Promise.race([once(child.stdout, 'data'), refused]))[0]).trim();
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{24}\/$/);

  const post = (name: string, request: unknown) =>
    fetch(`${address}call/${name}`, { method: 'POST', body: JSON.stringify(request) });

  async function call<Name extends CallName>(name: Name, request = {} as Request<Name>) {
    const response = await post(name, request);
    if (!response.ok) throw new Error(await response.text());
    return (await response.json()) as Replies[Name];
  }

  async function stopped() {
    await expect.poll(async () => (await call('status')).isRunning, PATIENCE).toBe(false);
    return call('status');
  }

  return {
    child,
    address,
    post,
    call,
    stopped,
    runTo: (time: string) => call('runTo', { time }).then(stopped),
    motes: async () => (await call('network', { wantsEnergy: true })).motes,
    lines: async () => (await call('lines', { filter: NO_FILTER, from: 'end', count: 500 })).rows,
    download: async (name: string) => Buffer.from(await (await fetch(`${address}download/${name}`)).arrayBuffer()),
  };
}

export type Served = Awaited<ReturnType<typeof serve>>;
