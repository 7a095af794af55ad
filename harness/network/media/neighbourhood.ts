import { withRoom } from '../room.js';
import type { Position } from '../setup.js';
import type { Neighbours, Station } from './station.js';

/** Finds the stations within a range of each other from a grid, so that the cost follows their density. */
export class Neighbourhood {
  private readonly cells = new Map<string, readonly Station[]>();
  private readonly known = new Map<Station, Neighbours>();
  /** X and Y, by index. */
  private places: Float64Array = new Float64Array(0);

  constructor(private readonly range: number) {}

  add(station: Station): void {
    this.places = withRoom(this.places, 2 * (station.index + 1));
    this.places.set([station.position.x, station.position.y], 2 * station.index);
    const key = this.keyOf(station.position, 0, 0);
    this.cells.set(key, [...this.stationsIn(key), station]);
    this.forgetAround(station);
  }

  remove(station: Station): void {
    this.forgetAround(station);
    const key = this.keyOf(station.position, 0, 0);
    this.cells.set(
      key,
      this.stationsIn(key).filter((other) => other !== station),
    );
  }

  /** Those strictly nearer than the range, in the order in which they joined the network. */
  of(station: Station): Neighbours {
    let neighbours = this.known.get(station);
    if (!neighbours) {
      const distanceTo = (other: Station): number => distanceBetween(station.position, other.position);
      const stations = this.around(station.position)
        .filter((other) => other !== station && distanceTo(other) < this.range && !station.cutOff.includes(other))
        .sort((a, b) => a.index - b.index);
      neighbours = {
        stations,
        indices: stations.map(({ index }) => index),
        distances: Float64Array.from(stations, distanceTo),
      };
      this.known.set(station, neighbours);
    }
    return neighbours;
  }

  /** By their indices. If not, neither is among the other's. */
  mayBeNear(a: number, b: number): boolean {
    const { places } = this;
    const dx = places[2 * a] - places[2 * b];
    const dy = places[2 * a + 1] - places[2 * b + 1];
    return Math.sqrt(dx * dx + dy * dy) <= this.range;
  }

  forget(station: Station): void {
    this.known.delete(station);
  }

  private forgetAround(station: Station): void {
    if (this.known.size > 0) for (const other of this.around(station.position)) this.known.delete(other);
  }

  private around(position: Position): Station[] {
    const keys = [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => this.keyOf(position, dx, dy)));
    // Far from the origin, a step of one cell is lost in rounding.
    return keys.filter((key, index) => keys.indexOf(key) === index).flatMap((key) => this.stationsIn(key));
  }

  private stationsIn(key: string): readonly Station[] {
    return this.cells.get(key) ?? [];
  }

  private keyOf({ x, y }: Position, dx: number, dy: number): string {
    return `${Math.floor(x / this.range) + dx},${Math.floor(y / this.range) + dy}`;
  }
}

function distanceBetween(a: Position, b: Position): number {
  const [dx, dy, dz] = [a.x - b.x, a.y - b.y, a.z - b.z];
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}
