import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { MoteView } from '../../replies.js';
import { useQuery } from '../api.js';
import { Check } from '../fields.js';
import { plural } from '../format.js';
import { handleKey } from '../input.js';
import { chosenId, dialog, isRecord, network } from '../state.js';
import type { Camera } from './camera.js';
import { type Colouring, colouring, type ColouringName, COLOURINGS, RAMP } from './colouring.js';
import { Inspector } from './inspector.js';
import { NetworkMap } from './map.js';

const held = signal<Camera>();
const isAdding = signal(false);

const backOut = (): unknown => (isAdding.value ? (isAdding.value = false) : (chosenId.value = undefined));

function describeTree(motes: readonly MoteView[]): string {
  const count = plural(motes.length, 'mote');
  const depths = motes.flatMap(({ hops }) => hops ?? []);
  return depths.length === 0
    ? count
    : `${depths.length} of ${count} in the tree, ${plural(Math.max(...depths), 'hop')} deep`;
}

const Legend = ({ scale, types }: Pick<Colouring, 'scale' | 'types'>): VNode => (
  <span class="legend">
    {scale && (
      <span>
        {scale.low} <i class="ramp" style={{ background: `linear-gradient(to right, ${RAMP.join()})` }} /> {scale.high}
        {scale.hasRootAbove && ' (root is higher)'}
      </span>
    )}
    {types?.map(([name, { fill }]) => (
      <span key={name}>
        <i style={{ background: fill }} /> {name}
      </span>
    ))}
  </span>
);

export function NetworkPanel(): VNode {
  const [colourBy, setColourBy] = useState<ColouringName>('duty cycle');
  const [layers, setLayers] = useState({ tree: true, frames: true, ranges: false });
  const { reply: view } = useQuery('network', { wantsEnergy: colourBy === 'energy', chosenId: chosenId.value });
  useEffect(() => void (network.value = view), [view]);
  useEffect(() => void (held.value = undefined), [view?.runNumber]);

  const motes = view?.motes ?? [];
  const colours = colouring(colourBy, motes);
  const chosen = motes.find(({ id }) => id === chosenId.value);
  const layer = (name: keyof typeof layers, label: string, title: string): VNode => (
    <Check
      label={label}
      title={title}
      value={layers[name]}
      onChange={(value) => setLayers({ ...layers, [name]: value })}
    />
  );
  return (
    <section class="panel network" aria-label="Network" onKeyDown={(event) => handleKey(event, { Escape: backOut })}>
      <div class="bar top">
        <label>
          Colour
          <select value={colourBy} onChange={(event) => setColourBy(event.currentTarget.value as ColouringName)}>
            {COLOURINGS.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
        {layer('tree', 'Tree', 'An arrow from each mote to its RPL parent. A root is square')}
        {layer('frames', 'Frames', 'An arrow for a frame to one mote, and rings for a broadcast')}
        {layer('ranges', 'Ranges', "Every mote's range at full power, and not only the chosen one's")}
        <span class="spacer" />
        {!isRecord.value && (
          <>
            <button aria-pressed={isAdding.value} onClick={() => (isAdding.value = !isAdding.value)}>
              Add motes
            </button>
            <button onClick={() => (dialog.value = 'firmware')}>Firmware…</button>
          </>
        )}
      </div>
      <div class="stage">
        {view && <NetworkMap view={view} colouring={colours} layers={layers} held={held} isAdding={isAdding} />}
        <div class="caption upper">
          <span aria-label="Routing tree" role="note">
            {describeTree(motes)}
          </span>
          <Legend scale={colours.scale} types={colours.types} />
        </div>
      </div>
      {chosen && !isAdding.value ? (
        <Inspector key={chosen.id} mote={chosen} />
      ) : (
        <p class="inspector hint">
          {isAdding.value
            ? `Click to place a mote with the firmware of mote ${(chosen ?? motes.at(-1))?.id}. Press Add motes again, or Escape, to stop.`
            : `Click a mote for its range and figures${isRecord.value ? '' : ', or drag it'}. Drag the background to pan, and scroll to zoom.`}
        </p>
      )}
    </section>
  );
}
