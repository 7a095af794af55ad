// node test/bench/page.mjs [page|memory|history], after a build. docs/ui.md explains the rows.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { launchChromium } from '../support/browser.mjs';
import { ROOT } from './process.mjs';

const WATCH_MS = 20_000;

async function serving(flags, work) {
  const command = [path.join(ROOT, 'dist/bin/motewright.js'), 'ui', ...flags];
  const child = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'ignore'] });
  try {
    const address = String((await once(child.stdout, 'data'))[0]).trim();
    const call = async (name, request = {}) =>
      (await fetch(`${address}call/${name}`, { method: 'POST', body: JSON.stringify(request) })).json();
    return await work({ address, call, pid: child.pid });
  } finally {
    child.kill();
  }
}

async function runTo(call, time) {
  await call('runTo', { time });
  while ((await call('status')).isRunning) await setTimeout(500);
}

/** The page's cost is in its thread's CPU time, which other load on the machine leaves alone. */
async function watch(browser, { address, call }) {
  await runTo(call, '30s');
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.goto(address, { timeout: 0 });
  const tools = await page.context().newCDPSession(page);
  await tools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const metric = async (wanted) =>
    (await tools.send('Performance.getMetrics')).metrics.find(({ name }) => name === wanted).value;
  let updates = 0;
  page.on('response', (response) => (updates += response.url().endsWith('/network')));

  await call('limitSpeed', { factor: null });
  await call('runTo', { time: '30d' });
  const [busyBefore, waitsMs] = [await metric('TaskDuration'), []];
  for (const endMs = performance.now() + WATCH_MS; performance.now() < endMs; await setTimeout(100)) {
    const askedMs = performance.now();
    await call('status');
    waitsMs.push(performance.now() - askedMs);
  }
  const updateMs = (1000 * ((await metric('TaskDuration')) - busyBefore)) / updates;
  const perSecond = (1000 * updates) / WATCH_MS;
  await tools.send('HeapProfiler.collectGarbage');
  const heapMib = (await metric('JSHeapUsedSize')) / 2 ** 20;
  await page.close();
  waitsMs.sort((a, b) => a - b);
  return {
    'CPU time of the page for an update, ms': updateMs,
    'Updates a second': perSecond,
    'Median wait for the server, ms': waitsMs[waitsMs.length >> 1],
    'Longest wait for the server, ms': waitsMs.at(-1),
    "The page's heap, MiB": heapMib,
  };
}

function memoryReport() {
  let first;
  return (minutes, pid) => {
    const mib = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
    console.log(`${minutes} min: ${mib.toFixed(0)} MiB, ${(mib / (first ??= mib)).toFixed(2)} times the first`);
  };
}

const ROWS = {
  async page() {
    const browser = await launchChromium();
    const few = await serving(['--motes', '10'], (server) => watch(browser, server));
    const many = await serving(['--motes', '500'], (server) => watch(browser, server));
    await browser.close();
    for (const name of Object.keys(few)) {
      const [a, b, ratio] = [few[name], many[name], many[name] / few[name]].map((value) => value.toFixed(1));
      console.log(`${name}: ${a} with 10 motes, ${b} with 500, ratio ${ratio}`);
    }
  },

  memory: () =>
    serving(['--motes', '25'], async ({ call, pid }) => {
      const report = memoryReport();
      for (let minutes = 10; minutes <= 60; minutes += 10) {
        await runTo(call, `${minutes}m`);
        report(minutes, pid);
      }
    }),

  /** Made-up events, at more than ContikiMAC's rates, fill the history far sooner than 500 emulated motes would. */
  async history() {
    const { History } = await import('../../dist/harness/web/history/history.js');
    // As the command does.
    setFlagsFromString('--heap-growing-percent=25');
    const [motes, wakeUs] = [500, 125_000];
    const history = new History(motes);
    for (let id = 0; id < motes; id++) history.add(0, id, 'made up', { x: id, y: 0, z: 0 });
    const psdu = new Uint8Array(100);
    const report = memoryReport();
    for (let wake = 1; wake * wakeUs <= 3600e6; wake++) {
      const timeUs = wake * wakeUs;
      for (let id = 0; id < motes; id++) {
        for (let edge = 0; edge < 4; edge++) history.radio(timeUs + 300 * edge, id, edge % 2 ? 'off' : 'listening');
      }
      for (let count = 0; count < 60; count++) history.frame(timeUs, wake % motes, psdu, psdu.length, 26);
      for (let id = 0; id < 25; id++) history.serialLine(timeUs, id, `line ${wake} of mote ${id}`);
      if (timeUs % 600e6 === 0) report(timeUs / 60e6, process.pid);
    }
  },
};

for (const name of process.argv[2] ? [process.argv[2]] : Object.keys(ROWS)) await ROWS[name]();
