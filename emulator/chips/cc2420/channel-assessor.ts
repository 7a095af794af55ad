import type { Alarm, Timeline } from '../../time/timeline.js';
import { Mdmctrl0, Reg } from './registers.js';
import { SignalMeter } from './signal-meter.js';

const INVALID_RSSI = -128;

/** RSSI and clear channel assessment (SWRS041 23 and 25). */
export class ChannelAssessor {
  /** Whether the receiver has listened for long enough. */
  isValid = false;
  /** False while the radio hears only itself. */
  private isMeasuring = false;
  private isEnergyHigh = true;
  /** Infinity while the radio is off. */
  private onSince = Infinity;
  private readonly meter = new SignalMeter();
  private readonly alarm: Alarm;

  constructor(
    private readonly timeline: Timeline,
    private readonly registers: Uint16Array,
    private readonly plainAtReset: boolean,
    changed: () => void,
  ) {
    this.alarm = timeline.alarm(() => {
      this.assess();
      changed();
    });
  }

  get rssi(): number {
    return this.isMeasuring ? this.rssiAt(this.timeline.now) : INVALID_RSSI;
  }

  rssiAt(time: number): number {
    return this.meter.valueAt(time);
  }

  isClear(isReceivingFrame: boolean): boolean {
    if (!this.isValid) return false;
    if (this.isPlain) return !this.isEnergyHigh;
    const control = this.registers[Reg.Mdmctrl0];
    return !(control & Mdmctrl0.CcaEnergy && this.isEnergyHigh) && !(control & Mdmctrl0.CcaCarrier && isReceivingFrame);
  }

  /** Of the changes up to the radio's coming on, only the last counts: RSSI is not valid until long after. */
  setSignal(time: number, dbm: number): void {
    if (time <= this.onSince) this.meter.settle(dbm);
    else this.meter.change(time, dbm);
    if (this.isMeasuring) this.plan(time - 1);
  }

  setPower(on: boolean): void {
    if (on === (this.onSince !== Infinity)) return;
    this.onSince = on ? this.timeline.now : Infinity;
    this.meter.settle();
  }

  start(): void {
    this.isValid = this.isMeasuring = true;
    this.assess();
  }

  /** Keeps the verdict as it is, or as `busy` says. */
  hold(busy = this.isEnergyHigh): void {
    this.isMeasuring = false;
    this.isEnergyHigh = busy;
    this.alarm.cancel();
  }

  stop(): void {
    this.isValid = false;
    this.hold(true);
  }

  /** Call after the threshold or the hysteresis has changed. */
  assess(): void {
    if (!this.isMeasuring) return;
    const { now } = this.timeline;
    this.isEnergyHigh = this.meter.valueAt(now) >= this.turningPoint;
    this.plan(now);
  }

  private plan(after: number): void {
    const { meter, turningPoint } = this;
    this.alarm.set(
      this.isEnergyHigh ? meter.leaves(turningPoint, 127, after) : meter.leaves(-128, turningPoint - 1, after),
    );
  }

  private get isPlain(): boolean {
    return this.plainAtReset && (this.registers[Reg.Mdmctrl0] & Mdmctrl0.CcaFields) === Mdmctrl0.CcaFieldsAtReset;
  }

  /** The lowest RSSI that counts as high, given which it was before. */
  get turningPoint(): number {
    const threshold = (this.registers[Reg.Rssi] << 16) >> 24;
    const hysteresis = this.isPlain ? 0 : (this.registers[Reg.Mdmctrl0] >> Mdmctrl0.CcaHystShift) & 7;
    return this.isEnergyHigh ? threshold - hysteresis : threshold;
  }
}
