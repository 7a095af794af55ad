import { Fragment, type VNode } from 'preact';
import { dialog } from '../state.js';
import { OpenDialog, SaveDialog } from './files.js';
import { FirmwareDialog } from './firmware.js';
import { Modal } from './modal.js';

const KEYS = {
  Anywhere: [
    ['Space', 'Run or pause'],
    ['.', 'Step'],
    ['1 2 3', 'Mote output, frames, power'],
    ['Tab', 'Go to the next control or panel'],
  ],
  Lists: [
    ['↑ ↓ PgUp PgDn', 'Pick a row, and show it in the timeline'],
    ['Home End', 'The first row; follow the latest'],
  ],
  Network: [
    ['N P', 'Choose the next or previous mote'],
    ['Shift+arrows', 'Move it'],
    ['O Delete', 'Power it off or on; remove it'],
    ['A', 'Add a mote in the middle'],
    ['Arrows + −', 'Pan and zoom'],
    ['C F', 'Centre the mote; fit all'],
  ],
  Timeline: [
    ['← → + −', 'Pan and zoom, or drag and scroll'],
    ['↑ ↓', 'Choose a mote, or scroll over the ids'],
    ['Enter', 'Move the lists to the middle, or click'],
    ['Home End F', 'The start; follow; the whole run'],
  ],
};

const KeysDialog = (): VNode => (
  <Modal title="Keys and mouse">
    <div class="keys">
      {Object.entries(KEYS).map(([place, keys]) => (
        <section key={place}>
          <h3>{place}</h3>
          <dl>
            {keys.map(([key, meaning]) => (
              <Fragment key={key}>
                <dt>
                  {key.split(' ').map((each) => (
                    <kbd key={each}>{each}</kbd>
                  ))}
                </dt>
                <dd>{meaning}</dd>
              </Fragment>
            ))}
          </dl>
        </section>
      ))}
    </div>
  </Modal>
);

const DIALOGS = { open: OpenDialog, save: SaveDialog, firmware: FirmwareDialog, keys: KeysDialog };

export function Dialogs(): VNode | null {
  const Dialog = dialog.value && DIALOGS[dialog.value];
  return Dialog ? <Dialog /> : null;
}
