import type { Cc2420 } from '../chips/cc2420/cc2420.js';
import { CALIBRATION_TICKS, RSSI_TICKS } from '../chips/cc2420/radio-control.js';
import { StatusBit, Strobe } from '../chips/cc2420/registers.js';
import type { Cell } from '../cpu/cell.js';
import { MAX_WAIT, StepKind } from '../cpu/reflex-steps.js';
import type { Core } from '../mcu/core.js';
import type { Port } from '../mcu/port.js';

/** How far a listen has come. */
const enum Stage {
  Off,
  Calibrating,
  Measuring,
  Valid,
}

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
  /** The radio's status byte. */
  readonly status: Cell;
  private readonly stage: Cell;
  /** In cycles. */
  private readonly calibration: Cell;
  private readonly measurement: Cell;
  private readonly comparator: number;

  constructor(
    private readonly core: Core,
    private readonly wiring: ListenWiring,
  ) {
    const { reflexes, comparators } = core.context;
    this.status = reflexes.cell();
    this.stage = reflexes.cell();
    this.calibration = reflexes.word();
    this.measurement = reflexes.word();
    // `follow` takes it back before the core could ask for that.
    this.comparator = comparators.addAlarm(reflexes.begin(), () => this.follow());
    this.addStages();
  }

  /** Call before each run that assumes clear air. Returns false if the engine cannot make the listens. */
  prepare(): boolean {
    const { mclk } = this.core.context.clocks;
    const calibrated = mclk.countsIn(CALIBRATION_TICKS);
    const valid = mclk.countsIn(CALIBRATION_TICKS + RSSI_TICKS);
    if (calibrated === undefined || valid === undefined || valid === calibrated || valid > MAX_WAIT) return false;
    this.calibration.setWord(calibrated);
    this.measurement.setWord(valid - calibrated);
    return this.wiring.radio().listensPlainly;
  }

  /** After such a run: copies in the times at which the radio went on and off, in turn, and returns their number. */
  foreseen(times: Float64Array): number {
    const { reflexes, clocks } = this.core.context;
    const count = reflexes.foretold(times);
    if (count > 0) clocks.mclk.timesOf(times, count, times);
    return count;
  }

  /**
   * Steps for a command `byte` that has ended as `comparator` fell due. Any but the two strobes runs on past them.
   * Returns the jumps that those take once they have their answer.
   */
  addStrobes(byte: number, comparator: number): number[] {
    const { reflexes } = this.core.context;
    const { ccaPort, ccaBit } = this.wiring;
    const status = this.status.address;
    const toOthers = [reflexes.add(StepKind.JumpIf, this.core.assumesClearAir.address, 0xff, 0)];
    const [ifOn, ifOff] = [Strobe.Srxon, Strobe.Srfoff].map((strobe) =>
      reflexes.add(StepKind.JumpIf, byte, 0xff, strobe),
    );
    toOthers.push(reflexes.jump());

    reflexes.land(ifOn);
    this.requireStage(Stage.Off);
    reflexes.foretell(comparator);
    reflexes.move(byte, status);
    this.setStage(Stage.Calibrating);
    reflexes.add(StepKind.RepeatAlarm, this.calibration.address, 0, comparator, this.comparator);
    const done = [reflexes.jump()];

    reflexes.land(ifOff);
    this.requireStage(Stage.Valid);
    ccaPort.addInputGuards(ccaBit);
    reflexes.foretell(comparator);
    reflexes.move(byte, status);
    this.setStage(Stage.Off);
    reflexes.add(StepKind.Set, status, StatusBit.Lock | StatusBit.RssiValid, 0);
    ccaPort.addInputChange(ccaBit, false);
    done.push(reflexes.jump());

    reflexes.land(...toOthers);
    return done;
  }

  follow(): void {
    const stage: Stage = this.stage.byte;
    if (stage === Stage.Off) return;
    const { reflexes, comparators, timeline, clocks } = this.core.context;
    this.stage.byte = Stage.Off;
    comparators.takeBack(this.comparator);
    timeline.now = clocks.mclk.timeOf(reflexes.lastForetold);
    this.wiring.ccaPort.repeatEdges(() => this.wiring.radio().catchUpListen(stage - Stage.Calibrating));
  }

  /** The two that follow SRXON. */
  private addStages(): void {
    const { reflexes } = this.core.context;
    const { ccaPort, ccaBit } = this.wiring;
    const status = this.status.address;
    const ifMeasuring = reflexes.add(StepKind.JumpIf, this.stage.address, 0xff, Stage.Measuring);
    this.setStage(Stage.Measuring);
    reflexes.add(StepKind.Set, status, StatusBit.Lock, StatusBit.Lock);
    reflexes.add(StepKind.RepeatAlarm, this.measurement.address, 0, this.comparator, this.comparator);

    reflexes.branch(ifMeasuring);
    ccaPort.addInputGuards(ccaBit);
    this.setStage(Stage.Valid);
    reflexes.add(StepKind.Set, status, StatusBit.RssiValid, StatusBit.RssiValid);
    ccaPort.addInputChange(ccaBit, true);
  }

  private requireStage(stage: Stage): void {
    this.core.context.reflexes.add(StepKind.Require, this.stage.address, 0xff, stage);
  }

  private setStage(stage: Stage): void {
    this.core.context.reflexes.add(StepKind.Set, this.stage.address, 0xff, stage);
  }
}
