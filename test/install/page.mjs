// Checks that an installed command serves its page, and runs a network behind it: node page.mjs COMMAND
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';

const server = spawn(process.argv[2], ['ui'], { stdio: ['ignore', 'pipe', 'inherit'], timeout: 120_000 });
try {
  const { value: address } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
  assert(address, 'it printed no address');
  const textAt = async (route, options) => {
    const response = await fetch(new URL(route, address), options);
    const text = await response.text();
    assert(response.ok && text, `${route}: ${response.status} ${text}`);
    return text;
  };
  const linked = [...(await textAt('')).matchAll(/(?:src|href)="(.+?)"/g)].map(([, file]) => file);
  assert(linked.some((file) => file.endsWith('.js')));
  for (const file of linked) await textAt(file);
  const call = (name, request) => textAt(`call/${name}`, { method: 'POST', body: JSON.stringify(request) });
  await call('step', { by: 1e6 });
  // The server's timeout ends this, if time stands still.
  while (!(JSON.parse(await call('status', {})).nowUs >= 1e6)) await setTimeout(100);
} finally {
  server.kill();
}
