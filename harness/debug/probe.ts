// What coverage and profiles share: they follow every mote's code, up to the end of the run and no further.
import type { Mote } from '../../emulator/mote.js';
import { type EngineName, selectEngine } from '../engine.js';
import type { Instrument } from '../instrument.js';
import type { RunSummary } from '../observe/summary.js';
import type { Scenario } from '../scenario/scenario.js';
import { type Controls, Simulation } from '../simulation.js';

export interface Probe {
  /** The mote has yet to run. */
  attach(mote: Mote): void;
  write(): void;
}

function attachToAll(probe: Probe, { motes }: Scenario, controls: Controls): Probe {
  const { network } = controls;
  for (const { id } of motes) probe.attach(network.moteOf(id));
  controls.watchMotes(({ id }, isPresent) => isPresent && probe.attach(network.moteOf(id)));
  return probe;
}

/** Motes run ahead of each other, and so past another's fault. A second run that ends there takes in none of that. */
async function probeUpToFault(probe: Probe, scenario: Scenario, { engine, simulatedUs }: RunSummary): Promise<Probe> {
  const simulation = new Simulation(scenario, await selectEngine(engine as EngineName), []);
  attachToAll(probe, scenario, Simulation.controls(simulation));
  simulation.runUntil(simulatedUs + 1);
  return probe;
}

/** A run `isRepeatable` if nothing but its scenario acts on it. */
export function probing(scenario: Scenario, isRepeatable: boolean, create: () => Probe): Instrument {
  let probe: Probe | undefined;
  return {
    start(controls) {
      probe = attachToAll(create(), scenario, controls);
    },
    async finish(summary) {
      (summary.fault && isRepeatable ? await probeUpToFault(create(), scenario, summary) : probe)?.write();
    },
  };
}
