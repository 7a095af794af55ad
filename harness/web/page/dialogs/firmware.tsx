import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FirmwareOption } from '../../requests.js';
import { change, useQuery } from '../api.js';
import { chosenMote, message } from '../state.js';
import { Modal } from './modal.js';

const GROUPS: readonly (readonly [FirmwareOption['kind'], string])[] = [
  ['algorithm', 'RPL algorithms'],
  ['own algorithm', 'Algorithms in the working folder'],
  ['image', 'Images in the working folder'],
  ['application', 'Applications without RPL'],
];
const MACS = ['contikimac', 'always-on'] as const;

export function FirmwareDialog(): VNode {
  const options = useQuery('choices', {}, Infinity).reply?.firmware ?? [];
  const [index, setIndex] = useState<number>();
  const [mac, setMac] = useState<(typeof MACS)[number]>();
  const [scope, setScope] = useState<'all' | 'type' | 'mote'>('all');
  const mote = chosenMote.peek();
  const firmware = index === undefined ? undefined : options[index];
  const hasMac = firmware?.kind !== 'image' && firmware?.kind !== 'application';

  async function apply(): Promise<void> {
    const target = mote && scope !== 'all' ? { id: mote.id, withItsType: scope === 'type' } : undefined;
    const { droppedSettings } = await change('setFirmware', {
      firmware: firmware!,
      mac: hasMac ? mac : undefined,
      target,
    });
    if (droppedSettings.length === 0) return;
    message.value = {
      text: `Left out, since this firmware has no such setting: ${droppedSettings.join(', ')}`,
      isError: false,
    };
  }

  const choice = (value: typeof scope, label: string): VNode => (
    <label class="inline">
      <input type="radio" name="scope" checked={scope === value} onChange={() => setScope(value)} />
      {label}
    </label>
  );
  return (
    <Modal title="Choose firmware" verb={scope === 'mote' ? 'Load' : 'Load and restart'} onSubmit={apply}>
      <select
        required
        size={10}
        aria-label="Algorithm or image"
        onChange={(event) => setIndex(Number(event.currentTarget.value))}
      >
        {GROUPS.filter(([kind]) => options.some((option) => option.kind === kind)).map(([kind, label]) => (
          <optgroup key={kind} label={label}>
            {options.map(
              (option, at) =>
                option.kind === kind && (
                  <option key={at} value={at}>
                    {option.name}
                  </option>
                ),
            )}
          </optgroup>
        ))}
      </select>
      <label class="inline">
        MAC
        <select
          disabled={!hasMac}
          onChange={(event) => setMac(MACS.find((name) => name === event.currentTarget.value))}
        >
          <option>as it is</option>
          {MACS.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </label>
      {choice('all', 'For every mote')}
      {mote && choice('type', `For the motes of type ${mote.type}`)}
      {mote ? (
        choice('mote', `For mote ${mote.id} alone, which boots again as the run goes on`)
      ) : (
        <p class="muted">To change one mote or one type, click a mote first.</p>
      )}
    </Modal>
  );
}
