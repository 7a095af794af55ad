export function order(first: number): unknown[] {
  const heard: number[] = [];
  let count = first & 3;
  const next = (): number => heard.push(count++);
  const three = (a: number, b: number, c: number): number[] => [a, b, c];
  const items = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  items[next()] += count * next();
  const absent = count > 3 ? undefined : { use: (value: number) => value };
  let held: number | undefined = first & 4 ? undefined : 0;
  held ??= next();
  let flag = count > 4;
  flag ||= next() > 3;
  flag &&= next() > 4;
  return [count + next() + count, three(count, next(), count), absent?.use(next()), items, held, flag, heard];
}

export function loops(limit: number): unknown[] {
  const seen: unknown[] = [];
  for (let i = 0, j = 9; i < (limit & 15); i++, j--) {
    switch (i % 5) {
      case 0:
        continue;
      // falls through
      case 1:
        seen.push('one');
      // falls through
      default:
        seen.push(j);
        break;
      case 3:
        seen.push('three');
    }
    if (i > j) break;
  }
  let left = limit & 3;
  do seen.push(left);
  while (left-- > 0);
  const growing = [1];
  for (const item of growing) if (item < (limit & 31)) growing.push(2 * item);
  return [seen, growing];
}

export function closures(count: number): unknown[] {
  const made: (() => number)[] = [];
  let shared = 0;
  for (let round = 0; round < (count & 3); round++) made.push(() => round + shared++);
  for (const item of [10, 20]) {
    let own = item;
    made.push(() => ++own);
  }
  const early = (): number => late;
  const late = count & 255;
  const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
  return [made.map((each) => each() + each()), shared, early(), factorial(count & 15)];
}

interface Settings {
  readonly name: string;
  readonly size?: number;
  readonly inner?: { readonly pair: readonly [number, number?] };
}

function describe({ name, size = 5, inner }: Settings): string {
  const [first = -1, second = first] = inner?.pair ?? [];
  return `${name}: ${size}, ${first}, ${second}, ${inner?.pair[0]} "µ?\\"`;
}

export function records(choice: number): unknown[] {
  const given: Partial<Settings> = choice & 1 ? { size: 0 } : {};
  const inner = choice & 2 ? { pair: [choice & 15] as const } : undefined;
  const byName = { plain: 1, other: 2 };
  const name = choice & 4 ? 'plain' : 'other';
  const mixed: string | number[] = choice & 8 ? name : [1];
  // eslint-disable-next-line prefer-const -- The rule misses an assignment through an assertion; the compiler may not.
  let count = choice & 3;
  return [
    count * (count satisfies number)++,
    describe({ name, inner }),
    describe({ size: 9, ...given, name }),
    byName[name],
    typeof mixed === 'string',
    `pl${'ain'}` === name,
    !`${choice & 16 ? '' : name}`,
  ];
}
