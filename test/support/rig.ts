import type { BoardType } from '../../emulator/boards/board.js';
import { SKY } from '../../emulator/boards/sky.js';
import type { AirFrame, RadioMode } from '../../emulator/chips/cc2420/air.js';
import type { Engine } from '../../emulator/cpu/engine.js';
import type { FirmwareImage, Segment } from '../../emulator/image/image.js';
import { Firmware, Mote } from '../../emulator/mote.js';
import { ALL_SHORTCUTS, type Shortcuts } from '../../emulator/shortcuts.js';
import { TICKS_PER_US } from '../../emulator/time/ticks.js';
import { DATASHEET_TIMING, type Timing } from '../../emulator/timing.js';
import { assemble, machineCode } from './assembler.js';
import { FASTEST_ENGINE } from './engines.js';
import { evaluate } from './expression.js';
import { F1611_NAMES } from './f1611-names.js';

/** A number, or an expression of register names, bit names and labels, such as 'TASSEL_1 | MC_2'. */
export type Value = number | string;

export interface RigOptions {
  /** The native one by default, if it is built. */
  engine?: Engine;
  /** The data sheets' by default. */
  timing?: Timing;
  board?: BoardType;
  shortcuts?: Shortcuts;
  id?: number;
  seed?: number;
  idInFlash?: boolean;
  patches?: Segment[];
  clockDeviation?: number;
  /** Known besides the F1611's register and bit names. */
  names?: Record<string, number>;
}

/** The top of RAM holds the instructions that a test slips in, and the stack lies below them. */
const SCRATCH_BYTES = 0x100;
const MAX_STEPS = 1_000_000;
const CPU_OFF = 0x10;

/**
 * Boots a program that may be empty. Before it, the stack is set up and the watchdog stopped; after it, the CPU spins
 * at the label `idle`. The mote stands at the program's first instruction.
 */
export function boot(program = '', options: RigOptions = {}): Rig {
  const { ram } = (options.board ?? SKY).chip.memory;
  const source = `
    mov #${ram.end - SCRATCH_BYTES}, sp
    mov #WDTPW | WDTHOLD, &WDTCTL
    jmp start
    idle: jmp idle
    start:
    ${program}
    br #idle`;
  return new Rig(assemble(source, { names: options.names }), options).runTo('start');
}

/** One mote, alone, just out of reset. Times are in µs, with fractions. */
export class Rig {
  readonly mote: Mote;
  readonly serial: { us: number; byte: number }[] = [];
  readonly leds: { us: number; lit: number }[] = [];
  readonly warnings: string[] = [];
  readonly faults: { us: number; pc: number; message: string }[] = [];
  /** `endUs` is undefined until the frame is over. */
  readonly frames: { frame: AirFrame; startUs: number; endUs?: number }[] = [];
  readonly radioModes: { us: number; mode: RadioMode; powerLevel: number }[] = [];
  private readonly scratch: number;

  constructor(
    readonly image: FirmwareImage,
    readonly options: RigOptions = {},
  ) {
    const { board = SKY, timing = DATASHEET_TIMING, shortcuts = ALL_SHORTCUTS, engine = FASTEST_ENGINE } = options;
    const { id = 1, seed = 0, idInFlash = true, patches = [] } = options;
    const us = (ticks = this.mote.now): number => ticks / TICKS_PER_US;
    this.scratch = board.chip.memory.ram.end - SCRATCH_BYTES;
    this.mote = new Mote({
      ...{ firmware: new Firmware(image, board, timing, shortcuts, engine), id, seed, idInFlash, patches, bootAt: 0 },
      clockDeviation: options.clockDeviation,
      surroundings: {
        serialOutput: (byte) => this.serial.push({ us: us(), byte }),
        ledsChanged: (lit) => this.leds.push({ us: us(), lit }),
        warning: (_pc, message) => this.warnings.push(message),
        fault: (pc, message) => this.faults.push({ us: us(), pc, message }),
        frameStarted: (frame) => this.frames.push({ frame, startUs: us(frame.start) }),
        frameEnded: (_frame, time) => (this.frames.at(-1)!.endUs = us(time)),
        modeChanged: (time, mode, powerLevel) => this.radioModes.push({ us: us(time), mode, powerLevel }),
        tuned: () => undefined,
        deafUntil: () => undefined,
      },
    });
    this.runUntilTick(1);
  }

  /** The present, as `mote.setButton` and the like take it. */
  get ticks(): number {
    return Math.max(this.mote.core.limit, this.mclk.timeOf(this.cycles));
  }

  get us(): number {
    return this.ticks / TICKS_PER_US;
  }

  get cycles(): number {
    return this.mote.core.cycles;
  }

  get mclkHz(): number {
    return this.mclk.hz;
  }

  get pc(): number {
    return this.register(0);
  }

  get sr(): number {
    return this.register(2);
  }

  get serialText(): string {
    return this.serial.map(({ byte }) => String.fromCharCode(byte)).join('');
  }

  register(number: number): number {
    const { state } = this.mote.core;
    return number === 2 ? state.status : state.slots[number];
  }

  /** For PC, SP and R4 to R15. */
  setRegister(number: number, value: Value): this {
    this.mote.core.state.slots[number] = this.value(value);
    return this;
  }

  value(value: Value): number {
    if (typeof value === 'number') return value;
    return evaluate(value, (name) => {
      const found = this.options.names?.[name] ?? F1611_NAMES[name] ?? this.image.symbols.find(name)?.address;
      if (found === undefined) throw new Error(`${name} is not defined`);
      return found;
    });
  }

  /** A word of RAM or flash, with no access and no time. Registers are for `read`. */
  peek(address: Value): number {
    return this.mote.core.state.words[this.value(address) >> 1];
  }

  peekWords(address: Value, count: number): number[] {
    return Array.from({ length: count }, (_, i) => this.peek(this.value(address) + 2 * i));
  }

  peekBytes(address: Value, count: number): number[] {
    return [...this.mote.core.state.bytes.subarray(this.value(address), this.value(address) + count)];
  }

  /** Sets words of RAM, with no access and no time. */
  poke(address: Value, ...words: number[]): this {
    this.mote.core.state.words.set(words, this.value(address) >> 1);
    return this;
  }

  runUntilTick(ticks: number): this {
    const { core } = this.mote;
    core.limit = Math.max(core.limit, ticks);
    core.run();
    return this;
  }

  runUntilUs(us: number): this {
    return this.runUntilTick(Math.round(us * TICKS_PER_US));
  }

  runUs(us: number): this {
    return this.runUntilUs(this.us + us);
  }

  /** For as long as MCLK takes for so many cycles at its present rate. The last instruction may run over. */
  runCycles(cycles: number): this {
    return this.runUntilTick(this.mclk.timeOf(this.mclk.countFrom(this.ticks) + cycles));
  }

  /** One instruction, one entry into a handler, or one cycle of sleep. */
  step(): this {
    return this.runUntilTick(this.mclk.timeOf(this.mclk.countFrom(this.ticks)) + 1);
  }

  /** Steps until the next instruction is the one at `address`. */
  runTo(address: Value): this {
    const target = this.value(address);
    for (let steps = 0; this.pc !== target || this.sr & CPU_OFF; steps++) {
      if (this.faults.length > 0) throw new Error(`${this.faults[0].message}, on the way to ${address}`);
      if (steps === MAX_STEPS) throw new Error(`the CPU does not reach ${address}`);
      this.step();
    }
    return this;
  }

  /** Has the CPU, which must be awake, run these lines and then go on where it was. A restart ends them. */
  execute(source: string): this {
    const names = Object.entries(this.options.names ?? {}).map(([name, value]) => `${name} = ${value}\n`);
    return this.slipIn(machineCode(names.join('') + source, this.scratch + 2));
  }

  /** Has the CPU read an address, as a byte below 0x100 and as a word above. It takes 6 cycles. */
  read(address: Value, isByte = this.value(address) < 0x100): number {
    this.poke(this.scratch, 0).slipInWords(isByte ? 0x42d2 : 0x4292, this.value(address), this.scratch);
    return this.peek(this.scratch);
  }

  /** Has the CPU write to an address, as a byte below 0x100 and as a word above. It takes 5 cycles. */
  write(address: Value, value: Value, isByte = this.value(address) < 0x100): this {
    return this.slipInWords(isByte ? 0x40f2 : 0x40b2, this.value(value), this.value(address));
  }

  /** Writes registers in the order given: `rig.set({ TACCR0: 99, TACTL: 'TASSEL_1 | MC_1' })`. */
  set(values: Record<string, Value>): this {
    for (const [address, value] of Object.entries(values)) this.write(address, value);
    return this;
  }

  /** Whether a read of the address has any of these bits. */
  has(address: Value, bits: Value): boolean {
    return (this.read(address) & this.value(bits)) !== 0;
  }

  private get mclk() {
    return this.mote.core.context.clocks.mclk;
  }

  private slipInWords(...words: number[]): this {
    return this.slipIn(new Uint8Array(Uint16Array.from(words).buffer));
  }

  private slipIn(code: Uint8Array): this {
    if (this.sr & CPU_OFF) throw new Error('the CPU is asleep, so it can run nothing for the test');
    const { core } = this.mote;
    const { pc } = this;
    const { restarts } = core;
    const start = this.scratch + 2;
    // A change to a slower MCLK can let the CPU run on within the same step, so it must find a JMP $ there.
    core.state.bytes.set([...code, 0xff, 0x3f], start);
    this.setRegister(0, start);
    for (let steps = 0; this.pc !== start + code.length || this.sr & CPU_OFF; steps++) {
      if (core.restarts !== restarts || this.faults.length > 0) return this;
      if (steps === MAX_STEPS) throw new Error('the instructions of the test do not end');
      this.step();
    }
    return this.setRegister(0, pc);
  }
}
