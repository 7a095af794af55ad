import type { NetworkView } from '../../replies.js';
import type { Point, Size } from '../canvas.js';
import { clamp } from '../format.js';

/** The place at the middle of the picture, in metres, and pixels to the metre. As in Cooja, y grows downwards. */
export interface Camera extends Point {
  readonly scale: number;
}

/** Clears the caption above, and the buttons and the ruler below. */
const MARGIN = 42;
const SCALES = [1e-7, 1e4] as const;

export const toScreen = (camera: Camera, size: Size, { x, y }: Point): Point => ({
  x: (x - camera.x) * camera.scale + size.width / 2,
  y: (y - camera.y) * camera.scale + size.height / 2,
});

export const toWorld = (camera: Camera, size: Size, { x, y }: Point): Point => ({
  x: (x - size.width / 2) / camera.scale + camera.x,
  y: (y - size.height / 2) / camera.scale + camera.y,
});

export const panned = (camera: Camera, way: Point): Camera => ({
  ...camera,
  x: camera.x - way.x / camera.scale,
  y: camera.y - way.y / camera.scale,
});

/** What is under `fixed` stays there. */
export function zoomed(camera: Camera, size: Size, factor: number, fixed?: Point): Camera {
  const scale = clamp(camera.scale * factor, ...SCALES);
  const { x, y } = fixed ? toWorld(camera, size, fixed) : camera;
  const shrink = camera.scale / scale;
  return { scale, x: x + (camera.x - x) * shrink, y: y + (camera.y - y) * shrink };
}

function bounds({ motes, transmitRange }: NetworkView): Point & Size {
  const [xs, ys] = [motes.map(({ x }) => x), motes.map(({ y }) => y)];
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const least = motes.length > 2 ? Math.min(1, transmitRange || 1) : 2 * (transmitRange || 10);
  return {
    x: (left + right) / 2,
    y: (top + bottom) / 2,
    width: Math.max(least, right - left),
    height: Math.max(least, bottom - top),
  };
}

export function fitted(view: NetworkView, size: Size): Camera {
  if (view.motes.length === 0) return { x: 0, y: 0, scale: 1 };
  const { x, y, width, height } = bounds(view);
  return {
    x,
    y,
    scale: clamp(Math.min((size.width - 2 * MARGIN) / width, (size.height - 2 * MARGIN) / height), ...SCALES),
  };
}

/** In pixels: as large as lets most motes stand apart. */
export function moteRadius(view: NetworkView, { scale }: Camera): number {
  const { width, height } = bounds(view);
  const spacing = Math.max(
    Math.sqrt((width * height) / view.motes.length),
    Math.max(width, height) / view.motes.length,
  );
  return clamp(0.21 * spacing * scale, 2.5, 12) || 12;
}
