import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { MoteView } from '../../replies.js';
import { command } from '../api.js';
import { formatEnergy, formatPercent, plural } from '../format.js';
import { chosenId, isRecord, network } from '../state.js';

function placeInTree({ isOn, isRoot, parent, hops, rank }: MoteView): string {
  if (!isOn) return 'powered off';
  if (!network.value?.motes.some((mote) => mote.isRoot !== undefined)) return 'powered on';
  const place = isRoot ? 'root' : parent === undefined ? 'no parent' : `parent ${parent}`;
  return [place, hops && plural(hops, 'hop'), rank !== undefined && `rank ${rank}`].filter(Boolean).join(', ');
}

function Coordinate({ mote, axis }: { mote: MoteView; axis: 'x' | 'y' }): VNode {
  const [typed, setTyped] = useState<string>();
  async function commit(text: string): Promise<void> {
    const { id, x, y } = mote;
    if (text.trim() !== '' && Number.isFinite(Number(text))) await command('move', { id, x, y, [axis]: Number(text) });
    setTyped(undefined);
  }
  return (
    <label>
      {axis}
      <input
        class="short"
        inputMode="decimal"
        title="Metres"
        readOnly={isRecord.value}
        value={typed ?? Number(mote[axis].toFixed(2))}
        onInput={(event) => setTyped(event.currentTarget.value)}
        onChange={(event) => void commit(event.currentTarget.value)}
      />
    </label>
  );
}

/** Held for as long as the pointer or the key is. */
function UserButton({ id }: { id: number }): VNode {
  const set = (pressed: boolean): void => void command('setButton', { id, pressed });
  const isPress = (event: KeyboardEvent): boolean => (event.key === ' ' || event.key === 'Enter') && !event.repeat;
  function onPointerDown(event: PointerEvent): void {
    (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
    set(true);
  }
  return (
    <button
      title="The mote's user button"
      onPointerDown={onPointerDown}
      onLostPointerCapture={() => set(false)}
      onKeyDown={(event) => isPress(event) && set(true)}
      onKeyUp={(event) => isPress(event) && set(false)}
    >
      Button
    </button>
  );
}

export function Inspector({ mote }: { mote: MoteView }): VNode {
  const { id, isOn } = mote;
  return (
    <section class="inspector" aria-label="Chosen mote">
      <div class="bar">
        <span class="facts">
          <b>Mote {id}</b> · {placeInTree(mote)} · radio on {formatPercent(mote.onPercent)}
          {mote.energyMj !== undefined && ` · ${formatEnergy(mote.energyMj)}`} · {mote.type}
        </span>
        <button class="quiet" aria-label="Choose no mote" onClick={() => (chosenId.value = undefined)}>
          ×
        </button>
      </div>
      <div class="bar">
        <Coordinate mote={mote} axis="x" />
        <Coordinate mote={mote} axis="y" />
        {!isRecord.value && (
          <>
            <button onClick={() => void command('setPower', { id, on: !isOn })}>Power {isOn ? 'off' : 'on'}</button>
            <UserButton id={id} />
            <button onClick={() => void command('remove', { id })}>Remove</button>
          </>
        )}
      </div>
    </section>
  );
}
