import type { Core } from '../mcu/core.js';
import type { Fault, Supervisor } from '../mcu/supervision.js';
import type { Firmware } from '../mote.js';
import { BadBranchFinder } from './bad-branch.js';
import type { Code } from './code.js';
import { verdictOnBoard } from './other-board.js';
import { Peak } from './peak.js';
import { StackWatch } from './stack-watch.js';

/** Tells a mote's faults by their causes. */
export class FaultFinder implements Supervisor {
  readonly stack: StackWatch;
  readonly peakStackBytes = new Peak();
  private readonly branches: BadBranchFinder;

  constructor(
    private readonly core: Core,
    private readonly code: Code,
    private readonly firmware: Firmware,
  ) {
    this.stack = new StackWatch(core.state, firmware.memoryUse);
    this.branches = new BadBranchFinder(core.state, code, firmware.memoryUse, this.stack);
  }

  stackMoved(address: number, byInterrupt: boolean): Fault | undefined {
    const overflow = this.stack.moved(address, byInterrupt ? undefined : this.code);
    const { context, cycles, meter } = this.core;
    this.peakStackBytes.offer(this.stack.depthBytes, context.clocks.mclk.timeOf(cycles), meter.settledUntil);
    if (overflow === undefined) return undefined;
    return { address, message: byInterrupt ? `${overflow}, as an interrupt was taken` : overflow };
  }

  vetCode(): Fault | undefined {
    return this.branches.vet();
  }

  explain(obstacle: string): Fault {
    const address = this.core.pc & 0xfffff;
    const { image, board, memoryUse } = this.firmware;
    const isExtended = memoryUse.holdsCode(address) && this.code.needsMsp430x(address);
    const lack = `it is an MSP430X instruction, which the ${board.name}'s ${board.chip.name} does not have`;
    const message = isExtended ? `${obstacle}: ${lack}; ${verdictOnBoard(image, board.chip)}` : obstacle;
    return this.branches.explain(message) ?? { address, message };
  }

  reset(): void {
    this.stack.reset();
  }
}
