import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { isConnected, message, status } from './state.js';

const sentence = (text: string): string => text.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1));

export function Notices(): VNode {
  const text = useComputed(() => status.value?.notice?.text).value;
  const isError = useComputed(() => status.value?.notice?.isError).value;
  const unrecorded = useComputed(() => status.value?.unrecorded.join(', ').replace(/, (?!.*,)/, ' or ')).value;
  const said = message.value;
  return (
    <div class="notices" role="status">
      {!isConnected.value && (
        <p class="error">
          The server does not answer. Start "motewright ui" again, and open the address that it prints.
        </p>
      )}
      {unrecorded && <p>This record was made without {unrecorded}.</p>}
      {text && <p class={isError ? 'error' : ''}>{sentence(text)}.</p>}
      {said && (
        <p class={said.isError ? 'error' : ''}>
          <span>{sentence(said.text)}</span>
          <button class="quiet" aria-label="Dismiss" onClick={() => (message.value = undefined)}>
            ×
          </button>
        </p>
      )}
    </div>
  );
}
