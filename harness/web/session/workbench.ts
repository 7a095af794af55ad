import type { EngineName } from '../../engine.js';
import { InputError } from '../../errors.js';
import type { LoadOptions } from '../../scenario/load.js';
import type { PlannedMote, ScenarioPlan } from '../../scenario/plan.js';
import { resolvePlan } from '../../scenario/resolve.js';
import type { Scenario } from '../../scenario/scenario.js';
import type { Replies } from '../replies.js';
import type { Request } from '../requests.js';
import * as edits from './edits.js';
import { LiveSource } from './live-source.js';
import { savePlan } from './save.js';
import { firmwareOf } from './working-folder.js';

/** A scenario as the user has edited it. An edit acts on the running network too, and lasts through a restart. */
export class Workbench {
  hasUnsavedEdits = false;
  source!: LiveSource;

  private constructor(
    private plan: ScenarioPlan,
    private scenario: Scenario,
  ) {}

  static async load(plan: ScenarioPlan, options: LoadOptions): Promise<Workbench> {
    const scenario = await resolvePlan(plan, options);
    return new Workbench(edits.withOptions(plan, options, scenario), scenario);
  }

  get durationUs(): number | undefined {
    return (this.plan.durationUs ?? this.scenario.scripts?.at(0)) ? this.scenario.durationUs : undefined;
  }

  async start(engine: EngineName | undefined): Promise<LiveSource> {
    return (this.source = await LiveSource.start(this.scenario, engine));
  }

  /** For the next start. Images are read again, and built again if their source has changed. */
  reseed(seed: bigint): Promise<void> {
    return this.adopt({ ...this.plan, seed });
  }

  move({ id, x, y }: Request<'move'>): void {
    const position = { x, y, z: this.source.history.motes.get(id)?.position.z ?? 0 };
    this.source.act(id, { kind: 'move', position });
    this.plan = edits.moved(this.listed(), id, position);
    this.hasUnsavedEdits = true;
  }

  async add({ like, x, y }: Request<'add'>): Promise<Replies['add']> {
    const id = 1 + Math.max(...this.source.history.motes.keys(), ...this.plan.motes.map((mote) => mote.id));
    await this.edit(edits.added(this.listed(), id, like, { x, y, z: 0 }));
    this.bringUp(id);
    return { id };
  }

  async remove(id: number): Promise<void> {
    this.source.moteOf(id);
    await this.edit((await edits.withKnownSettings(edits.removed(this.listed(), id))).plan);
    this.source.remove(id);
  }

  /** One mote starts again at once. For more, the caller restarts the run. */
  async setFirmware({ firmware, mac, target }: Request<'setFirmware'>): Promise<Replies['setFirmware']> {
    const model = target && this.plan.motes.find(({ id }) => id === target.id);
    if (target && !model) throw new InputError(`the scenario has no mote ${target.id}`);
    const isChosen = (mote: PlannedMote): boolean =>
      !target || (target.withItsType ? mote.type === model?.type : mote === model);
    const overrides = mac ? [{ name: 'mac', value: mac }] : [];
    const changed = edits.withFirmware(this.plan, isChosen, firmwareOf(firmware), firmware.name, overrides);
    const { plan, dropped } = await edits.withKnownSettings(changed);
    await this.edit(plan);
    if (target && !target.withItsType) this.bringUp(target.id);
    return { droppedSettings: dropped };
  }

  async save({ file, replace }: Request<'save'>): Promise<Replies['save']> {
    const result = await savePlan(this.listed(), file, replace);
    if (result.written.length > 0) this.hasUnsavedEdits = false;
    return result;
  }

  private listed(): edits.ListedPlan {
    return edits.listed(this.plan, this.scenario);
  }

  private async adopt(plan: ScenarioPlan): Promise<void> {
    this.scenario = await resolvePlan(plan, {});
    this.plan = plan;
  }

  private async edit(plan: ScenarioPlan): Promise<void> {
    await this.adopt(plan);
    this.hasUnsavedEdits = true;
  }

  private bringUp(id: number): void {
    this.source.add(this.scenario.motes.find((mote) => mote.id === id)!);
  }
}
