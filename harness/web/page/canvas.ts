import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export function useSize(element: RefObject<HTMLElement | null>): Size {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ target }]) => {
      if (target.clientWidth > 0) setSize({ width: target.clientWidth, height: target.clientHeight });
    });
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, [element]);
  return size;
}

/** Paints after each render, but once a frame at most, in CSS pixels. */
export function usePainting(
  canvas: RefObject<HTMLCanvasElement | null>,
  { width, height }: Size,
  paint: (pen: CanvasRenderingContext2D) => void,
): void {
  useLayoutEffect(() => {
    const frame = requestAnimationFrame(() => {
      const element = canvas.current!;
      const pixels = { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) };
      if (element.width !== pixels.width || element.height !== pixels.height) Object.assign(element, pixels);
      const pen = element.getContext('2d')!;
      pen.save();
      pen.scale(devicePixelRatio, devicePixelRatio);
      pen.clearRect(0, 0, width, height);
      paint(pen);
      pen.restore();
    });
    return () => cancelAnimationFrame(frame);
  });
}
