import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { hex } from '../../../packets/addresses.js';
import { FRAME_KINDS, type Layer } from '../../../packets/describe.js';
import type { FrameRow } from '../../replies.js';
import type { Filter } from '../../requests.js';
import { download, useQuery } from '../api.js';
import { Check, MotesField, TextField } from '../fields.js';
import { formatClock, formatSpan } from '../format.js';
import { chosenId, moment, runNumber } from '../state.js';
import { LogList } from './log-list.js';

const DUMP_WIDTH = 16;

function dump(bytes: readonly number[]): string {
  const lines = Array.from({ length: Math.ceil(bytes.length / DUMP_WIDTH) }, (_, index) => {
    const part = bytes.slice(index * DUMP_WIDTH, (index + 1) * DUMP_WIDTH);
    const text = part.map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.')).join('');
    return `${hex(index * DUMP_WIDTH, 2)}  ${part
      .map((byte) => hex(byte, 2))
      .join(' ')
      .padEnd(3 * DUMP_WIDTH)} ${text}`;
  });
  return lines.join('\n');
}

const LayerFields = ({ name, fields }: Layer): VNode => (
  <>
    <dt>{name}</dt>
    <dd>
      {fields.map(([field, value]) => (
        <span key={field}>
          <span class="muted">{field}</span> {value}{' '}
        </span>
      ))}
    </dd>
  </>
);

function Detail({ serial }: { serial: number }): VNode {
  const { reply: frame } = useQuery('frame', { serial }, 1000);
  return (
    <section class="detail" aria-label="Picked frame" tabIndex={0}>
      <button class="quiet" aria-label="Close the frame" onClick={() => (moment.value = undefined)}>
        ×
      </button>
      {frame === null && <p class="hint">This frame is no longer kept.</p>}
      {frame && (
        <dl>
          {frame.layers.toReversed().map((layer) => (
            <LayerFields key={layer.name} {...layer} />
          ))}
          <dt>On the air</dt>
          <dd>
            {frame.length} bytes in {formatSpan(frame.durationUs)} on channel {frame.channel}
            <pre>{dump(frame.bytes)}</pre>
          </dd>
        </dl>
      )}
    </section>
  );
}

export function FramesPanel({ isShown }: { isShown: boolean }): VNode {
  const [filter, setFilter] = useState<Filter>({ motes: '', text: '', showsRepeats: false });
  const picked = moment.value?.frame;

  function pick(frame: FrameRow): void {
    chosenId.value = frame.moteId;
    moment.value = { timeUs: frame.timeUs, moteId: frame.moteId, frame, pickedIn: 'frames' };
  }

  const cells = ({ timeUs, moteId, to, kind, copies, summary }: FrameRow): VNode => (
    <>
      <span>{formatClock(timeUs, 6)}</span>
      <span>{moteId}</span>
      <span title={to}>{to}</span>
      <span class={kind === 'Damaged' ? 'warning' : ''}>
        {kind} {copies > 1 && !filter.showsRepeats && <small title={`Sent ${copies} times`}>×{copies}</small>}
      </span>
      <span title={summary}>{summary}</span>
    </>
  );
  return (
    <>
      <div class="bar top">
        <MotesField value={filter.motes} onChange={(motes) => setFilter({ ...filter, motes })} />
        <select
          aria-label="Kind of frame"
          onChange={(event) =>
            setFilter({ ...filter, kind: FRAME_KINDS.find((kind) => kind === event.currentTarget.value) })
          }
        >
          <option>all kinds</option>
          {FRAME_KINDS.map((kind) => (
            <option key={kind}>{kind}</option>
          ))}
        </select>
        <TextField value={filter.text} onChange={(text) => setFilter({ ...filter, text })} />
        <Check
          label="Repeats"
          title="Gives each strobe and retry a row of its own"
          value={filter.showsRepeats ?? false}
          onChange={(showsRepeats) => setFilter({ ...filter, showsRepeats })}
        />
        <button onClick={() => void download('radio.pcap')}>Download pcap</button>
      </div>
      <LogList
        key={runNumber.value}
        name="frames"
        filter={filter}
        isShown={isShown}
        headings={['Time', 'From', 'To', 'Kind', 'Content']}
        emptyText="No frame has been sent yet."
        pickedSerial={picked?.serial}
        cells={cells}
        onPick={pick}
      />
      {picked && isShown && <Detail serial={picked.serial} />}
    </>
  );
}
