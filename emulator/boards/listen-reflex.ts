import type { Cc2420 } from '../chips/cc2420/cc2420.js';
import { CALIBRATION_TICKS, RSSI_TICKS } from '../chips/cc2420/radio-control.js';
import { StatusBit, Strobe } from '../chips/cc2420/registers.js';
import { StepKind, type Cell, type FixedStep, type Step } from '../cpu/reflex.js';
import type { Core } from '../mcu/core.js';
import type { Port } from '../mcu/port.js';

/** How far a listen has come. */
const enum Stage {
  Off,
  Calibrating,
  Measuring,
  Valid,
}

const MAX_WAIT = 0xffff;

export interface ListenWiring {
  readonly radio: () => Cc2420;
  readonly ccaPort: Port;
  readonly ccaBit: number;
}

/**
 * A duty-cycled radio's listen as reflexes: SRXON, calibration, a clear channel and SRFOFF. They act only in a
 * speculative run that assumes clear air, and the radio hears of none but a listen that is still open at its end.
 */
export class ListenReflex {
  private readonly stage: Cell;
  private strobes: { readonly on: FixedStep; readonly off: FixedStep; readonly calibration: Step } | undefined;
  private measurement: Step | undefined = undefined;
  private comparator = 0;
  private onAt = -Infinity;

  constructor(
    private readonly core: Core,
    private readonly wiring: ListenWiring,
  ) {
    this.stage = core.context.reflexes.cell();
  }

  /** Call before each run that assumes clear air. Returns false if the engine cannot make the listens. */
  prepare(): boolean {
    const { mclk } = this.core.context.clocks;
    const calibrated = mclk.countsIn(CALIBRATION_TICKS);
    const valid = mclk.countsIn(CALIBRATION_TICKS + RSSI_TICKS);
    if (calibrated === undefined || valid === undefined || valid === calibrated || valid > MAX_WAIT) return false;
    this.strobes?.calibration.update(0, calibrated);
    this.measurement?.update(0, valid - calibrated);
    return this.wiring.radio().listensPlainly;
  }

  /** After such a run: copies in the times at which the radio went on and off, in turn, and returns their number. */
  foreseen(times: Float64Array): number {
    const { reflexes, clocks } = this.core.context;
    const count = this.strobes ? reflexes.cyclesOf(this.strobes.on, this.strobes.off, times) : 0;
    for (let i = 0; i < count; i++) times[i] = clocks.mclk.timeOf(times[i]);
    return count;
  }

  /**
   * Steps for a command `byte` that has ended as `comparator` fell due. Any but the two strobes runs on past them.
   * Returns the jumps that those take once they have their answer.
   */
  addStrobes(byte: number, status: number, comparator: number): FixedStep[] {
    const { reflexes } = this.core.context;
    const { ccaPort, ccaBit } = this.wiring;
    const toOthers = [reflexes.add(StepKind.JumpIf, this.core.assumesClearAir.address, 0xff, 0)];
    const [ifOn, ifOff] = [Strobe.Srxon, Strobe.Srfoff].map((strobe) =>
      reflexes.add(StepKind.JumpIf, byte, 0xff, strobe),
    );
    toOthers.push(reflexes.jump());

    ifOn.link(this.requireStage(Stage.Off).index);
    const on = reflexes.foretell((cycle) => (this.onAt = cycle)).link(comparator);
    reflexes.add(StepKind.Move, byte, 0).link(status);
    this.setStage(Stage.Calibrating);
    const calibration = reflexes.add(StepKind.RepeatAlarm, comparator, 0);
    const done = [reflexes.jump()];

    ifOff.link(this.requireStage(Stage.Valid).index);
    ccaPort.addInputGuards(ccaBit);
    const off = reflexes.foretell(() => undefined).link(comparator);
    reflexes.add(StepKind.Move, byte, 0).link(status);
    this.setStage(Stage.Off);
    reflexes.add(StepKind.Set, status, StatusBit.Lock | StatusBit.RssiValid, 0);
    ccaPort.addInputChange(ccaBit, false);
    done.push(reflexes.jump());

    for (const jump of toOthers) jump.link(reflexes.nextStep);
    this.strobes = { on, off, calibration };
    return done;
  }

  /** The reflex of the two stages that follow SRXON. */
  addStages(status: number): void {
    const { reflexes, comparators } = this.core.context;
    const { ccaPort, ccaBit } = this.wiring;
    // `follow` takes it back before the core could ask for that.
    this.comparator = comparators.addAlarm(reflexes.begin(), () => this.follow());
    this.strobes?.calibration.link(this.comparator);
    const ifMeasuring = reflexes.add(StepKind.JumpIf, this.stage.address, 0xff, Stage.Measuring);
    this.setStage(Stage.Measuring);
    reflexes.add(StepKind.Set, status, StatusBit.Lock, StatusBit.Lock);
    this.measurement = reflexes.add(StepKind.RepeatAlarm, this.comparator, 0).link(this.comparator);

    ifMeasuring.link(reflexes.branch());
    ccaPort.addInputGuards(ccaBit);
    this.setStage(Stage.Valid);
    reflexes.add(StepKind.Set, status, StatusBit.RssiValid, StatusBit.RssiValid);
    ccaPort.addInputChange(ccaBit, true);
  }

  follow(): void {
    const stage: Stage = this.stage.byte[0];
    if (stage === Stage.Off) return;
    const { comparators, timeline, clocks } = this.core.context;
    this.stage.byte[0] = Stage.Off;
    comparators.takeBack(this.comparator);
    timeline.now = clocks.mclk.timeOf(this.onAt);
    this.wiring.ccaPort.repeatEdges(() => this.wiring.radio().catchUpListen(stage - Stage.Calibrating));
  }

  private requireStage(stage: Stage): FixedStep {
    return this.core.context.reflexes.add(StepKind.Require, this.stage.address, 0xff, stage);
  }

  private setStage(stage: Stage): void {
    this.core.context.reflexes.add(StepKind.Set, this.stage.address, 0xff, stage);
  }
}
