// Pointer and keyboard.
import type { Point } from './canvas.js';

export const pointOf = ({ offsetX, offsetY }: MouseEvent): Point => ({ x: offsetX, y: offsetY });

/** How much a turn of the wheel magnifies. A pinch arrives as small turns, with Ctrl. */
export const zoomOf = ({ deltaY, deltaMode, ctrlKey }: WheelEvent): number =>
  2 ** Math.max(-1, Math.min(1, -deltaY * (deltaMode > 0 ? 0.1 : ctrlKey ? 0.01 : 0.004)));

const CLICK_SLOP = 4;

/** Follows a press until it ends: `onDrag` gets the way that it has gone, and `onEnd` gets none for a click. */
export function followDrag(down: PointerEvent, onDrag: (way: Point) => void, onEnd?: (way?: Point) => void): void {
  const element = down.currentTarget as HTMLElement;
  const listening = new AbortController();
  let way: Point | undefined;
  const onMove = ({ clientX, clientY }: PointerEvent): void => {
    const next = { x: clientX - down.clientX, y: clientY - down.clientY };
    if (way ?? Math.hypot(next.x, next.y) > CLICK_SLOP) onDrag((way = next));
  };
  const onUp = (): void => {
    listening.abort();
    onEnd?.(way);
  };
  element.setPointerCapture(down.pointerId);
  element.addEventListener('pointermove', onMove, listening);
  element.addEventListener('pointerup', onUp, listening);
  element.addEventListener('pointercancel', onUp, listening);
}

export type KeyActions = Readonly<Record<string, (() => unknown) | undefined>>;

/** Leaves the browser's own shortcuts alone. */
export function handleKey(event: KeyboardEvent, actions: KeyActions): void {
  const action = actions[event.key.length === 1 ? event.key.toLowerCase() : event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}

export const submitting =
  (action: () => unknown) =>
  (event: Event): void => {
    event.preventDefault();
    action();
  };
