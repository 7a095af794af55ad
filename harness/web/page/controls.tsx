import { signal, useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Request } from '../requests.js';
import { command } from './api.js';
import { formatClock, formatNumber } from './format.js';
import { submitting } from './input.js';
import { dialog, isRecord, isRunning, runNumber, status } from './state.js';
import { isDark } from './theme.js';

const STEPS = new Map<string, Request<'step'>['by']>([
  ['next frame', 'frame'],
  ['next line', 'line'],
  ['1 ms', 1e3],
  ['10 ms', 1e4],
  ['100 ms', 1e5],
  ['1 s', 1e6],
  ['1 min', 60e6],
]);
const SPEED_LIMITS = [0.001, 0.01, 0.1, 1, 10, 100];
const RANDOM_SEEDS = 1e6;

const stepName = signal('next frame');

export const step = (): void => void command('step', { by: STEPS.get(stepName.value)! });
export const runOrPause = (): void => void command(isRunning.value ? 'pause' : 'run', {});

function Clock(): VNode {
  const { nowUs, durationUs, speed } = status.value!;
  return (
    <div class="clock">
      <span role="timer" aria-label="Simulated time">
        {formatClock(nowUs)}
      </span>
      <small>
        {durationUs !== undefined && nowUs <= durationUs && `of ${formatClock(durationUs, 0)}`}
        {isRunning.value && speed > 0 && ` at ${formatNumber(Number(speed.toPrecision(2)))}×`}
      </small>
    </div>
  );
}

function RunTo(): VNode {
  const [time, setTime] = useState('');
  return (
    <form onSubmit={submitting(() => command('runTo', { time }))}>
      <label title="Runs at full speed to a time such as 90s or 1h30m, and pauses. Press Enter">
        {isRecord.value ? 'Go to' : 'Run to'}{' '}
        <input class="short" placeholder="5m" value={time} onInput={(event) => setTime(event.currentTarget.value)} />
      </label>
    </form>
  );
}

function Restart(): VNode {
  const current = useComputed(() => status.value!.seed).value;
  const [seed, setSeed] = useState(current);
  useEffect(() => setSeed(current), [current, runNumber.value]);
  return (
    <form onSubmit={submitting(() => command('restart', { seed }))}>
      <label>
        Seed{' '}
        <input
          class="seed"
          value={seed}
          readOnly={isRecord.value}
          onInput={(event) => setSeed(event.currentTarget.value)}
        />
      </label>
      <button>Restart</button>
      {!isRecord.value && (
        <button
          type="button"
          title="Restart with a random seed"
          onClick={() => void command('restart', { seed: String(Math.floor(Math.random() * RANDOM_SEEDS)) })}
        >
          New seed
        </button>
      )}
    </form>
  );
}

export function Controls(): VNode {
  const title = useComputed(() => status.value!.title).value;
  const isOver = useComputed(() => status.value!.isOver).value;
  const isEdited = useComputed(() => status.value!.hasUnsavedEdits).value;
  const limit = useComputed(() => status.value!.speedLimit).value;
  return (
    <header>
      <div>
        <button class="primary run" title="Space" disabled={isOver} onClick={runOrPause}>
          {isRunning.value ? 'Pause' : 'Run'}
        </button>
        <button title="Full stop" disabled={isOver} onClick={step}>
          Step
        </button>
        <select
          aria-label="Size of a step"
          value={stepName.value}
          onChange={(event) => (stepName.value = event.currentTarget.value)}
        >
          {[...STEPS.keys()].map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </div>
      <Clock />
      <label>
        Speed
        <select
          value={limit ?? ''}
          onChange={(event) => void command('limitSpeed', { factor: Number(event.currentTarget.value) || null })}
        >
          {SPEED_LIMITS.map((factor) => (
            <option key={factor} value={factor}>
              {factor === 1 ? 'real time' : `${factor}×`}
            </option>
          ))}
          <option value="">no limit</option>
        </select>
      </label>
      <RunTo />
      <Restart />
      <h1 title={title}>
        {title}
        {isEdited && <small> (edited)</small>}
      </h1>
      <div>
        <button onClick={() => (dialog.value = 'open')}>Open…</button>
        {!isRecord.value && <button onClick={() => (dialog.value = 'save')}>Save…</button>}
        <button
          class="square"
          aria-label="Dark colours"
          title="Light or dark"
          aria-pressed={isDark.value}
          onClick={() => (isDark.value = !isDark.value)}
        >
          ◐
        </button>
        <button
          class="square"
          aria-label="Keys and mouse"
          title="Keys and mouse"
          onClick={() => (dialog.value = 'keys')}
        >
          ?
        </button>
      </div>
    </header>
  );
}
