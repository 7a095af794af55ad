export const MOTE_RANGES_HELP = 'write ids and ranges, such as 1, 4-7';

/** No text takes every mote. Undefined if the text is not a list of ids and ranges. */
export function parseMoteRanges(text: string): ((id: number) => boolean) | undefined {
  const ranges: [number, number][] = [];
  for (const part of text.replace(/\s*-\s*/g, '-').match(/[^\s,]+/g) ?? []) {
    const [, from, dash, to] = /^(\d+)(-?)(\d*)$/.exec(part) ?? [];
    if (from === undefined) return undefined;
    ranges.push([Number(from), dash ? Number(to || Infinity) : Number(from)]);
  }
  return (id) => ranges.length === 0 || ranges.some(([from, to]) => id >= from && id <= to);
}
