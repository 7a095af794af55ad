import type { Flight, MoteView, NetworkView } from '../../replies.js';
import type { Point, Size } from '../canvas.js';
import { formatNumber, roundStep } from '../format.js';
import { font, type Palette } from '../theme.js';
import { type Camera, toScreen } from './camera.js';
import type { Colouring } from './colouring.js';

export interface Layers {
  readonly tree: boolean;
  readonly frames: boolean;
  readonly ranges: boolean;
}

export interface Scene {
  readonly view: NetworkView;
  readonly camera: Camera;
  readonly size: Size;
  readonly radius: number;
  readonly colours: Palette;
  readonly colouring: Colouring;
  readonly layers: Layers;
  readonly chosenId?: number;
  readonly pickedFlight?: Flight;
}

const SMALLEST_LABELLED = 7;
const LED_COLOURS = ['red', 'green', 'blue'] as const;

class Painter {
  private readonly places: Map<number, Point>;

  constructor(
    private readonly pen: CanvasRenderingContext2D,
    private readonly scene: Scene,
  ) {
    this.places = new Map(scene.view.motes.map((mote) => [mote.id, toScreen(scene.camera, scene.size, mote)]));
  }

  paint(): void {
    const { view, layers, colours, chosenId, pickedFlight, radius } = this.scene;
    const visible = view.motes.filter(({ id }) => this.isVisible(this.places.get(id)!, 2 * radius));
    this.pen.textAlign = 'center';
    this.pen.textBaseline = 'middle';
    this.ranges();
    if (layers.tree) this.tree();
    if (layers.frames) this.flights(view.flights, colours.tx, radius < SMALLEST_LABELLED ? 1.5 : 2.5);
    if (pickedFlight) this.flights([pickedFlight], colours.interfered, 3);
    const height = ({ id, isRoot }: MoteView): number => (id === chosenId ? 2 : isRoot ? 1 : 0);
    for (const mote of visible.sort((a, b) => height(a) - height(b))) this.mote(mote);
    this.ruler();
  }

  private isVisible({ x, y }: Point, margin: number): boolean {
    const { width, height } = this.scene.size;
    return x > -margin && y > -margin && x < width + margin && y < height + margin;
  }

  private circle({ x, y }: Point, radius: number): void {
    this.pen.moveTo(x + radius, y);
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
  }

  /** Each shape is stroked by itself, which is quicker than one path that covers the canvas. */
  private stroke(colour: string, width: number, trace: () => void): void {
    const { pen } = this;
    [pen.strokeStyle, pen.lineWidth] = [colour, width];
    pen.beginPath();
    trace();
    pen.stroke();
  }

  private arrow(fromId: number, toId: number, colour: string, width: number): void {
    const { pen, places } = this;
    const [from, to] = [places.get(fromId), places.get(toId)];
    if (!from || !to) return;
    const length = Math.hypot(to.x - from.x, to.y - from.y);
    const gap = this.scene.radius + 2;
    if (length < gap || !this.isVisible(from, length)) return;
    const [dx, dy] = [(to.x - from.x) / length, (to.y - from.y) / length];
    const [x, y] = [to.x - dx * gap, to.y - dy * gap];
    const head = this.scene.radius < 4 ? 0 : Math.min(4 + 2 * width, length / 4);
    this.stroke(colour, width, () => {
      pen.moveTo(from.x, from.y);
      pen.lineTo(x, y);
      if (head === 0) return;
      pen.moveTo(x - head * (dx + dy / 2), y - head * (dy - dx / 2));
      pen.lineTo(x, y);
      pen.lineTo(x - head * (dx - dy / 2), y - head * (dy + dx / 2));
    });
  }

  private ranges(): void {
    const { pen, places } = this;
    const { view, camera, colours, layers, chosenId } = this.scene;
    const [reach, disturbance] = [view.transmitRange * camera.scale, view.interferenceRange * camera.scale];
    for (const place of layers.ranges && reach > 0 ? places.values() : []) {
      if (this.isVisible(place, reach)) this.stroke(`${colours.rx}50`, 1, () => this.circle(place, reach));
    }
    for (const { from, to } of view.links) {
      if (layers.ranges || from === chosenId) this.arrow(from, to, `${colours.rx}90`, 1);
    }
    const chosen = places.get(chosenId ?? -1);
    if (!chosen) return;
    for (const [radius, colour, dashes] of [
      [disturbance, colours.tree, [5, 5]],
      [reach, colours.rx, []],
    ] as const) {
      // Dashing a circle far larger than the picture takes long.
      pen.setLineDash(radius < 5000 ? dashes : []);
      this.stroke(colour, 1, () => this.circle(chosen, radius));
      pen.fillStyle = `${colour}14`;
      pen.fill();
    }
  }

  private tree(): void {
    const { view, colours, chosenId, radius } = this.scene;
    const parents = new Map(view.motes.map(({ id, parent }) => [id, parent]));
    const toRoot = new Set([chosenId]);
    for (const id of toRoot) toRoot.add(parents.get(id ?? -1));
    for (const [id, parent] of parents) {
      if (parent === undefined) continue;
      if (toRoot.has(id)) this.arrow(id, parent, colours.text, 2);
      else this.arrow(id, parent, colours.tree, radius < SMALLEST_LABELLED ? 1 : 1.25);
    }
  }

  /** An arrow to the addressee, or rings for a broadcast. */
  private flights(flights: readonly Flight[], colour: string, width: number): void {
    const { radius } = this.scene;
    for (const { from, to } of flights) {
      const place = this.places.get(from);
      if (to !== undefined) this.arrow(from, to, colour, width);
      else if (place)
        this.stroke(colour, width / 2, () => [1.6, 2.1].forEach((size) => this.circle(place, size * radius)));
    }
  }

  private mote(mote: MoteView): void {
    const { pen } = this;
    const { colours, colouring, chosenId, layers } = this.scene;
    const place = this.places.get(mote.id)!;
    const { x, y } = place;
    const radius = mote.isRoot ? Math.max(5, this.scene.radius) : this.scene.radius;
    const outline = (size: number): void =>
      mote.isRoot ? pen.roundRect(x - size, y - size, 2 * size, 2 * size, 2) : this.circle(place, size);
    const { fill, ink } = mote.isOn ? colouring.paintOf(mote) : { fill: colours.panel, ink: colours.muted };

    if (mote.id === chosenId) this.stroke(colours.text, 2, () => outline(radius + 4));
    const halo =
      layers.frames &&
      { transmitting: colours.tx, receiving: colours.rx, interfered: '', listening: '', off: '' }[mote.radio];
    this.stroke(halo || colours.muted, halo ? radius / 2 : 2, () => outline(radius));
    pen.fillStyle = fill;
    pen.fill();
    if (!mote.isOn) {
      this.stroke(colours.muted, 1.5, () => {
        pen.moveTo(x - radius, y + radius);
        pen.lineTo(x + radius, y - radius);
      });
    }
    if (this.scene.radius < SMALLEST_LABELLED) return;
    [pen.fillStyle, pen.font] = [ink, font(Math.min(12, Math.round(radius * (mote.id > 99 ? 0.9 : 1.15))), 600)];
    pen.fillText(String(mote.id), x, y + 0.5, 2 * radius - 2);
    LED_COLOURS.forEach((name, index) => {
      pen.fillStyle = colours[name];
      if (mote.leds & (1 << index)) pen.fillRect(x - 9 + 6.5 * index, y + radius + 3, 5, 5);
    });
  }

  private ruler(): void {
    const { pen } = this;
    const { camera, size, colours } = this.scene;
    const metres = roundStep(40 / camera.scale);
    const [right, y] = [size.width - 10, size.height - 8];
    const left = right - metres * camera.scale;
    this.stroke(colours.muted, 1, () => {
      pen.moveTo(left, y - 4);
      for (const [x, toY] of [
        [left, y],
        [right, y],
        [right, y - 4],
      ])
        pen.lineTo(x, toY);
    });
    [pen.fillStyle, pen.font] = [colours.muted, font(11)];
    pen.fillText(`${formatNumber(metres)} m`, (left + right) / 2, y - 8);
  }
}

export const drawNetwork = (pen: CanvasRenderingContext2D, scene: Scene): void => new Painter(pen, scene).paint();
