import { contains } from '../../mcu/chip.js';
import type { FirmwareImage } from '../image.js';
import { countUpTo } from '../search.js';
import type { DebugSections } from './dwarf-forms.js';
import { readDwarf } from './dwarf.js';
import type { LineRange, SourceFunction, SourceLine } from './source-files.js';
import { readStabs } from './stabs.js';

/** Either part is absent where the image does not tell it. */
export interface SourcePlace {
  readonly functionName: string | undefined;
  readonly source: SourceLine | undefined;
}

/** Which function and line each address of an image comes from. Damaged parts of its debug information are left out. */
export class SourceMap {
  /** In order of address. */
  readonly lines: readonly LineRange[];
  readonly functions: readonly SourceFunction[];

  constructor(
    private readonly image: FirmwareImage,
    sections: DebugSections,
  ) {
    const endOf = (start: number): number => start + (image.symbols.functionAt(start)?.size ?? 0);
    const formats = [readDwarf(sections), readStabs(sections, endOf)];
    // A linker moves the code that it drops to address 0, or to the last address.
    const isKept = ({ start, end }: { start: number; end: number }): boolean =>
      start > 0 && (image.sections ?? []).some((section) => contains(section, start) && end <= section.end);
    this.lines = formats
      .flatMap(({ sequences }) => sequences)
      .flatMap((ranges) => (ranges.length > 0 && isKept(ranges[0]) ? ranges.filter(isKept) : []))
      .sort((a, b) => a.start - b.start);
    const kept = new Set<SourceFunction>();
    for (const found of formats.flatMap(({ functions }) => functions)) {
      if (found.ranges.every(isKept) && (!found.inlined || kept.has(found.inlined.caller))) kept.add(found);
    }
    this.functions = [...kept];
  }

  lineAt(address: number): LineRange | undefined {
    const count = countUpTo(this.lines, address, ({ start }) => start);
    return count > 0 && address < this.lines[count - 1].end ? this.lines[count - 1] : undefined;
  }

  /** The innermost function at an address, and then each that it was inlined into. There is always one. */
  placesAt(address: number): SourcePlace[] {
    const places: SourcePlace[] = [];
    const range = this.lineAt(address);
    let source: SourceLine | undefined = range?.line ? range : undefined;
    let found = this.functions.findLast(({ ranges }) => ranges.some((each) => contains(each, address)));
    for (; found?.inlined; found = found.inlined.caller) {
      places.push({ functionName: found.name, source });
      source = found.inlined.calledAt;
    }
    return [...places, { functionName: found?.name ?? this.image.symbols.functionAt(address)?.name, source }];
  }
}
