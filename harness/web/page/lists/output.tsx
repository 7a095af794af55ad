import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { LineRow } from '../../replies.js';
import { call, command, download, reasonOf } from '../api.js';
import { MotesField, TEXT_HELP, TextField } from '../fields.js';
import { formatClock } from '../format.js';
import { handleKey, submitting } from '../input.js';
import { chosenId, isRecord, isRunning, moment, moteIds, runNumber } from '../state.js';
import { LogList } from './log-list.js';

const PREFIXES = { mote: '', script: '', typed: '« ', warning: 'warning: ' };
/** About what a row has room for. */
const LONG_LINE = 60;

function highlighted(text: string, sought: string): ComponentChildren {
  const at = sought === '' ? -1 : text.toLowerCase().indexOf(sought.toLowerCase());
  if (at < 0) return text;
  return [
    text.slice(0, at),
    <mark key={at}>{text.slice(at, at + sought.length)}</mark>,
    text.slice(at + sought.length),
  ];
}

function SerialInput(): VNode {
  const [text, setText] = useState('');
  const earlier = useRef({ lines: [] as string[], back: 0 }).current;
  const ids = moteIds.value;
  const id = ids.find((each) => each === chosenId.value) ?? ids.at(0);

  async function send(): Promise<void> {
    if (id === undefined || (await command('type', { id, text })) === undefined) return;
    if (text !== '') earlier.lines.push(text);
    earlier.back = 0;
    setText((now) => (now === text ? '' : now));
  }
  const recall = (by: number) => (): void => {
    earlier.back = Math.max(0, Math.min(earlier.lines.length, earlier.back + by));
    setText(earlier.lines[earlier.lines.length - earlier.back] ?? '');
  };
  return (
    <form class="bar bottom" onSubmit={submitting(send)}>
      <label>
        To mote
        <select value={id} onChange={(event) => (chosenId.value = Number(event.currentTarget.value))}>
          {ids.map((each) => (
            <option key={each}>{each}</option>
          ))}
        </select>
      </label>
      <input
        class="wide mono"
        aria-label="Serial input"
        placeholder={`A line for its serial port${isRunning.value ? '' : ', read once the run goes on'}`}
        maxLength={4096}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
        onKeyDown={(event) => handleKey(event, { ArrowUp: recall(1), ArrowDown: recall(-1) })}
      />
      <button>Send</button>
    </form>
  );
}

export function OutputPanel({ isShown }: { isShown: boolean }): VNode {
  const [filter, setFilter] = useState({ motes: '', text: '' });
  const [sought, setSought] = useState('');
  const [problem, setProblem] = useState<string>();
  const [picked, setPicked] = useState<{ row: LineRow; position?: number }>();
  const [target, setTarget] = useState<{ position: number }>();
  useEffect(() => {
    setPicked(undefined);
    setTarget(undefined);
  }, [runNumber.value, filter]);

  function pick(row: LineRow, position: number): void {
    setPicked({ row, position });
    const moteId = moteIds.value.find((id) => id === row.moteId);
    if (moteId !== undefined) chosenId.value = moteId;
    moment.value = { timeUs: row.timeUs, moteId, pickedIn: 'lines' };
  }

  async function search(isBackward: boolean): Promise<void> {
    if (sought === '') return;
    try {
      const found = await call('search', { filter, text: sought, from: picked?.position, isBackward });
      setProblem(found ? undefined : 'Not found');
      if (!found) return;
      setTarget({ position: found.position });
      pick(found.row, found.position);
    } catch (error) {
      setProblem(reasonOf(error));
    }
  }

  const cells = ({ timeUs, moteId, origin, text }: LineRow): VNode => (
    <>
      <span>{formatClock(timeUs)}</span>
      <span>{origin === 'script' ? 'script' : moteId >= 0 && moteId}</span>
      <span class={origin}>
        {PREFIXES[origin]}
        {highlighted(text, sought)}
      </span>
    </>
  );
  return (
    <>
      <div class="bar top">
        <MotesField value={filter.motes} onChange={(motes) => setFilter({ ...filter, motes })} />
        <TextField value={filter.text} onChange={(text) => setFilter({ ...filter, text })} />
        <input
          class="wide"
          type="search"
          placeholder="Search"
          aria-label="Search"
          aria-invalid={problem !== undefined}
          title={TEXT_HELP}
          value={sought}
          onInput={(event) => [setSought(event.currentTarget.value), setProblem(undefined)]}
          onKeyDown={(event) => handleKey(event, { Enter: () => search(event.shiftKey) })}
        />
        {problem && (
          <span class="error" role="alert">
            {problem}
          </span>
        )}
        <button class="square" aria-label="Previous match" title="Shift+Enter" onClick={() => void search(true)}>
          ↑
        </button>
        <button class="square" aria-label="Next match" title="Enter" onClick={() => void search(false)}>
          ↓
        </button>
        <button onClick={() => void download('serial.log')}>Download log</button>
      </div>
      <LogList
        key={runNumber.value}
        name="lines"
        filter={filter}
        isShown={isShown}
        headings={['Time', 'Mote', 'Output']}
        emptyText={
          isRunning.value
            ? 'No mote has printed anything yet.'
            : 'No mote has printed anything yet. Press Run, or the space bar.'
        }
        pickedSerial={picked?.row.serial}
        target={target}
        cells={cells}
        onPick={pick}
      />
      {picked && picked.row.text.length > LONG_LINE && <p class="whole-line mono">{picked.row.text}</p>}
      {!isRecord.value && <SerialInput />}
    </>
  );
}
