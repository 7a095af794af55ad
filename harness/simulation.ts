import type { Engine } from '../emulator/cpu/engine.js';
import { TICKS_PER_US } from '../emulator/time/ticks.js';
import { checkSensor } from './boards.js';
import { type EngineName, selectEngine } from './engine.js';
import { InputError } from './errors.js';
import { NetworkReport } from './firmware/report/network-report.js';
import { Network } from './network/network.js';
import type { Diagnosis, NetworkObserver } from './network/observer.js';
import type { Position } from './network/setup.js';
import { moteFigures } from './observe/mote-figures.js';
import { formatPowerTracker } from './observe/power-tracker.js';
import type { RunSummary } from './observe/summary.js';
import { WarningTally } from './observe/warnings.js';
import { LIMITS } from './scenario/limits.js';
import type { MoteAction, Scenario, ScenarioMote } from './scenario/scenario.js';
import { Timetable } from './timetable.js';
import { addressIn } from './variables.js';

export interface SimulationOptions {
  /** By default the native engine, or the TypeScript one if the addon is missing. */
  readonly engine?: EngineName;
  readonly observers?: readonly NetworkObserver[];
}

/** What scripts and sockets may do to a simulation, beyond its public methods. */
export interface Controls extends Pick<Simulation, 'runUntil' | 'act' | 'powerTracker'> {
  readonly network: Network;
  nextEventUs(): number;
  positionOf(moteId: number): Position;
  add(mote: ScenarioMote): void;
  remove(moteId: number): void;
  /** Tells `listener` of each later `add` and `remove`. */
  watchMotes(listener: (mote: ScenarioMote, isPresent: boolean) => void): void;
}

/** A scenario's network at time 0, for the caller to step. */
export async function startSimulation(scenario: Scenario, options: SimulationOptions = {}): Promise<Simulation> {
  if (scenario.scripts?.length) {
    throw new InputError('only runScenario runs a test script: to step the network yourself, load it with skipScript');
  }
  return new Simulation(scenario, await selectEngine(options.engine), options.observers ?? []);
}

export class Simulation {
  private readonly network: Network;
  private readonly tally = new WarningTally();
  private readonly report: NetworkReport;
  /** At their present positions. */
  private readonly motes: Map<number, ScenarioMote>;
  private readonly timetable: Timetable;

  constructor(
    private readonly scenario: Scenario,
    private readonly engine: Engine,
    observers: readonly NetworkObserver[],
  ) {
    this.report = new NetworkReport(scenario.motes, (...place) => this.network.readMemory(...place));
    this.network = new Network(scenario, engine, [this.tally, this.report.ledger, ...observers]);
    this.motes = new Map(scenario.motes.map((mote) => [mote.id, mote]));
    this.timetable = new Timetable(scenario.events, [
      ...(scenario.mobility ?? []),
      { events: scenario.addedEvents ?? [], periodUs: 0 },
    ]);
  }

  /** Static, to keep it out of the public type. */
  static controls(simulation: Simulation): Controls {
    const { network, motes, timetable, report } = simulation;
    const listeners: Parameters<Controls['watchMotes']>[0][] = [];
    return {
      network,
      runUntil: (timeUs) => simulation.runUntil(timeUs),
      act: (moteId, action) => simulation.act(moteId, action),
      powerTracker: () => simulation.powerTracker(),
      nextEventUs: () => timetable.nextUs,
      positionOf: (moteId) => motes.get(moteId)!.position,
      add(mote) {
        network.add(mote);
        motes.set(mote.id, mote);
        report.beforePowerChange(mote.id, true);
        for (const listener of listeners) listener(mote, true);
      },
      remove(moteId) {
        report.beforePowerChange(moteId, false);
        network.remove(moteId);
        for (const listener of listeners) listener(motes.get(moteId)!, false);
      },
      watchMotes: (listener) => listeners.push(listener),
    };
  }

  get nowUs(): number {
    return this.network.nowUs;
  }

  /** What has stopped the network for good, if anything has. */
  get fault(): Diagnosis | undefined {
    return this.network.fault;
  }

  /** Runs to `timeUs` or to a fault, with the scenario's events on the way. How a run is cut up changes no result. */
  runUntil(timeUs: number): void {
    if (!Number.isInteger(timeUs) || timeUs < this.nowUs || timeUs > LIMITS.timeUs) {
      throw new InputError(`cannot run until ${timeUs} µs: give a whole number from ${this.nowUs} µs up to 30 days`);
    }
    const { network, timetable } = this;
    for (let atUs = timetable.nextUs; atUs <= timeUs; atUs = timetable.nextUs) {
      network.runUntil(atUs);
      if (this.fault || network.nowUs < atUs) return;
      const { moteId, action } = timetable.take();
      this.act(moteId, action);
    }
    network.runUntil(timeUs);
  }

  /** Takes effect at `nowUs`. */
  act(moteId: number, action: MoteAction): void {
    const mote = this.motes.get(moteId);
    if (!mote) throw new InputError(`no mote has the id ${moteId}`);
    this.apply(mote, action);
    this.network.reporter.action(this.nowUs * TICKS_PER_US, moteId, action);
  }

  private apply(mote: ScenarioMote, action: MoteAction): void {
    const moteId = mote.id;
    switch (action.kind) {
      case 'serial':
        return this.network.writeSerial(moteId, action.bytes);
      case 'button':
        return this.network.setButton(moteId, action.pressed);
      case 'power':
        this.report.beforePowerChange(moteId, action.on);
        return this.network.setPower(moteId, action.on);
      case 'sensor':
        checkSensor(mote, action.name);
        return this.network.setSensor(moteId, action.name, action.value);
      case 'link':
        if (!this.motes.has(action.peerId)) throw new InputError(`no mote has the id ${action.peerId}`);
        return this.network.setLink(moteId, action.peerId, action.up);
      case 'write': {
        const { variable, offset, bytes } = action;
        return this.network.writeMemory(moteId, addressIn(mote, variable, offset, bytes.length), bytes);
      }
      case 'move':
        this.motes.set(moteId, { ...mote, position: action.position });
        return this.network.move(moteId, action.position);
      default:
        throw new InputError(`there is no such action: ${JSON.stringify(action)}`);
    }
  }

  /** The figures up to `nowUs`. */
  summary(): RunSummary {
    const { nowUs, fault } = this;
    const { seed, durationUs, batteryMah } = this.scenario;
    const reached = nowUs >= durationUs ? 'completed' : 'interrupted';
    const usage = [...this.motes.values()].map((mote) =>
      moteFigures(mote, this.network.usage(mote.id), nowUs, batteryMah),
    );
    const { network, routing } = this.report.figures(usage, nowUs);
    return {
      version: 1,
      engine: this.engine.name,
      timing: this.scenario.timing.name,
      seed: Number.isSafeInteger(Number(seed)) ? Number(seed) : String(seed),
      outcome: fault ? 'fault' : reached,
      durationUs,
      simulatedUs: nowUs,
      batteryMah,
      fault: fault ?? null,
      warnings: this.tally.warnings,
      warningsOmitted: this.tally.omitted,
      network,
      // With two spreads, V8 would make a class of its own for each mote.
      motes: usage.map((figures, index) => Object.assign({}, figures, routing[index])),
    };
  }

  /** What Cooja's PowerTracker would print at `nowUs`. */
  powerTracker(): string {
    return formatPowerTracker(
      [...this.motes.values()].map(({ id, board }) => ({ id, board, times: this.network.usage(id).powerTracker })),
    );
  }
}
