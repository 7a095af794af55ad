// What a core tells those who watch its firmware. Each call comes between two instructions.

/** A mistake that the firmware cannot go on from. */
export interface Fault {
  /** Of the instruction to blame. */
  readonly address: number;
  readonly message: string;
}

/** Looks for faults at no cost to a sound program. One that it returns stops the CPU. */
export interface Supervisor {
  /** SP has left its window, by the instruction at `address` or by an interrupt before it. Sets a new window. */
  stackMoved(address: number, byInterrupt: boolean): Fault | undefined;
  /** The instruction at PC is about to be decoded. */
  vetCode(): Fault | undefined;
  /** The CPU cannot run what lies at PC, for this reason. */
  explain(obstacle: string): Fault;
  reset(): void;
}

/** Changes no result. With either of the first two methods, it makes the engine run an instruction at a time. */
export interface Tracer {
  /** The instruction at PC comes next. Registers and memory may be changed here. */
  beforeInstruction?(): void;
  /** Its accesses have been delivered. */
  afterInstruction?(address: number): void;
  /**
   * The engine has returned, as it does when the CPU goes to sleep. `atBranch` says that the last instruction was a
   * branch, in a program that stops at them.
   */
  afterRun?(atBranch: boolean): void;
  /** The CPU stands at the handler's first instruction. */
  afterInterrupt?(): void;
  /** Also as the power goes off. */
  beforeReset?(): void;
  /** The CPU stands at the target of its reset vector. */
  afterReset?(): void;
  afterFault?(fault: Fault): void;
}
