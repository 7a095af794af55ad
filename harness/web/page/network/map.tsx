import type { Signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { MoteView, NetworkView } from '../../replies.js';
import { command } from '../api.js';
import { type Point, usePainting, useSize } from '../canvas.js';
import { formatPercent, roundStep } from '../format.js';
import { followDrag, handleKey, pointOf, zoomOf } from '../input.js';
import { chosenId, isRecord, moment } from '../state.js';
import { palette } from '../theme.js';
import { type Camera, fitted, moteRadius, panned, toScreen, toWorld, zoomed } from './camera.js';
import type { Colouring } from './colouring.js';
import { drawNetwork, type Layers } from './draw.js';

interface MapProps {
  readonly view: NetworkView;
  readonly colouring: Colouring;
  readonly layers: Layers;
  /** Undefined to fit every mote in. */
  readonly held: Signal<Camera | undefined>;
  readonly isAdding: Signal<boolean>;
}

const KEY_PAN = 40;
const KEY_MOVE = 10;
const SMALLEST_TARGET = 8;

export function NetworkMap({ view: latest, colouring, layers, held, isAdding }: MapProps): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
  /** Where a mote has been put, until the server tells the same. */
  const [placed, setPlaced] = useState<Point & { id: number; isSent?: boolean }>();
  const [hovered, setHovered] = useState<number>();
  const view = {
    ...latest,
    motes: latest.motes.map((mote) => (mote.id === placed?.id ? { ...mote, x: placed.x, y: placed.y } : mote)),
  };
  useEffect(() => void (placed?.isSent && setPlaced(undefined)), [latest]);

  const camera = held.value ?? fitted(view, size);
  const radius = moteRadius(latest, camera);
  const chosen = view.motes.find(({ id }) => id === chosenId.value);
  const frame = moment.value?.frame;
  const pickedFlight = frame && { from: frame.moteId, to: frame.receiver };
  const scene = {
    view,
    camera,
    size,
    radius,
    colouring,
    layers,
    pickedFlight,
    colours: palette.value,
    chosenId: chosen?.id,
  };
  usePainting(canvas, size, (pen) => size.width > 0 && drawNetwork(pen, scene));

  useEffect(() => {
    if (!chosen || !held.value) return;
    const { x, y } = toScreen(camera, size, chosen);
    if (x < 0 || y < 0 || x > size.width || y > size.height) held.value = { ...camera, x: chosen.x, y: chosen.y };
  }, [chosen?.id]);

  /** To about a pixel, so that a saved file has no long fractions. */
  const tidy = (metres: number): number => Number(metres.toFixed(Math.max(0, Math.ceil(Math.log10(camera.scale)))));
  const shifted = ({ id, x, y }: MoteView, way: Point) => ({
    id,
    x: tidy(x + way.x / camera.scale),
    y: tidy(y + way.y / camera.scale),
  });

  async function move(to: Point & { id: number }): Promise<void> {
    setPlaced(to);
    const isRefused = (await command('move', to)) === undefined;
    setPlaced((now) => (now !== to ? now : isRefused ? undefined : { ...to, isSent: true }));
  }

  async function add({ x, y }: Point): Promise<void> {
    held.value = camera;
    const reply = await command('add', { like: chosen?.id, x: tidy(x), y: tidy(y) });
    if (reply) chosenId.value = reply.id;
  }

  function moteAt(point: Point): MoteView | undefined {
    let [nearest, distance]: [MoteView | undefined, number] = [undefined, Math.max(SMALLEST_TARGET, radius + 2)];
    for (const mote of view.motes) {
      const { x, y } = toScreen(camera, size, mote);
      const away = Math.hypot(x - point.x, y - point.y);
      // The chosen one is drawn on top.
      if (mote === chosen && away <= radius) return mote;
      if (away <= distance) [nearest, distance] = [mote, away];
    }
    return nearest;
  }

  function onPointerDown(down: PointerEvent): void {
    if (down.button !== 0) return;
    const point = pointOf(down);
    const mote = moteAt(point);
    if (mote) chosenId.value = mote.id;
    if (mote && !isRecord.value) {
      const onDrag = (way: Point): void => {
        held.value = camera;
        setPlaced(shifted(mote, way));
      };
      return followDrag(down, onDrag, (way) => way && void move(shifted(mote, way)));
    }
    const onClick = (): void => {
      if (isAdding.value) void add(toWorld(camera, size, point));
      else chosenId.value = mote?.id;
    };
    followDrag(
      down,
      (way) => (held.value = panned(camera, way)),
      (way) => way ?? onClick(),
    );
  }

  const zoom = (factor: number) => () => (held.value = zoomed(camera, size, factor));
  const fit = () => (held.value = undefined);

  function onKeyDown(event: KeyboardEvent): void {
    const canEdit = !isRecord.value;
    const go = (x: number, y: number) => (): void => {
      const pixels = roundStep(KEY_MOVE / camera.scale) * camera.scale;
      const isMove = event.shiftKey && chosen && canEdit;
      held.value = isMove ? camera : panned(camera, { x: -x * KEY_PAN, y: -y * KEY_PAN });
      if (isMove) void move(shifted(chosen, { x: x * pixels, y: y * pixels }));
    };
    const turn = (by: number) => (): void => {
      const index = chosen ? view.motes.indexOf(chosen) + by : Math.min(0, by);
      chosenId.value = view.motes.at(index % view.motes.length)?.id;
    };
    handleKey(event, {
      ArrowLeft: go(-1, 0),
      ArrowRight: go(1, 0),
      ArrowUp: go(0, -1),
      ArrowDown: go(0, 1),
      '+': zoom(1.5),
      '=': zoom(1.5),
      '-': zoom(1 / 1.5),
      f: fit,
      n: turn(1),
      p: turn(-1),
      c: () => chosen && (held.value = { ...camera, x: chosen.x, y: chosen.y }),
      a: () => canEdit && add(camera),
      o: () => canEdit && chosen && command('setPower', { id: chosen.id, on: !chosen.isOn }),
      Delete: () => canEdit && chosen && command('remove', { id: chosen.id }),
    });
  }

  function onWheel(event: WheelEvent): void {
    event.preventDefault();
    held.value = zoomed(held.value ?? camera, size, zoomOf(event), pointOf(event));
  }

  const under = view.motes.find(({ id }) => id === hovered);
  return (
    <>
      <canvas
        ref={canvas}
        class={under ? 'over-mote' : isAdding.value ? 'adding' : ''}
        tabIndex={0}
        role="application"
        aria-label="Map of the network. N and P choose a mote, and Shift with an arrow moves it"
        title={under && `Mote ${under.id}: radio on ${formatPercent(under.onPercent)}`}
        onPointerDown={onPointerDown}
        onPointerMove={(event) => setHovered(moteAt(pointOf(event))?.id)}
        onWheel={onWheel}
        onKeyDown={onKeyDown}
      />
      <div class="bar zoom">
        <button class="square" aria-label="Zoom the map out" onClick={zoom(1 / 1.5)}>
          −
        </button>
        <button class="square" aria-label="Zoom the map in" onClick={zoom(1.5)}>
          +
        </button>
        <button onClick={fit}>Fit</button>
      </div>
    </>
  );
}
