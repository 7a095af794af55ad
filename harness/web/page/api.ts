// The page asks for what it shows, and asks again only once it has an answer, so a slow page never falls behind.
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Replies } from '../replies.js';
import type { CallName, Request } from '../requests.js';
import { isConnected, isRunning, message, revision, status } from './state.js';

const POLL_MS = { running: 60, paused: 400, lost: 2000 };

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

async function succeeded(url: string, options?: RequestInit): Promise<Response> {
  const response = await fetch(url, options);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export async function call<Name extends CallName>(name: Name, request: Request<Name>): Promise<Replies[Name]> {
  const response = await succeeded(`call/${name}`, { method: 'POST', body: JSON.stringify(request) });
  return (await response.json()) as Replies[Name];
}

export const showError = (error: unknown): undefined => void (message.value = { text: reasonOf(error), isError: true });

async function refreshStatus(): Promise<void> {
  const latest = await call('status', {}).catch(() => undefined);
  isConnected.value = latest !== undefined;
  if (latest && latest.revision > (revision.value ?? -1)) status.value = latest;
}

let wake = (): void => undefined;

export async function followStatus(): Promise<void> {
  for (;;) {
    if (!document.hidden || !status.value) await refreshStatus();
    const waitMs = !isConnected.value ? POLL_MS.lost : isRunning.value ? POLL_MS.running : POLL_MS.paused;
    await new Promise<void>((resolve) => setTimeout((wake = resolve), waitMs));
  }
}

/** For a caller that shows its own errors. */
export function change<Name extends CallName>(name: Name, request: Request<Name>): Promise<Replies[Name]> {
  message.value = undefined;
  return call(name, request).finally(() => refreshStatus().then(wake));
}

/** Resolves to undefined if it is refused. */
export const command = <Name extends CallName>(
  name: Name,
  request: Request<Name>,
): Promise<Replies[Name] | undefined> => change(name, request).catch(showError);

export async function download(name: Request<'download'>['name']): Promise<void> {
  try {
    const href = URL.createObjectURL(await (await succeeded(`download/${name}`)).blob());
    Object.assign(document.createElement('a'), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    showError(error);
  }
}

export interface Answer<Name extends CallName> {
  readonly reply?: Replies[Name];
  readonly error?: string;
}

/** Keeps one request under way at most, always the latest. */
class Asker<Name extends CallName> {
  request: Request<Name> | undefined;
  private isBusy = false;
  private isStale = false;
  private askedMs = -Infinity;

  constructor(
    private readonly name: Name,
    private readonly onAnswer: (answer: Answer<Name>) => void,
  ) {}

  readonly ask = (gapMs = 0): void => {
    if (performance.now() - this.askedMs < gapMs) return;
    this.isStale = true;
    if (!this.isBusy) void this.catchUp();
  };

  private async catchUp(): Promise<void> {
    this.isBusy = true;
    while (this.isStale && this.request) {
      [this.isStale, this.askedMs] = [false, performance.now()];
      this.onAnswer(
        await call(this.name, this.request).then(
          (reply) => ({ reply }),
          (error) => ({ error: reasonOf(error) }),
        ),
      );
    }
    this.isBusy = false;
  }
}

/** The latest answer to a request, renewed as the run goes on, but no more often than `gapMs` while it runs. */
export function useQuery<Name extends CallName>(
  name: Name,
  request: Request<Name> | undefined,
  gapMs = 0,
): Answer<Name> & { readonly askAgain: () => void } {
  const [answer, setAnswer] = useState<Answer<Name>>({});
  // What was shown stays, under an error.
  const asker = useMemo(() => new Asker(name, (next) => setAnswer(({ reply }) => ({ reply, ...next }))), [name]);
  asker.request = request;
  useEffect(() => asker.ask(), [asker, JSON.stringify(request)]);
  useEffect(() => revision.subscribe(() => asker.ask(isRunning.peek() ? gapMs : 0)), [asker, gapMs]);
  return { ...answer, askAgain: asker.ask };
}
