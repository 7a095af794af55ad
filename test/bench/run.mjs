// npm run bench [-- PATTERN]. With COOJA_JAR set to Cooja's jar, the speed rows gain its column.
// docs/performance.md explains the rows.
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { coojaSeconds, simulationFile } from './cooja.mjs';
import { isPinned, median, motewright, motewrightOnAllCores, peakMebibytes, ROOT, timed } from './process.mjs';

const folder = mkdtempSync(path.join(os.tmpdir(), 'motewright-bench-'));
const jar = process.env.COOJA_JAR && path.resolve(process.env.COOJA_JAR);
const run = (...args) => motewright(['run', ...args, '--out', 'out'], folder).seconds;
const rpl = (motes, duration) => ['--of', 'mrhof', '--motes', `${motes}`, '--duration', duration, '--seed', '1'];
const peak = (...args) => peakMebibytes(['run', ...args, '--out', 'out'], folder);

function speed(motes, seconds) {
  writeFileSync(path.join(folder, 'sim.csc'), simulationFile(motes));
  const on = (engine) => run('sim.csc', '--duration', `${seconds}s`, '--engine', engine);
  const times = { native: median(3, () => on('native')), ts: on('ts') };
  const cooja = jar && coojaSeconds(jar, motes, seconds, folder);
  const columns = Object.entries(times).map(([engine, time]) => {
    const ratio = cooja ? `, ${(cooja / time).toFixed(1)} times Cooja` : '';
    return `${engine} ${time.toFixed(2)} s (${((1e6 * time) / motes.length / seconds).toFixed(0)} µs a mote-second${ratio})`;
  });
  const engines = `native is ${(times.ts / times.native).toFixed(1)} times ts`;
  return [...columns, engines, ...(cooja ? [`Cooja ${cooja.toFixed(1)} s`] : [])].join('\n    ');
}

const lastMotes = () => JSON.parse(readFileSync(path.join(folder, 'out', 'summary.json'), 'utf8')).motes;

/** In the places that `--of` gives them. */
function placed(count, image) {
  run(...rpl(count, '1ms'));
  return lastMotes().map(({ id, x, y }) => ({ id, x, y, image }));
}

const mrhof = (seconds) => speed(placed(40, 'mrhof.sky'), seconds);

function beacons(count, duration) {
  writeFileSync(path.join(folder, 'sim.csc'), simulationFile(placed(count, 'beacon.sky')));
  return ['sim.csc', '--duration', duration];
}

function costOfRuns(runs, network, count, seconds) {
  const args = network(count, `${seconds}s`);
  let us = 0;
  for (let i = 0; i < runs; i++) us += (1e6 * run(...args)) / runs;
  const frames = lastMotes().reduce((sum, { framesSent }) => sum + framesSent, 0);
  return { us: us / count / seconds, frames: frames / count / seconds };
}

/** A host's speed drifts, so the small network gets as many mote-seconds, half before the large one and half after. */
function scaling(network, seconds) {
  const before = costOfRuns(5, network, 100, seconds);
  const large = costOfRuns(1, network, 1000, seconds);
  const small = { ...before, us: (before.us + costOfRuns(5, network, 100, seconds).us) / 2 };
  const cost = `${large.us.toFixed(0)} µs against ${small.us.toFixed(0)} µs: ${(large.us / small.us).toFixed(2)} times`;
  return `${cost}, for ${large.frames.toFixed(1)} frames against ${small.frames.toFixed(1)}`;
}

const ROWS = {
  'network: MRHOF on 40 motes over ContikiMAC, its first 5 minutes': () => mrhof(300),

  'hour: the same network for an hour': () => mrhof(3600),

  'compute: one mote that never sleeps, 5 minutes': () => speed([{ id: 1, x: 0, y: 0, image: 'compute.sky' }], 300),

  'start-up: one mote for a second, against node -e 0'() {
    const [ours, node] = [
      () => run('beacon.sky', '--duration', '1s'),
      () => timed(process.execPath, ['-e', '0']).seconds,
    ].map((measure) => median(21, measure));
    return `${(1000 * ours).toFixed(0)} ms against ${(1000 * node).toFixed(0)} ms: ${(ours / node).toFixed(1)} times`;
  },

  'size: 5,000 motes for 20 s': () => `${peak(...rpl(5000, '20s')).toFixed(0)} MiB resident`,

  'scaling: a mote-second with 1,000 beacons against 100, over 2 minutes': () => scaling(beacons, 120),

  'tree: the same for MRHOF, whose motes forward more in a larger tree': () => scaling(rpl, 120),

  'length: memory of 10 hours against 1, 10 motes with a capture'() {
    const [long, short] = ['10h', '1h'].map((duration) => peak(...rpl(10, duration), '--pcap'));
    return `${long.toFixed(0)} MiB against ${short.toFixed(0)} MiB: ${(long / short).toFixed(2)} times`;
  },

  'study: the quick ALABAMO study with two jobs against one, on all cores'() {
    const study = ['study', path.join(ROOT, 'examples', 'studies', 'alabamo.yaml'), '--quick'];
    const [two, one] = ['2', '1'].map(
      (jobs) => motewrightOnAllCores([...study, '--jobs', jobs, '--out', `jobs-${jobs}`], folder).seconds,
    );
    return `${two.toFixed(1)} s against ${one.toFixed(1)} s: ${(one / two).toFixed(2)} times as fast`;
  },
};

try {
  for (const image of ['mrhof.sky', 'compute.sky', 'beacon.sky']) {
    copyFileSync(path.join(ROOT, 'firmware', 'images', image), path.join(folder, image));
  }
  console.log(`${os.cpus()[0]?.model}, Node ${process.version}, ${isPinned ? 'on one core' : 'not held to one core'}`);
  const pattern = new RegExp(process.argv[2] ?? '');
  for (const [name, measure] of Object.entries(ROWS)) {
    if (pattern.test(name)) console.log(`${name}\n    ${measure()}`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
