import { Cursor, upToDamage } from './cursor.js';
import type { DebugSections } from './dwarf-forms.js';
import { readLineTable, type LineTable } from './dwarf-lines.js';
import { Attribute, DwarfUnit, Tag, type Entry } from './dwarf-unit.js';
import type { DebugInfo, SourceFunction, SourceLine } from './source-files.js';

/** An inlined copy points to the abstract function, which may point to its declaration. */
const MAX_REFERENCES = 4;

interface PlacedEntry {
  readonly entry: Entry;
  readonly unit: DwarfUnit;
  readonly files: LineTable['files'];
}

export function readDwarf(sections: DebugSections): DebugInfo {
  const tables = new Map<number, LineTable>();
  const byOffset = new Map<number, PlacedEntry>();
  const addUnit = (unit: DwarfUnit): void => {
    const [root, ...entries] = unit.entries;
    const offset = unit.number(root, Attribute.StmtList);
    if (offset === undefined) return;
    const table = tables.get(offset) ?? readLineTable(sections, offset, unit.text(root, Attribute.CompDir) ?? '');
    tables.set(offset, table);
    for (const entry of entries) byOffset.set(entry.offset, { entry, unit, files: table.files });
  };
  upToDamage(() => {
    for (const cursor = new Cursor(sections('.debug_info')); !cursor.isAtEnd;) {
      const start = cursor.at;
      const { body, offsetSize } = cursor.unit();
      upToDamage(() => addUnit(new DwarfUnit(sections, start, body, offsetSize)));
    }
  });
  return { sequences: [...tables.values()].flatMap(({ sequences }) => sequences), functions: readFunctions(byOffset) };
}

function readFunctions(byOffset: ReadonlyMap<number, PlacedEntry>): SourceFunction[] {
  const functions: SourceFunction[] = [];
  const enclosing: { depth: number; found: SourceFunction }[] = [];
  for (const placed of byOffset.values()) {
    const { entry, unit } = placed;
    while (enclosing.length > 0 && enclosing[enclosing.length - 1].depth >= entry.depth) enclosing.pop();
    upToDamage(() => {
      const origins = originsOf(placed, byOffset);
      const name = origins.map((origin) => origin.unit.text(origin.entry, Attribute.Name)).find(Boolean);
      const ranges = unit.ranges(entry).filter(({ start, end }) => end > start);
      const caller = entry.tag === Tag.InlinedSubroutine ? enclosing.at(-1)?.found : undefined;
      if (name === undefined || ranges.length === 0 || (entry.tag === Tag.InlinedSubroutine && !caller)) return;
      const declared = origins.map((origin) => lineOf(origin, Attribute.DeclFile, Attribute.DeclLine)).find(Boolean);
      const calledAt = lineOf(placed, Attribute.CallFile, Attribute.CallLine);
      const found = { name, ranges, declared, inlined: caller && { caller, calledAt } };
      functions.push(found);
      enclosing.push({ depth: entry.depth, found });
    });
  }
  return functions;
}

/** The entry, and then those that it takes attributes from. */
function originsOf(first: PlacedEntry, byOffset: ReadonlyMap<number, PlacedEntry>): PlacedEntry[] {
  const origins = [first];
  while (origins.length <= MAX_REFERENCES) {
    const { unit, entry } = origins[origins.length - 1];
    const offset = unit.number(entry, Attribute.AbstractOrigin) ?? unit.number(entry, Attribute.Specification);
    const next = offset === undefined ? undefined : byOffset.get(offset);
    if (!next) break;
    origins.push(next);
  }
  return origins;
}

function lineOf({ entry, unit, files }: PlacedEntry, fileAt: Attribute, lineAt: Attribute): SourceLine | undefined {
  const [file, line] = [files[unit.number(entry, fileAt) ?? -1], unit.number(entry, lineAt)];
  return file && line ? { file, line } : undefined;
}
