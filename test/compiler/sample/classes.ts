export interface Sized {
  readonly size: number;
  grow?(by: number): number;
}

export abstract class Shape implements Sized {
  readonly notes: string[] = ['shape'];
  protected readonly corners: number = 0;

  constructor(protected scale: number) {
    this.notes.push(`${this.corners} corners`);
  }

  abstract get size(): number;

  grow?(by: number): number;

  describe(...extras: number[]): string {
    return `${this.size} with ${this.corners} and ${extras.length}`;
  }
}

export class Square extends Shape {
  protected override readonly corners = 4;

  get size(): number {
    return this.scale * this.scale;
  }

  override grow(by: number): number {
    return (this.scale += by);
  }
}

class Circle extends Shape {
  constructor(
    radius: number,
    readonly label = `circle ${radius}`,
  ) {
    super(2 * radius);
    this.notes.push(label);
  }

  get size(): number {
    return this.scale;
  }

  set size(size: number) {
    this.scale = size / 3;
  }

  override describe(...extras: number[]): string {
    return `${this.label}: ${super.describe(0, ...extras)}`;
  }
}

export function shapes(scale: number, foreign: Sized): unknown[] {
  const circle = new Circle(scale);
  circle.size += 1;
  const own = [new Square(scale), circle];
  const all: Sized[] = [...own, { size: 7, grow: (by) => -by }, { size: 8 }, foreign];
  return [
    all.map((each) => [each.grow?.(2), each.size]),
    own.map((each: Shape) => [each.describe(1, 2), each.grow?.(1), each.notes]),
    all.indexOf(circle),
  ];
}
