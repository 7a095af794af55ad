import type { Cell } from '../cpu/cell.js';
import { Comparators } from '../cpu/comparators.js';
import type { CycleTable } from '../cpu/cycles.js';
import type { Checkpoint, Engine, Execute } from '../cpu/engine.js';
import { saveContext, takeVector } from '../cpu/interrupt-entry.js';
import type { Program } from '../cpu/program.js';
import { Reflexes } from '../cpu/reflex.js';
import { CpuState, Layout, MAX_BUDGET, MAX_POWER_CHANGES, Register, Slot, Status, Wide } from '../cpu/state.js';
import type { Diagnostics } from '../diagnostics.js';
import type { Shortcuts } from '../shortcuts.js';
import { WIDE_ZERO } from '../time/ticks.js';
import type { Timeline } from '../time/timeline.js';
import type { Timing } from '../timing.js';
import { BasicClock } from './basic-clock.js';
import { Bus } from './bus.js';
import type { Chip } from './chip.js';
import { loadInstructions } from './code-loader.js';
import { dcoCurve } from './dco.js';
import { Interrupts } from './interrupts.js';
import type { CpuControl, Peripheral, PeripheralContext, ResetKind } from './peripheral.js';
import { CpuMode, cpuModeOf, powerBitsOf, PowerMeter } from './power-meter.js';
import { Speculation } from './speculation.js';
import type { Fault, Supervisor, Tracer } from './supervision.js';

const NO_TRACERS: readonly Tracer[] = [];

export interface CoreOptions {
  readonly chip: Chip;
  readonly program: Program;
  readonly engine: Engine;
  readonly timeline: Timeline;
  readonly timing: Timing;
  readonly diagnostics: Diagnostics;
  readonly shortcuts: Shortcuts;
  /** The ticks that its clocks take for a second. */
  readonly second: number;
}

/**
 * The CPU in time: it takes turns between the engine, interrupts and alarms. An instruction is indivisible. Its
 * accesses happen as it ends, and alarms that fell due meanwhile ring after them.
 */
export class Core implements CpuControl {
  readonly state: CpuState;
  readonly context: PeripheralContext;
  readonly meter = new PowerMeter();
  /** 1 during a speculative run that was told so. */
  readonly assumesClearAir: Cell;
  /** `run` starts nothing at or after this time. It may change during a run. */
  limit = WIDE_ZERO;
  restarts = 0;
  supervisor: Supervisor | undefined = undefined;
  private tracers = NO_TRACERS;
  private readonly chip: Chip;
  private readonly cycleTable: CycleTable;
  private readonly program: Program;
  private readonly timeline: Timeline;
  private readonly clocks: BasicClock;
  private readonly bus: Bus;
  private readonly slots: Int32Array;
  private readonly wide: Float64Array;
  private readonly powerChanges: Float64Array;
  private readonly execute: Execute;
  private readonly speculation: Speculation;
  private readonly peripherals: Peripheral[];
  private readonly nonMaskable: number;
  private cyclesPerTick = WIDE_ZERO;
  private powerBits = 0;
  private running = false;

  constructor({ chip, program, engine, timeline, timing, diagnostics, shortcuts, second }: CoreOptions) {
    this.chip = chip;
    this.cycleTable = timing.cycles[chip.cpu];
    this.program = program;
    this.timeline = timeline;
    this.state = new CpuState(chip.memory.size);
    this.slots = this.state.slots;
    this.wide = this.state.wide;
    this.slots[Slot.SkipsLoops] = Number(shortcuts.skipLoops);
    this.slots[Slot.TranslatesBlocks] = Number(shortcuts.translate);
    this.execute = engine.attach(this.state, program);
    this.bus = new Bus(this.state, program, chip.memory, diagnostics);
    const reflexes = new Reflexes(this.state, shortcuts.reflexes);
    this.clocks = new BasicClock(this.bus, timeline, reflexes, dcoCurve(chip.dco, timing), chip.vloHz, second);
    const interrupts = new Interrupts(this.state, chip.vectorCount);
    this.nonMaskable = 1 << interrupts.nonMaskableVector;
    const comparators = new Comparators(this.state);
    const { bus, clocks } = this;
    this.context = { bus, timeline, clocks, interrupts, reflexes, comparators, diagnostics, timing, cpu: this };
    this.powerChanges = new Float64Array(this.state.buffer, Layout.PowerChanges, MAX_POWER_CHANGES);
    this.slots[Slot.VectorCount] = chip.vectorCount;
    this.assumesClearAir = reflexes.cell();
    const { ram } = chip.memory;
    const newCheckpoint = (): Checkpoint => engine.checkpoint(this.state, program, ram.start, ram.end);
    this.speculation = new Speculation(this.state, newCheckpoint, clocks.mclk, this.execute, this.assumesClearAir);
    this.setTracers(NO_TRACERS);
    this.peripherals = [this.clocks];
    clocks.onRetune = () => {
      this.cyclesPerTick = clocks.mclk.hz / second;
      this.recordPower(timeline.now);
    };
  }

  get cycles(): number {
    return this.wide[Wide.Cycles];
  }

  get pc(): number {
    return this.slots[Register.Pc];
  }

  get nextAlarm(): number {
    return this.timeline.first.at;
  }

  /** The time of the next thing that `run` would do. */
  get nextActivity(): number {
    const alarm = this.nextAlarm;
    const cycle = this.nextCycle;
    return cycle === Infinity ? alarm : Math.min(alarm, this.clocks.mclk.timeOf(cycle));
  }

  /** Peripherals are reset in the order in which they were added. */
  add<T extends Peripheral>(peripheral: T): T {
    this.peripherals.push(peripheral);
    return peripheral;
  }

  /** Returns a function that ends the tracing. Both may be called during a run. */
  trace(tracer: Tracer): () => void {
    this.setTracers([...this.tracers, tracer]);
    return () => {
      const others = this.tracers.filter((other) => other !== tracer);
      this.setTracers(others.length > 0 ? others : NO_TRACERS);
    };
  }

  powerOn(): void {
    this.slots.fill(0, Register.Pc, 16);
    this.reset('powerOn');
  }

  /** Stops the CPU and every peripheral. */
  powerOff(): void {
    this.reset('powerOn');
    // The cycles of a reset are not spent, since none follows.
    this.state.cycles -= this.cycleTable.interrupt;
    this.halt();
  }

  restart(cause: string): void {
    if (!this.running) return;
    this.context.diagnostics.warn(`${cause}, so the mote restarts`);
    this.restarts++;
    this.reset('restart');
  }

  stall(cycles: number): void {
    this.wide[Wide.Cycles] += cycles;
  }

  get isSpeculating(): boolean {
    return this.speculation.isOpen;
  }

  run(): void {
    const { timeline, wide, clocks } = this;
    if (this.isSpeculating && this.speculation.settle(Math.min(this.limit, this.nextAlarm))) this.followEngine();
    let stopAt = NaN;
    let revision = clocks.revision;
    let deadline = WIDE_ZERO;
    for (;;) {
      const alarm = this.nextAlarm;
      const next = alarm < this.limit ? alarm : this.limit;
      if (next !== stopAt || revision !== clocks.revision) {
        stopAt = next;
        revision = clocks.revision;
        deadline = clocks.mclk.countFrom(next);
      }
      const cycle = this.nextCycle;
      if (cycle < deadline) {
        wide[Wide.Cycles] = cycle;
        this.step(deadline - cycle < MAX_BUDGET ? (deadline - cycle) | 0 : MAX_BUDGET);
        continue;
      }
      const reached = Math.max(wide[Wide.Cycles], deadline);
      if (wide[Wide.NextDue] <= reached && this.context.comparators.recallAlarms(reached)) continue;
      if (alarm >= this.limit) return;
      wide[Wide.Cycles] = reached;
      timeline.ringFirst();
    }
  }

  /**
   * Lets the engine run on by itself towards `until`, as if nothing came from outside, and tells no peripheral. The
   * next `run` keeps that if its limit and any new alarm allow, and otherwise takes it back. Returns the time before
   * which the mote can have done nothing that shows.
   */
  speculate(until: number, assumesClearAir = false): number {
    const isOnItsOwn = this.slots[Slot.InterruptCycles] !== 0 && !this.program.isCounting && this.requests() === 0;
    const hasRun = isOnItsOwn && this.speculation.run(this.nextCycle, Math.min(until, this.nextAlarm), assumesClearAir);
    return hasRun ? Math.min(this.speculation.reached, this.nextAlarm) : this.nextActivity;
  }

  /** Takes back a run that assumed clear air, and makes the part of it before `time` again. */
  retrace(time: number): void {
    this.speculation.settle(-Infinity);
    this.speculation.run(this.nextCycle, Math.min(time, this.nextAlarm), true);
  }

  get isAsleep(): boolean {
    return (this.slots[Register.Sr] & Status.CpuOff) !== 0;
  }

  /** The cycle at which the CPU or a comparator next acts, if no alarm comes first. */
  private get nextCycle(): number {
    const { wide } = this;
    if (!this.running) return Infinity;
    const isAwake = (this.powerBits & Status.CpuOff) === 0 || this.requests() !== 0;
    return isAwake || wide[Wide.NextDue] < wide[Wide.Cycles] ? wide[Wide.Cycles] : wide[Wide.NextDue];
  }

  /** A tracer must see every interrupt. */
  private setTracers(tracers: readonly Tracer[]): void {
    this.tracers = tracers;
    const isLeftToEngine = this.context.reflexes.enabled && tracers === NO_TRACERS;
    this.slots[Slot.InterruptCycles] = isLeftToEngine ? this.cycleTable.interrupt : 0;
  }

  /** The vectors that are requested and not masked. */
  private requests(): number {
    const { slots } = this;
    return slots[Register.Sr] & Status.Gie ? slots[Slot.Pending] : slots[Slot.Pending] & this.nonMaskable;
  }

  private step(budget: number): void {
    const requests = this.requests();
    const isTraced = this.tracers !== NO_TRACERS;
    if (requests === 0 && !isTraced) return this.runEngine(budget);
    if (requests !== 0 && this.leavesInterruptToEngine(requests, budget)) return;
    const { wide } = this;
    if (wide[Wide.NextDue] <= wide[Wide.Cycles]) {
      this.catchUpComparators();
    } else if (requests !== 0 && (wide[Wide.EnabledAt] !== wide[Wide.Cycles] || this.powerBits & Status.CpuOff)) {
      this.enterInterrupt(31 - Math.clz32(requests));
    } else if (!isTraced) {
      this.runEngine(1);
    } else if (this.tracers.some(followsInstructions)) {
      this.traceInstruction();
    } else {
      this.runTraced(requests === 0 ? budget : 1);
    }
  }

  /** Returns false, with nothing changed, if the engine does not enter it. */
  private leavesInterruptToEngine(requests: number, budget: number): boolean {
    const { slots, wide, cycles } = this;
    const isRoutine = slots[Slot.InterruptCycles] !== 0 && this.context.reflexes.hasEvent(31 - Math.clz32(requests));
    if (!isRoutine || wide[Wide.NextDue] <= cycles) return false;
    this.runEngine(budget);
    return this.cycles !== cycles || !this.running;
  }

  private traceInstruction(): void {
    for (const tracer of this.tracers) tracer.beforeInstruction?.();
    const { pc, cycles } = this;
    // The first try may only decode the instruction.
    do this.runTraced(1);
    while (this.running && this.cycles === cycles);
    if (this.running) for (const tracer of this.tracers) tracer.afterInstruction?.(pc);
  }

  private runTraced(budget: number): void {
    const { slots, restarts } = this;
    slots[Slot.StoppedAtBranch] = 0;
    this.runEngine(budget);
    const atBranch = slots[Slot.StoppedAtBranch] !== 0 && this.restarts === restarts;
    if (this.running) for (const tracer of this.tracers) tracer.afterRun?.(atBranch);
  }

  private runEngine(budget: number): void {
    this.slots[Slot.Budget] = budget;
    this.execute();
    this.followEngine();
  }

  private followEngine(): void {
    const { slots, wide } = this;
    if (slots[Slot.PowerChangeCount] !== 0) this.followPowerChanges();
    if ((slots[Slot.ReflexesRun] | slots[Slot.NoteCount]) !== 0) this.context.reflexes.follow();
    this.clocks.assumePowerBits(this.powerBits);
    if (slots[Slot.Refused] !== 0) this.catchUpComparators();
    if (slots[Slot.StackMovedBy] !== 0) this.followStack(slots[Slot.StackMovedBy] - 1, false);
    if (slots[Slot.AccessCount] !== 0) {
      this.timeline.now = this.clocks.mclk.timeOf(wide[Wide.Cycles]);
      this.bus.deliver();
    } else if (slots[Slot.Undecoded] !== 0) {
      this.decodeNext();
    }
    if ((slots[Register.Sr] & Status.LowPower) !== this.powerBits) this.followPowerBits();
  }

  private followPowerChanges(): void {
    const { slots, powerChanges, clocks } = this;
    const count = slots[Slot.PowerChangeCount];
    this.meter.recordLog(powerChanges, count, clocks.mclk);
    this.powerBits = powerBitsOf(powerChanges[count - 1]);
    slots[Slot.PowerChangeCount] = 0;
    // For the writes that were posted meanwhile, all by a CPU whose clocks ran.
    clocks.assumePowerBits(0);
  }

  private catchUpComparators(): void {
    const { comparators } = this.context;
    this.slots[Slot.Refused] = 0;
    if (comparators.recallAlarms(this.cycles)) return;
    this.timeline.now = this.clocks.mclk.timeOf(this.cycles);
    comparators.catchUp();
  }

  private decodeNext(): void {
    this.slots[Slot.Undecoded] = 0;
    const { supervisor, pc } = this;
    const fault = supervisor?.vetCode();
    if (fault) return this.fail(fault);
    const obstacle = loadInstructions(this.chip, this.cycleTable, this.state, this.program, pc);
    if (obstacle !== undefined)
      this.fail(supervisor?.explain(obstacle) ?? { address: pc & 0xfffff, message: obstacle });
  }

  private followStack(address: number, byInterrupt: boolean): void {
    this.slots[Slot.StackMovedBy] = 0;
    const fault = this.supervisor?.stackMoved(address, byInterrupt);
    if (!fault) return;
    // Whatever the stack ran into is no second mistake.
    this.slots[Slot.AccessCount] = 0;
    this.fail(fault);
  }

  private fail(fault: Fault): void {
    this.timeline.now = this.clocks.mclk.timeOf(this.cycles);
    this.halt();
    this.context.diagnostics.fault(fault.address, fault.message);
    for (const tracer of this.tracers) tracer.afterFault?.(fault);
  }

  private enterInterrupt(vector: number): void {
    const { slots, state, bus } = this;
    const pc = slots[Register.Pc];
    saveContext(state, bus.memory);
    takeVector(state, vector);
    this.followPowerBits();
    this.context.interrupts.accept(vector);
    this.wide[Wide.Cycles] += this.cycleTable.interrupt;
    if (slots[Register.Sp] < slots[Slot.StackLow]) this.followStack(pc, true);
    if (slots[Slot.AccessCount] !== 0) bus.deliver();
    if (this.tracers !== NO_TRACERS && this.running) for (const tracer of this.tracers) tracer.afterInterrupt?.();
  }

  private followPowerBits(): void {
    const { cycles } = this;
    const now = this.clocks.mclk.timeOf(cycles);
    this.timeline.now = now;
    this.powerBits = this.slots[Register.Sr] & Status.LowPower;
    this.recordPower(now);
    this.clocks.setPowerBits(this.powerBits);
  }

  private reset(kind: ResetKind): void {
    const { timeline, clocks } = this;
    const { now } = timeline;
    for (const tracer of this.tracers) tracer.beforeReset?.();
    this.slots[Slot.AccessCount] = 0;
    this.state.status = 0;
    this.running = true;
    this.followPowerBits();
    timeline.now = now;
    for (const peripheral of this.peripherals) peripheral.reset(kind);
    this.state.cycles = Math.max(this.cycles, clocks.mclk.countFrom(now)) + this.cycleTable.interrupt;
    takeVector(this.state, this.chip.vectorCount - 1);
    this.supervisor?.reset();
    for (const tracer of this.tracers) tracer.afterReset?.();
  }

  private halt(): void {
    this.running = false;
    this.recordPower(this.timeline.now);
  }

  private recordPower(time: number): void {
    const mode = this.running ? cpuModeOf(this.powerBits) : CpuMode.Off;
    this.meter.record(time, mode, this.cyclesPerTick, this.restarts);
  }
}

function followsInstructions(tracer: Tracer): boolean {
  return tracer.beforeInstruction !== undefined || tracer.afterInstruction !== undefined;
}
