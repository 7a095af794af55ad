import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { reasonOf } from '../api.js';
import { submitting } from '../input.js';
import { dialog } from '../state.js';

interface ModalProps {
  readonly title: string;
  readonly verb?: string;
  /** Resolves to false to stay open. What it throws is shown. */
  readonly onSubmit?: () => Promise<boolean | void>;
  readonly children: ComponentChildren;
}

export function Modal({ title, verb, onSubmit, children }: ModalProps): VNode {
  const element = useRef<HTMLDialogElement>(null);
  const [error, setError] = useState<string>();
  const [isBusy, setIsBusy] = useState(false);
  useLayoutEffect(() => element.current!.showModal(), []);

  async function submit(): Promise<void> {
    if (isBusy) return;
    setError(undefined);
    setIsBusy(true);
    try {
      if ((await onSubmit?.()) !== false) element.current?.close();
    } catch (refusal) {
      setError(reasonOf(refusal));
    }
    setIsBusy(false);
  }

  return (
    <dialog ref={element} aria-label={title} onClose={() => (dialog.value = undefined)}>
      <form onSubmit={submitting(submit)}>
        <h2>{title}</h2>
        {children}
        {error && (
          <p class="error" role="alert">
            {error}
          </p>
        )}
        <div class="bar">
          <span class="spacer muted">{isBusy && 'Working…'}</span>
          <button type="button" onClick={() => element.current!.close()}>
            {verb ? 'Cancel' : 'Close'}
          </button>
          {verb && <button class="primary">{verb}</button>}
        </div>
      </form>
    </dialog>
  );
}
