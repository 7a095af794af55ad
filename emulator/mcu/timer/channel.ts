import type { CaptureInput } from '../chip.js';
import { Cctl, LatchLoad } from './registers.js';

/** What an output mode does at the channel's own match, and at channel 0's (SLAU049 11.2.5). */
const enum Output {
  Keep,
  Set,
  Reset,
  Toggle,
}
const AT_MATCH = [
  Output.Keep,
  Output.Set,
  Output.Toggle,
  Output.Set,
  Output.Toggle,
  Output.Reset,
  Output.Toggle,
  Output.Reset,
];
const AT_TOP = [Output.Keep, Output.Keep, Output.Reset, Output.Reset, Output.Keep, Output.Keep, Output.Set, Output.Set];

/** One capture/compare block. Its two registers are words of memory. */
export class Channel {
  /** What the count is compared with: on Timer_B this may lag behind the register. */
  compare = 0;
  output = false;
  /** Hears the output unit, which can start the ADC. */
  onOutput: ((high: boolean) => void) | undefined = undefined;
  /** Hears CCIFG being set, which can start the DMA. */
  onFlag: (() => void) | undefined = undefined;
  /** Bit 0 is input A's level, and bit 1 input B's. Bits 2 and 3 stand for GND and VCC. */
  private levels = 0b1000;

  constructor(
    private readonly words: Uint16Array,
    readonly controlIndex: number,
    readonly valueIndex: number,
    private readonly inputs: readonly CaptureInput[],
    private readonly hasLatch: boolean,
  ) {}

  get control(): number {
    return this.words[this.controlIndex];
  }

  get capturesAclk(): boolean {
    const { control } = this;
    const armed = (control & Cctl.Cap) !== 0 && (control & (Cctl.Rising | Cctl.Falling)) !== 0;
    return armed && this.inputs[(control >> Cctl.CcisShift) & 3] === 'aclk';
  }

  get latchLoad(): LatchLoad {
    return this.hasLatch ? (this.control >> Cctl.ClldShift) & 3 : LatchLoad.AtOnce;
  }

  get isLatchStale(): boolean {
    return this.compare !== this.words[this.valueIndex];
  }

  /** Whether a match would only find its flag set and unserved. Those are passed over, so SCCI stays as it is too. */
  get isSpent(): boolean {
    return (this.control & (Cctl.Request | Cctl.Outmod)) === Cctl.Ifg && !this.isLatchStale;
  }

  loadLatch(): void {
    this.compare = this.words[this.valueIndex];
  }

  /** Returns whether the change of input that the write makes is an edge to capture. */
  writeControl(value: number): boolean {
    const readOnly = this.hasLatch ? Cctl.Cci : Cctl.Cci | Cctl.Scci;
    this.words[this.controlIndex] = (value & ~readOnly) | (this.control & readOnly);
    if (!(value & Cctl.Outmod)) this.drive(value & Cctl.Out ? Output.Set : Output.Reset);
    return this.followInput();
  }

  /** Returns whether this is an edge to capture. */
  setInput(input: number, high: boolean): boolean {
    this.levels = high ? this.levels | (1 << input) : this.levels & ~(1 << input);
    return this.followInput();
  }

  capture(count: number): void {
    this.words[this.valueIndex] = this.compare = count;
    if (this.control & Cctl.Ifg) this.words[this.controlIndex] |= Cctl.Cov;
    this.raise();
  }

  match(): void {
    const { control } = this;
    if (!this.hasLatch) this.words[this.controlIndex] = control & Cctl.Cci ? control | Cctl.Scci : control & ~Cctl.Scci;
    if (control & Cctl.Outmod) this.drive(AT_MATCH[(control >> Cctl.OutmodShift) & 7]);
    this.raise();
  }

  matchOfFirstChannel(): void {
    this.drive(AT_TOP[(this.control >> Cctl.OutmodShift) & 7]);
  }

  clearFlag(): void {
    this.words[this.controlIndex] &= ~Cctl.Ifg;
  }

  private raise(): void {
    this.words[this.controlIndex] |= Cctl.Ifg;
    this.onFlag?.();
  }

  private followInput(): boolean {
    const { control } = this;
    const level = (this.levels >> ((control >> Cctl.CcisShift) & 3)) & 1 ? Cctl.Cci : 0;
    if (level === (control & Cctl.Cci)) return false;
    this.words[this.controlIndex] = control ^ Cctl.Cci;
    return (control & Cctl.Cap) !== 0 && (control & (level ? Cctl.Rising : Cctl.Falling)) !== 0;
  }

  private drive(action: Output): void {
    const high = action === Output.Toggle ? !this.output : action === Output.Set;
    if (action === Output.Keep || high === this.output) return;
    this.output = high;
    this.onOutput?.(high);
  }
}
