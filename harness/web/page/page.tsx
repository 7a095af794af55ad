import { effect } from '@preact/signals';
import { render, type VNode } from 'preact';
import { followStatus } from './api.js';
import { Controls, runOrPause, step } from './controls.js';
import { Dialogs } from './dialogs/dialogs.js';
import { handleKey } from './input.js';
import { FramesPanel } from './lists/frames.js';
import { OutputPanel } from './lists/output.js';
import { NetworkPanel } from './network/panel.js';
import { Notices } from './notices.js';
import { PowerPanel } from './power/panel.js';
import { Split } from './split.js';
import { dialog, moment, runNumber, status, tab, TABS } from './state.js';
import { TimelinePanel } from './timeline/panel.js';

const PANELS = { 'Mote output': OutputPanel, Frames: FramesPanel, Power: PowerPanel };

function Tabs(): VNode {
  const onKeyDown = (event: KeyboardEvent): void => {
    const buttons = (event.currentTarget as HTMLElement).querySelectorAll('button');
    const turn = (by: number) => (): void => {
      const index = (TABS.indexOf(tab.value) + by + TABS.length) % TABS.length;
      tab.value = TABS[index];
      buttons[index].focus();
    };
    handleKey(event, { ArrowLeft: turn(-1), ArrowRight: turn(1) });
  };
  return (
    <section class="panel" aria-label="Output, frames and power">
      <div class="tabs" role="tablist" onKeyDown={onKeyDown}>
        {TABS.map((name) => (
          <button
            key={name}
            role="tab"
            aria-selected={name === tab.value}
            tabIndex={name === tab.value ? 0 : -1}
            onClick={() => (tab.value = name)}
          >
            {name}
          </button>
        ))}
      </div>
      {TABS.map((name) => {
        const Panel = PANELS[name];
        return (
          <div key={name} class="tab-panel" role="tabpanel" aria-label={name} hidden={name !== tab.value}>
            <Panel isShown={name === tab.value} />
          </div>
        );
      })}
    </section>
  );
}

function Page(): VNode {
  if (runNumber.value === undefined) return <Notices />;
  return (
    <>
      <Controls />
      <Notices />
      <main>
        <Split direction="column" label="Height of the timeline" percent={66}>
          <Split direction="row" label="Width of the network" percent={46}>
            <NetworkPanel />
            <Tabs />
          </Split>
          <TimelinePanel />
        </Split>
      </main>
      <Dialogs />
    </>
  );
}

document.addEventListener('keydown', (event) => {
  const target = event.target as HTMLElement;
  if (target.closest('input:not([type=checkbox]), select, dialog')) return;
  handleKey(event, {
    ' ': target.closest('button:not([role=tab]), input') ? undefined : runOrPause,
    '.': step,
    '?': () => (dialog.value = 'keys'),
    ...Object.fromEntries(TABS.map((name, index) => [index + 1, () => (tab.value = name)])),
  });
});

runNumber.subscribe(() => (moment.value = undefined));
effect(() => {
  const title = status.value ? `${status.value.title} · Motewright` : 'Motewright';
  if (document.title !== title) document.title = title;
});
render(<Page />, document.body);
void followStatus();
