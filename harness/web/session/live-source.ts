import { isDeepStrictEqual } from 'node:util';
import { Companions } from '../../companions.js';
import { type EngineName, selectEngine } from '../../engine.js';
import { InputError } from '../../errors.js';
import { consumptionOf } from '../../observe/energy.js';
import type { ScriptResult } from '../../observe/summary.js';
import { LIMITS } from '../../scenario/limits.js';
import type { MoteAction, Scenario, ScenarioMote } from '../../scenario/scenario.js';
import { type Controls, Simulation } from '../../simulation.js';
import { History } from '../history/history.js';
import type { Notice } from '../replies.js';
import { faultNotice, type Source } from './source.js';

/** A script's lines belong to no mote. */
const NO_MOTE = -1;
const LONGEST_OPEN_LINE = 1024;

function scriptNotice({ verdict, error }: ScriptResult): Notice {
  const said = { ok: 'TEST OK', failed: 'TEST FAILED', none: 'no verdict' }[verdict ?? 'none'];
  return { text: `The test script has ended: ${error ?? said}`, isError: verdict === 'failed' };
}

/** A simulation, with its script and sockets, run as `motewright run` would run it. */
export class LiveSource implements Source {
  readonly history: History;
  readonly unrecorded = [];
  readonly hasRadioStates = true;
  ending: Notice | undefined;
  private readonly companions: Companions;
  private readonly motes = new Map<number, ScenarioMote>();
  private simulation!: Simulation;
  private controls!: Controls;
  private scriptLine = '';

  private constructor(private readonly scenario: Scenario) {
    this.history = new History(scenario.motes.length);
    const onScriptOutput = (text: string): void => this.hearScript(text);
    this.companions = new Companions(scenario, { speed: Infinity, serveSockets: true, onScriptOutput });
  }

  static async start(scenario: Scenario, engineName?: EngineName): Promise<LiveSource> {
    const engine = await selectEngine(engineName);
    const source = new LiveSource(scenario);
    const { history, companions } = source;
    await companions.listen().catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      history.lines.add(0, NO_MOTE, 'warning', error.message);
    });
    await companions.open();
    for (const mote of scenario.motes) source.note(0, mote, true);
    source.simulation = new Simulation(scenario, engine, [history, ...companions.observers]);
    source.controls = Simulation.controls(source.simulation);
    source.controls.watchMotes((mote, isPresent) => source.note(source.nowUs, mote, isPresent));
    companions.start(source.controls);
    return source;
  }

  get seed(): bigint {
    return this.scenario.seed;
  }

  get medium(): Scenario['medium'] {
    return this.scenario.medium;
  }

  get nowUs(): number {
    return Math.floor(this.simulation.nowUs);
  }

  advance(untilUs: number): void {
    const { companions, simulation } = this;
    const hasScript = Boolean(this.scenario.scripts?.length);
    const lastUs = hasScript ? this.scenario.durationUs : LIMITS.timeUs;
    companions.advance(Math.min(untilUs, lastUs));
    if (!simulation.fault && !companions.isOver && this.nowUs < lastUs) return;
    const script = companions.finish();
    if (simulation.fault) this.ending = faultNotice(simulation.fault);
    else this.ending = script ? scriptNotice(script) : { text: 'A run ends at 30 days', isError: false };
  }

  afterStep(): Promise<void> {
    return this.companions.afterStep();
  }

  energyMj(moteId: number): number {
    const { cpuMj, radioMj } = consumptionOf(this.moteOf(moteId).board, this.controls.network.usage(moteId));
    return cpuMj + radioMj;
  }

  powerTracker(): string {
    return this.simulation.powerTracker();
  }

  close(): Promise<void> {
    return this.companions.close();
  }

  moteOf(id: number): ScenarioMote {
    const mote = this.motes.get(id);
    if (!mote) throw new InputError(`no mote has the id ${id}`);
    return mote;
  }

  act(id: number, action: MoteAction): void {
    this.controls.act(this.moteOf(id).id, action);
  }

  /** Takes the place of any mote with its id. */
  add(mote: ScenarioMote): void {
    const position = this.history.motes.get(mote.id)?.position ?? mote.position;
    // Motes share decoded instructions only if they share an image, and each image read costs memory for good.
    const images = new Set([...this.motes.values()].map(({ image }) => image));
    const image = [...images].find(({ segments }) => isDeepStrictEqual(segments, mote.image.segments)) ?? mote.image;
    if (this.motes.has(mote.id)) this.remove(mote.id);
    this.controls.add({ ...mote, position, image });
  }

  remove(id: number): void {
    this.controls.remove(this.moteOf(id).id);
  }

  private note(timeUs: number, mote: ScenarioMote, isPresent: boolean): void {
    if (isPresent) {
      this.motes.set(mote.id, mote);
      this.history.add(timeUs, mote.id, mote.typeName, mote.position);
    } else {
      this.motes.delete(mote.id);
      this.history.remove(mote.id);
    }
  }

  /** Motes may be ahead of the script, so its lines take the time of the line that woke it. */
  private hearScript(text: string): void {
    const { lines } = this.history;
    const timeUs = Math.max(this.nowUs, lines.end > 0 ? lines.timeOf(lines.end - 1) : 0);
    const parts = (this.scriptLine + text).split('\n');
    this.scriptLine = parts.at(-1)!.length < LONGEST_OPEN_LINE ? parts.pop()! : '';
    for (const line of parts) lines.add(timeUs, NO_MOTE, 'script', line);
  }
}
