import { hex } from '../diagnostics.js';
import type { FirmwareImage, ImageSection } from '../image/image.js';
import { contains, type AddressRange, type MemoryMap } from '../mcu/chip.js';

/** SP may go from `top` down to `floor`. */
export interface StackBounds {
  readonly floor: number;
  readonly top: number;
  /** The variable that holds the stack, if one does. */
  readonly name?: string | undefined;
}

/** Room that a linker script sets aside holds no variables. */
const RESERVED = /^\.(stack|heap)/;

/** What an image keeps where in a chip's memory, as far as it says. */
export class MemoryUse {
  /** In RAM. */
  private readonly variables: readonly ImageSection[];

  constructor(
    private readonly image: FirmwareImage,
    private readonly map: MemoryMap,
  ) {
    this.variables = (image.sections ?? []).filter(({ name, start }) => !RESERVED.test(name) && this.ramAround(start));
  }

  holdsVariable(address: number): boolean {
    return this.variables.some((section) => contains(section, address));
  }

  /** The stack that starts at `top`. */
  stackFrom(top: number): StackBounds {
    return { ...this.stackAround(top), top };
  }

  /** The most that a stack with this SP can span. */
  stackAround(sp: number): StackBounds {
    const ram = this.ramAround(sp - 1);
    if (!ram) return { floor: 0, top: sp };
    if (this.holdsVariable(sp - 1)) {
      const holder = this.image.symbols.objectAt(sp - 1);
      if (holder) return { floor: holder.address, top: holder.address + holder.size, name: holder.name };
      const end = Math.max(...this.variables.map(({ end }) => end));
      return { floor: ram.start, top: end };
    }
    const below = this.variables.map(({ end }) => end).filter((end) => end < sp);
    const above = this.variables.map(({ start }) => start).filter((start) => start >= sp);
    return { floor: Math.max(ram.start, ...below), top: Math.min(ram.end, ...above) };
  }

  /** Where a stack goes when it passes this floor. */
  describeBelow(floor: number): string {
    if (!this.ramAround(floor - 1)) return `past the start of RAM at ${hex(floor)}`;
    // A byte of padding may lie between.
    const victim = this.image.symbols.objectAt(floor - 1) ?? this.image.symbols.objectAt(floor - 2);
    return `into the variables below ${hex(floor)}${victim ? `, of which ${victim.name} is the first` : ''}`;
  }

  private ramAround(address: number): AddressRange | undefined {
    return [this.map.ram, this.map.mirror].find((range) => contains(range, address));
  }
}
