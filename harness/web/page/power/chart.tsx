import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import UPlot from 'uplot';
import type { PowerSeries } from '../../replies.js';
import { useSize } from '../canvas.js';
import { formatClock, formatNumber, formatPercent, UNKNOWN } from '../format.js';
import { font, palette, type Palette } from '../theme.js';

const LEGEND_HEIGHT = 24;
const TICK_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400, 432_000];

/** The legend shows the latest values unless the pointer asks for others. */
function showLatest(plot: UPlot): void {
  if ((plot.cursor.left ?? -1) < 0) plot.setLegend({ idx: plot.data[0].length - 1 });
}

function optionsFor(colours: Palette, chosenId: number | undefined): Omit<UPlot.Options, 'width' | 'height'> {
  const grid = { stroke: `${colours.line}90`, width: 1 };
  const axis = { stroke: colours.muted, font: font(11), grid, ticks: { ...grid, size: 4 } };
  const line = (label: string, stroke: string, dash?: number[]): UPlot.Series => ({
    label,
    stroke,
    dash,
    width: 1.5,
    points: { show: false },
    value: (_, percent: number | null) => formatPercent(percent ?? undefined),
  });
  return {
    hooks: { draw: [showLatest], setCursor: [showLatest] },
    padding: [8, 20, 0, 0],
    cursor: { drag: { x: false, y: false }, y: false },
    scales: { x: { time: false }, y: { range: (_plot, _low, high) => [0, 1.05 * (high || 1)] } },
    axes: [
      {
        ...axis,
        size: 24,
        space: 70,
        incrs: TICK_SECONDS,
        values: (_, ticks) => ticks.map((seconds) => formatClock(seconds * 1e6, 0)),
      },
      { ...axis, size: 48, space: 22, values: (_, ticks) => ticks.map((percent) => `${formatNumber(percent)}%`) },
    ],
    series: [
      {
        label: 'Radio on at',
        value: (_, seconds: number | null) => (seconds === null ? UNKNOWN : formatClock(seconds * 1e6, 0)),
      },
      line('mean without roots', colours.tx),
      line('highest', colours.interfered, [6, 3]),
      ...(chosenId === undefined ? [] : [line(`mote ${chosenId}`, colours.text, [2, 2])]),
    ],
  };
}

export function PowerChart({ series, chosenId }: { series: PowerSeries; chosenId?: number }): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<UPlot | undefined>(undefined);
  const { width, height } = useSize(holder);
  const colours = palette.value;
  const shape = [width, height, colours, chosenId];

  useEffect(() => {
    if (width === 0) return undefined;
    plot.current = new UPlot(
      { ...optionsFor(colours, chosenId), width, height: height - LEGEND_HEIGHT },
      undefined,
      holder.current!,
    );
    return () => plot.current?.destroy();
  }, shape);

  useEffect(() => {
    if (!plot.current) return;
    const { endsUs, mean, highest, chosen } = series;
    const lines = (chosenId === undefined ? [mean, highest] : [mean, highest, chosen]).map((values) => [...values]);
    plot.current.setData([endsUs.map((us) => us / 1e6), ...lines]);
  }, [series, ...shape]);

  return <div class="chart" ref={holder} role="img" aria-label="Share of the time that radios are on, over the run" />;
}
