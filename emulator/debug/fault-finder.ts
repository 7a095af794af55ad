import type { Core } from '../mcu/core.js';
import type { Fault, Supervisor } from '../mcu/supervision.js';
import type { Code } from './code.js';
import type { MemoryUse } from './memory-use.js';
import { Peak } from './peak.js';
import { StackWatch } from './stack-watch.js';

/** Tells a mote's faults by their causes. */
export class FaultFinder implements Supervisor {
  readonly stack: StackWatch;
  readonly peakStackBytes = new Peak();

  constructor(
    private readonly core: Core,
    private readonly code: Code,
    use: MemoryUse,
  ) {
    this.stack = new StackWatch(core.state, use);
  }

  stackMoved(address: number, byInterrupt: boolean): Fault | undefined {
    const overflow = this.stack.moved(address, byInterrupt ? undefined : this.code);
    const { context, cycles, meter } = this.core;
    this.peakStackBytes.offer(this.stack.depthBytes, context.clocks.mclk.timeOf(cycles), meter.settledUntil);
    if (overflow === undefined) return undefined;
    return { address, message: byInterrupt ? `${overflow}, as an interrupt was taken` : overflow };
  }

  vetCode(): Fault | undefined {
    return undefined;
  }

  explain(obstacle: string): Fault {
    return { address: this.core.pc & 0xfffff, message: obstacle };
  }

  reset(): void {
    this.stack.reset();
  }
}
