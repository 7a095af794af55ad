import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { change, useQuery } from '../api.js';
import { chosenId, message, status } from '../state.js';
import { Modal } from './modal.js';

export function OpenDialog(): VNode {
  const { reply } = useQuery('choices', {}, Infinity);
  const [file, setFile] = useState('');
  const [typed, setTyped] = useState('');
  const found = reply?.files.filter((name) => name.toLowerCase().includes(typed.toLowerCase())) ?? [];
  async function open(): Promise<void> {
    await change('open', { file });
    chosenId.value = undefined;
  }
  return (
    <Modal title="Open a scenario, an image or a record" verb="Open" onSubmit={open}>
      <label>
        File in the working folder{reply && `, ${reply.folder}`}
        <input
          required
          placeholder="Type a name, or part of one to shorten the list"
          value={file}
          onInput={({ currentTarget: { value } }) => [setFile(value), setTyped(value)]}
        />
      </label>
      {reply?.files.length === 0 ? (
        <p class="muted">The folder in which the server was started has no such file.</p>
      ) : (
        <select
          size={10}
          aria-label="Files found"
          onChange={(event) => setFile(event.currentTarget.value)}
          onDblClick={(event) => event.currentTarget.form?.requestSubmit()}
        >
          {found.map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
      )}
      {status.peek()?.hasUnsavedEdits && (
        <p class="error">Your edits to the present network are not saved, and will be lost.</p>
      )}
    </Modal>
  );
}

const FORMATS = [
  ['.yaml', 'Scenario'],
  ['.csc', 'Cooja simulation'],
];
const withEnding = (name: string, ending: string): string => name.replace(/\.(csc\.gz|\w+)$/i, '') + ending;

export function SaveDialog(): VNode {
  const [file, setFile] = useState(status.peek()!.nameToSave);
  const [inTheWay, setInTheWay] = useState<readonly string[]>([]);
  function rename(name: string): void {
    setFile(name);
    setInTheWay([]);
  }
  async function save(): Promise<boolean> {
    const result = await change('save', { file, replace: inTheWay.length > 0 });
    setInTheWay(result.inTheWay);
    if (result.written.length > 0) message.value = { text: `Saved ${result.written.join(', ')}`, isError: false };
    return result.written.length > 0;
  }
  return (
    <Modal title="Save the network" verb={inTheWay.length > 0 ? 'Replace' : 'Save'} onSubmit={save}>
      <label>
        File in the working folder
        <input required value={file} onInput={(event) => rename(event.currentTarget.value)} />
      </label>
      <div class="bar">
        {FORMATS.map(([ending, name]) => (
          <label key={ending}>
            <input
              type="radio"
              name="format"
              checked={file.toLowerCase().endsWith(ending)}
              onChange={() => rename(withEnding(file, ending))}
            />
            {name} ({ending})
          </label>
        ))}
      </div>
      <p class="muted">
        It holds the motes, their places and firmware, and the seed. It starts at time 0, with every mote on.
      </p>
      {inTheWay.length > 0 && (
        <p class="error" role="alert">
          Already there: {inTheWay.join(', ')}. What it holds will be lost, comments included.
        </p>
      )}
    </Modal>
  );
}
