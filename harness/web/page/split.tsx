import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { clamp } from './format.js';
import { followDrag, handleKey } from './input.js';

interface SplitProps {
  readonly direction: 'row' | 'column';
  readonly label: string;
  /** The first child's share, to begin with. */
  readonly percent: number;
  readonly children: [VNode, VNode];
}

export function Split({ direction, label, percent: initial, children: [first, second] }: SplitProps): VNode {
  const [percent, setPercent] = useState(initial);
  const whole = useRef<HTMLDivElement>(null);
  const isRow = direction === 'row';
  const shift = (by: number): void => setPercent(clamp(percent + by, 15, 85));
  const onPointerDown = (down: PointerEvent): void => {
    const { clientWidth, clientHeight } = whole.current!;
    followDrag(down, ({ x, y }) => shift(100 * (isRow ? x / clientWidth : y / clientHeight)));
  };
  const [less, more] = isRow ? ['ArrowLeft', 'ArrowRight'] : ['ArrowUp', 'ArrowDown'];
  return (
    <div class={`split ${direction}`} ref={whole} style={{ '--first': `${percent}%` }}>
      {first}
      <div
        role="separator"
        tabIndex={0}
        aria-label={label}
        aria-orientation={isRow ? 'vertical' : 'horizontal'}
        aria-valuenow={Math.round(percent)}
        onPointerDown={onPointerDown}
        onKeyDown={(event) => handleKey(event, { [less]: () => shift(-4), [more]: () => shift(4) })}
      />
      {second}
    </div>
  );
}
