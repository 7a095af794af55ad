import { FULL_SHARE, type FrameMark, type Lane, LANES, type TimelineRow, type TimelineView } from '../../replies.js';
import type { Size } from '../canvas.js';
import { formatClock, roundStep } from '../format.js';
import type { Moment } from '../state.js';
import { font, type Palette } from '../theme.js';

export const GUTTER = 46;
export const AXIS_HEIGHT = 20;
export const ROW_HEIGHT = 21;

/** The top and the height of each lane in a row. Place tells them apart as well as colour does. */
export const LANE_SHAPES: Readonly<Record<Lane, readonly [number, number]>> = {
  on: [1, 12],
  tx: [1, 8],
  rx: [6, 7],
  interfered: [5, 3],
  red: [14, 2],
  green: [16, 2],
  blue: [18, 2],
  unpowered: [7, 1],
};

export interface Scene {
  readonly view: TimelineView;
  readonly size: Size;
  /** The window, which is ahead of `view` while the user drags. */
  readonly startUs: number;
  readonly spanUs: number;
  readonly moteIds: readonly number[];
  readonly scrollTop: number;
  readonly colours: Palette;
  readonly chosenId?: number;
  readonly moment?: Moment;
}

/** In wider columns a sleeping radio's wake-ups would merge into a solid bar, so its height shows the time on. */
const LEVEL_COLUMN_US = 30e3;
const TICK_SPACING = 110;
const CLOCK_STEPS_US = [15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 43_200].map(
  (seconds) => seconds * 1e6,
);

function tickStepUs(leastUs: number): number {
  if (leastUs <= 10e6) return Math.max(1, roundStep(leastUs));
  return CLOCK_STEPS_US.find((us) => us >= leastUs) ?? 86_400e6 * roundStep(Math.max(1, leastUs / 86_400e6));
}

class Painter {
  private readonly scale: number;

  constructor(
    private readonly pen: CanvasRenderingContext2D,
    private readonly scene: Scene,
  ) {
    this.scale = (scene.size.width - GUTTER) / scene.spanUs;
  }

  paint(): void {
    const { pen } = this;
    const { view, size, moteIds, scrollTop, colours, chosenId } = this.scene;
    const first = Math.floor(scrollTop / ROW_HEIGHT);
    const shown = moteIds.slice(first, first + Math.ceil(size.height / ROW_HEIGHT));
    const tops = new Map(
      shown.map((id, index) => [id, AXIS_HEIGHT + (first + index) * ROW_HEIGHT - Math.round(scrollTop)]),
    );
    [pen.textBaseline, pen.textAlign, pen.font] = ['middle', 'right', font(12)];
    shown.forEach((id, index) => {
      const colour = id === chosenId ? colours.picked : (first + index) % 2 ? colours.stripe : colours.panel;
      this.box(colour, 0, tops.get(id)!, size.width, ROW_HEIGHT);
      pen.fillStyle = colours.text;
      pen.fillText(String(id), GUTTER - 8, tops.get(id)! + ROW_HEIGHT / 2);
    });
    this.box(colours.panel, 0, 0, GUTTER, AXIS_HEIGHT);
    this.box(colours.line, GUTTER - 1, 0, 1, size.height);

    pen.beginPath();
    pen.rect(GUTTER, 0, size.width, size.height);
    pen.clip();
    [pen.textAlign, pen.font] = ['left', font(10, 600)];
    for (const row of view.rows) if (tops.has(row.moteId)) this.row(row, tops.get(row.moteId)!);
    for (const frame of view.frames) if (tops.has(frame.moteId)) this.frame(frame, tops.get(frame.moteId)!);
    this.box(`${colours.page}c0`, Math.max(0, this.xOf(view.nowUs)), 0, size.width, size.height);
    this.axis();
  }

  private xOf(timeUs: number): number {
    return GUTTER + (timeUs - this.scene.startUs) * this.scale;
  }

  private box(colour: string, x: number, y: number, width: number, height: number): void {
    this.pen.fillStyle = colour;
    this.pen.fillRect(x, y, width, height);
  }

  private row({ lanes }: TimelineRow, top: number): void {
    const { pen } = this;
    const { view, colours } = this.scene;
    const [left, columnWidth] = [Math.round(this.xOf(view.startUs)), view.columnUs * this.scale];
    LANES.forEach((lane, index) => {
      const [offset, height] = LANE_SHAPES[lane];
      const isLevel = lane === 'on' && view.columnUs > LEVEL_COLUMN_US;
      const leastWidth = lane === 'on' || view.columnUs > LEVEL_COLUMN_US ? 1 : 2;
      const runs = lanes[index];
      pen.fillStyle = colours[lane === 'unpowered' ? 'text' : lane];
      for (let at = 0; at < runs.length; at += 3) {
        const filled = isLevel ? Math.ceil((height * runs[at + 2]) / FULL_SHARE) : height;
        const width = Math.max(leastWidth, runs[at + 1] * columnWidth);
        pen.fillRect(left + runs[at] * columnWidth, top + offset + height - filled, width, filled);
      }
    });
  }

  private frame({ serial, timeUs, durationUs, kind, receiver }: FrameMark, top: number): void {
    const { pen } = this;
    const { colours, moment } = this.scene;
    const [x, width] = [this.xOf(timeUs), durationUs * this.scale];
    const [offset, height] = LANE_SHAPES.on;
    const label = [receiver === undefined ? kind : `${kind} → ${receiver}`, kind].find(
      (text) => pen.measureText(text).width + 4 < width,
    );
    if (label) {
      this.box(colours.tx, x, top + offset, width, height);
      pen.fillStyle = colours.onAccent;
      pen.fillText(label, x + 2, top + offset + height / 2 + 0.5);
    }
    if (serial !== moment?.frame?.serial) return;
    [pen.strokeStyle, pen.lineWidth] = [colours.text, 1.5];
    pen.strokeRect(x - 1, top, width + 2, height + 2);
  }

  private axis(): void {
    const { pen } = this;
    const { size, colours, startUs, spanUs, moment } = this.scene;
    this.box(colours.panel, 0, 0, size.width, AXIS_HEIGHT);
    this.box(colours.line, 0, AXIS_HEIGHT - 1, size.width, 1);
    const stepUs = tickStepUs(TICK_SPACING / this.scale);
    const decimals = stepUs >= 1e6 ? 0 : stepUs >= 1e3 ? 3 : 6;
    pen.font = font(11);
    const [pickedX, text] = moment ? [Math.round(this.xOf(moment.timeUs)), formatClock(moment.timeUs, 6)] : [NaN, ''];
    const pickedWidth = pen.measureText(text).width + 8;
    for (let atUs = Math.max(0, Math.floor(startUs / stepUs)) * stepUs; atUs < startUs + spanUs; atUs += stepUs) {
      const x = Math.round(this.xOf(atUs));
      this.box(`${colours.tree}40`, x, 4, 1, size.height);
      pen.fillStyle = colours.muted;
      if (x >= GUTTER && !(Math.abs(x - pickedX) < pickedWidth))
        pen.fillText(formatClock(atUs, decimals), x + 4, AXIS_HEIGHT / 2);
    }
    if (!moment) return;
    this.box(colours.text, pickedX, 0, 1, size.height);
    this.box(colours.text, pickedX, 2, pickedWidth, AXIS_HEIGHT - 4);
    pen.fillStyle = colours.panel;
    pen.fillText(text, pickedX + 4, AXIS_HEIGHT / 2);
  }
}

export const drawTimeline = (pen: CanvasRenderingContext2D, scene: Scene): void => new Painter(pen, scene).paint();
