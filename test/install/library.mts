// A user's program. It is compiled against the installed package's types, and then run.
import assert from 'node:assert/strict';
import { loadScenario, runScenario } from 'motewright';
import { startNetwork } from 'motewright/testing';

const file = 'node_modules/motewright/examples/rpl.yaml';
const summary = await runScenario(await loadScenario(file, { motes: 2, durationUs: 5e6 }));
const network = await startNetwork(file, { motes: 2 });
network.runFor('5s');
assert.deepEqual(network.summary().motes, summary.motes);

// These are errors only if the types were found.
// @ts-expect-error: no such field
assert.equal(summary.absent, undefined);
// @ts-expect-error: no such field
assert.equal(network.absent, undefined);
