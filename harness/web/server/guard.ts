import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

/** With any port, since a tunnel may change it. Another site's name, though it may lead here, is none of these. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Why a request may not be served, if it may not. */
export function refusalOf(
  { host = '', origin }: IncomingHttpHeaders,
  given: string,
  token: string,
): string | undefined {
  if (!LOOPBACK_HOST.test(host)) return 'This server answers only to a loopback address.';
  if (origin !== undefined && origin !== `http://${host}`) return 'This server answers only to its own page.';
  if (!timingSafeEqual(digest(given), digest(token))) return 'Open the whole address that "motewright ui" printed.';
  return undefined;
}
