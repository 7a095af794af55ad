import type { CycleTable } from '../cpu/cycles.js';
import type { Engine } from '../cpu/engine.js';
import { hex } from '../diagnostics.js';
import type { FirmwareImage } from '../image/image.js';
import { isReserved } from '../image/sections.js';
import { endOf } from '../image/segments.js';
import { contains, isFlash, type AddressRange, type Chip, type MemoryMap } from '../mcu/chip.js';
import { findVariables } from './start-up.js';

/** SP may go from `top` down to `floor`. */
export interface StackBounds {
  readonly floor: number;
  readonly top: number;
  /** The variable that holds the stack, if one does. */
  readonly name?: string | undefined;
}

const VECTORS_END = 0x10000;

/** What an image keeps where in a chip's memory, as far as it says. */
export class MemoryUse {
  readonly knowsSections: boolean;
  /** In RAM. */
  private readonly variables: readonly AddressRange[];
  private readonly map: MemoryMap;
  private readonly vectorsStart: number;

  constructor(
    private readonly image: FirmwareImage,
    chip: Chip,
    cycles: CycleTable,
    engine: Engine,
  ) {
    const { sections, segments } = image;
    this.map = chip.memory;
    this.vectorsStart = VECTORS_END - 2 * chip.vectorCount;
    this.knowsSections = sections !== undefined && sections.length > 0;
    const found = sections?.length === 0 ? findVariables(segments, chip, cycles, engine) : undefined;
    this.variables = found ? [found] : (sections ?? []).filter((each) => !isReserved(each) && this.isRam(each.start));
  }

  isRam(address: number): boolean {
    return this.ramAround(address) !== undefined;
  }

  /** Whether it is programmed, and in a section of code. Constants may lie there too. */
  isInProgram(address: number): boolean {
    if (!this.isProgrammed(address) || this.isVector(address)) return false;
    const { sections = [] } = this.image;
    return !this.knowsSections || sections.some((section) => section.isCode && contains(section, address));
  }

  /** Whether the image was linked with code here, as far as can be told. */
  holdsCode(address: number): boolean {
    const { symbols } = this.image;
    if (symbols.objectAt(address)) return false;
    return this.isInProgram(address) || (symbols.functionAt(address)?.size ?? 0) > 0;
  }

  /** Only of a function whose size is known. */
  functionStart(address: number): number | undefined {
    const found = this.image.symbols.functionAt(address);
    return found?.size ? found.address : undefined;
  }

  startsFunction(address: number): boolean {
    return this.image.symbols.functionAt(address)?.address === address;
  }

  nameOfCode(address: number): string {
    const name = this.image.symbols.functionAt(address)?.name;
    return name === undefined ? `the instruction at ${hex(address)}` : `${name}, at ${hex(address)},`;
  }

  /** A place that the CPU should not have gone to. */
  describe(address: number): string {
    const { symbols } = this.image;
    const object = symbols.objectAt(address)?.name;
    if (this.isRam(address))
      return object === undefined ? 'which is data in RAM' : `which is data: the variable ${object}`;
    if (!isFlash(this.map, address)) return 'where there is no flash or RAM';
    if (object !== undefined) return `which is data: the constant ${object}`;
    if (this.isVector(address)) return 'which is among the interrupt vectors';
    if (!this.isInProgram(address)) {
      return this.isProgrammed(address) ? 'which is data in flash' : 'which is flash that the image leaves erased';
    }
    const name = symbols.functionAt(address)?.name;
    return name === undefined ? 'in flash' : `in the middle of ${name}`;
  }

  describeOutsideRam(): string {
    const { start, end } = this.map.ram;
    return `outside RAM (${hex(start)} to ${hex(end - 1)})`;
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
      return { floor: ram.start, top: this.variables.reduce((top, { end }) => Math.max(top, end), 0) };
    }
    return {
      floor: this.variables.reduce((floor, { end }) => (end < sp ? Math.max(floor, end) : floor), ram.start),
      top: this.variables.reduce((top, { start }) => (start >= sp ? Math.min(top, start) : top), ram.end),
    };
  }

  /** Where a stack goes when it passes this floor. */
  describeBelow(floor: number): string {
    if (!this.ramAround(floor - 1)) return `past the start of RAM at ${hex(floor)}`;
    // A byte of padding may lie between.
    const victim = this.image.symbols.objectAt(floor - 1) ?? this.image.symbols.objectAt(floor - 2);
    return `into the variables below ${hex(floor)}${victim ? `, beginning with ${victim.name}` : ''}`;
  }

  private isProgrammed(address: number): boolean {
    return this.image.segments.some((segment) => segment.address <= address && address < endOf(segment));
  }

  private isVector(address: number): boolean {
    return address >= this.vectorsStart && address < VECTORS_END;
  }

  private ramAround(address: number): AddressRange | undefined {
    return [this.map.ram, this.map.mirror].find((range) => contains(range, address));
  }
}
