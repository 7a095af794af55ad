import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { InputError, reasonOf } from '../../errors.js';
import { packagePath } from '../../package-root.js';
import type { SessionOptions } from '../session/session.js';
import { refusalOf } from './guard.js';
import { SessionThread } from './session-thread.js';

const HOST = '127.0.0.1';
const MAX_REQUEST_BYTES = 1 << 16;
const PAGE_FILES = [
  ['', 'index.html', 'text/html; charset=utf-8'],
  ['page.js', 'page.js', 'text/javascript; charset=utf-8'],
  ['page.css', 'page.css', 'text/css; charset=utf-8'],
  ['icon.svg', 'icon.svg', 'image/svg+xml'],
] as const;

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

interface Outcome {
  readonly status: number;
  readonly body: string | Uint8Array;
  readonly headers?: Readonly<Record<string, string>>;
}

function readPage(): Map<string, Outcome> {
  try {
    return new Map(
      PAGE_FILES.map(([route, file, type]) => [
        route,
        { status: 200, body: readFileSync(packagePath(`dist/page/${file}`)), headers: { 'Content-Type': type } },
      ]),
    );
  } catch (error) {
    throw new InputError(`the page is not built (${reasonOf(error)}): run "npm run build" in ${packagePath('')}`);
  }
}

/** Serves the page under a path that no other site can guess. A cookie would go to every port of the host. */
export class PageServer {
  private readonly token = randomBytes(18).toString('base64url');
  private readonly http = createServer((request, response) => void this.serve(request, response));

  private constructor(
    private readonly page: ReadonlyMap<string, Outcome>,
    private readonly thread: SessionThread,
  ) {}

  /** Port 0 is any free one. */
  static async start(options: SessionOptions, port: number): Promise<PageServer> {
    const server = new PageServer(readPage(), await SessionThread.start(options));
    try {
      await once(server.http.listen(port, HOST), 'listening');
    } catch (error) {
      await server.thread.close();
      throw new InputError(`cannot listen on port ${port}: ${reasonOf(error)}`);
    }
    return server;
  }

  get address(): string {
    return `http://${HOST}:${(this.http.address() as AddressInfo).port}/${this.token}/`;
  }

  /** Rejects on an internal error. */
  get crash(): Promise<never> {
    return this.thread.crash;
  }

  async close(): Promise<void> {
    this.http.close();
    this.http.closeAllConnections();
    await this.thread.close();
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { status, body, headers } = await this.route(request);
    response.writeHead(status, { ...HEADERS, 'Content-Type': 'text/plain; charset=utf-8', ...headers }).end(body);
  }

  private async route(request: IncomingMessage): Promise<Outcome> {
    const [, token = '', route, name] = (request.url ?? '').split('?')[0].split('/');
    const refusal = refusalOf(request.headers, token, this.token);
    if (refusal) return { status: 403, body: refusal };
    if (request.method === 'POST' && route === 'call' && name) return this.call(name, request);
    if (request.method !== 'GET') return { status: 405, body: 'That method is not allowed here.' };
    if (route === undefined) return { status: 302, body: '', headers: { Location: `/${token}/` } };
    if (route === 'download') return this.ask('download', { name });
    return (name === undefined && this.page.get(route)) || { status: 404, body: 'There is no such page.' };
  }

  private async call(name: string, request: IncomingMessage): Promise<Outcome> {
    if (!(Number(request.headers['content-length']) <= MAX_REQUEST_BYTES)) {
      const body = `A request must state its length, which may be ${MAX_REQUEST_BYTES} bytes at most.`;
      return { status: 413, body, headers: { Connection: 'close' } };
    }
    const given = await json(request).catch(() => undefined);
    return given === undefined ? { status: 400, body: 'The request is not JSON.' } : this.ask(name, given);
  }

  private async ask(name: string, request: unknown): Promise<Outcome> {
    const { body = '', refusal } = await this.thread.ask(name, request);
    if (refusal !== undefined) return { status: 400, body: refusal };
    if (typeof body === 'string') return { status: 200, body, headers: { 'Content-Type': 'application/json' } };
    return {
      status: 200,
      body,
      headers: { 'Content-Type': 'application/octet-stream', 'Content-Disposition': 'attachment' },
    };
  }
}
