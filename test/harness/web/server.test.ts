import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { type IncomingMessage, request } from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { motewright } from '../../support/command.js';
import { cscFile, IMAGES } from '../../support/csc-file.js';
import { scratchFolder } from '../../support/scratch.js';
import { serve } from './served.js';

/** `fetch` lets no caller set Host or Origin. */
async function send(url: string, headers: Record<string, string> = {}, body?: string) {
  const response = await new Promise<IncomingMessage>((resolve, reject) =>
    request(url, { method: body === undefined ? 'GET' : 'POST', headers }, resolve)
      .on('error', reject)
      .end(body),
  );
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

it('serves only its own page, with the token, and stops on Ctrl-C', async () => {
  const cwd = scratchFolder(IMAGES);
  const { address, call, child } = await serve(['echo.sky'], cwd);
  const { origin, port } = new URL(address);
  const step = (base: string, headers = {}) => send(`${base}call/step`, headers, '{"by":1000}');

  for (const base of [`${origin}/`, `${origin}//`, `${origin}/${'x'.repeat(24)}/`, `${address.slice(0, -2)}/`]) {
    expect(await step(base)).toMatchObject({ status: 403, body: expect.stringContaining('whole address') });
    for (const file of ['', 'page.js', 'download/serial.log']) expect((await send(base + file)).status).toBe(403);
  }
  for (const foreign of ['https://site.example', 'null', 'http://127.0.0.1:1', `http://localhost:${port}`]) {
    expect(await step(address, { Origin: foreign })).toMatchObject({
      status: 403,
      body: expect.stringContaining('own page'),
    });
  }
  for (const host of [`site.example:${port}`, `127.0.0.1.site.example:${port}`]) {
    expect((await step(address, { Host: host, Origin: `http://${host}` })).status).toBe(403);
    expect((await send(address, { Host: host })).status).toBe(403);
  }
  expect(await call('status')).toMatchObject({ nowUs: 0, isRunning: false });

  expect((await step(address, { Origin: origin })).status).toBe(200);
  expect((await step(address, { Host: 'localhost:8000', Origin: 'http://localhost:8000' })).status).toBe(200);
  expect((await send(address)).headers['content-security-policy']).toContain("default-src 'none'; script-src 'self'");
  expect((await send(address.slice(0, -1))).headers.location).toBe(new URL(address).pathname);
  for (const file of ['echo.sky', '..%2fbin%2fmotewright.js']) expect((await send(address + file)).status).toBe(404);

  expect(await send(`${address}call/step`, {}, '{')).toMatchObject({ status: 400, body: 'The request is not JSON.' });
  expect((await send(`${address}call/step`, {}, '{"by":-1}')).body).toMatch(/^by: /);
  expect((await send(`${address}call/constructor`, {}, '{}')).body).toBe('there is no call "constructor"');
  expect((await send(`${address}call/type`, { 'Content-Length': '100000' }, '')).status).toBe(413);

  const second = await motewright(['ui', 'echo.sky', '--port', port], cwd);
  expect([second.exitCode, second.stderr]).toEqual([2, expect.stringContaining('address already in use')]);
  child.kill('SIGINT');
  expect((await child).exitCode).toBe(0);
});

it('exits on a file that it cannot run', async () => {
  const { exitCode, stdout, stderr } = await motewright(['ui', 'a.yaml'], scratchFolder({ 'a.yaml': 'version: 2' }));
  expect([exitCode, stdout, stderr]).toEqual([2, '', expect.stringMatching(/a\.yaml:1:.*version: 1/)]);
});

it('lets the page read and write only under the working folder', async () => {
  const top = scratchFolder({
    ...IMAGES,
    'outer.csc': cscFile(),
    'work/beacon.sky': IMAGES['beacon.sky'],
    'work/sub/inner.csc': cscFile({ type: '<firmware>[CONFIG_DIR]/../beacon.sky</firmware>' }),
    'work/reaching.csc': cscFile({ type: '<firmware>[CONFIG_DIR]/../beacon.sky</firmware>' }),
    'work/.hidden/sim.csc': cscFile(),
  });
  const cwd = path.join(top, 'work');
  symlinkSync(top, path.join(cwd, 'up'));
  symlinkSync(path.join(top, 'outer.csc'), path.join(cwd, 'link.csc'));
  mkdirSync(path.join(cwd, 'folder.csc'));
  const { call } = await serve(['../outer.csc'], cwd);
  expect((await call('choices')).files).toEqual(['reaching.csc', 'sub/inner.csc', 'beacon.sky']);

  const OUTSIDE = 'hidden, or outside the working folder';
  for (const file of ['../outer.csc', path.join(top, 'outer.csc'), 'up/outer.csc', 'link.csc', '.hidden/sim.csc']) {
    await expect(call('open', { file })).rejects.toThrow(OUTSIDE);
    await expect(call('save', { file, replace: true })).rejects.toThrow(OUTSIDE);
  }
  await expect(call('save', { file: 'up/new.yaml', replace: true })).rejects.toThrow(OUTSIDE);
  await expect(call('open', { file: 'reaching.csc' })).rejects.toThrow(OUTSIDE);
  await expect(call('open', { file: 'folder.csc' })).rejects.toThrow('not a file');
  for (const kind of ['image', 'own algorithm', 'application'] as const) {
    await expect(call('setFirmware', { firmware: { kind, name: '../mine.c' } })).rejects.toThrow(OUTSIDE);
  }
  expect(readdirSync(top).sort()).toEqual(['beacon.sky', 'echo.sky', 'outer.csc', 'work']);
  expect(readFileSync(path.join(top, 'outer.csc'), 'utf8')).toBe(cscFile());
  expect(await call('status')).toMatchObject({ title: 'outer.csc', runNumber: 1 });

  await call('open', { file: 'sub/inner.csc' });
  expect(await call('status')).toMatchObject({ title: 'sub/inner.csc', nameToSave: 'sub/inner-edited.csc' });
});
