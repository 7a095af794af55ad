import type { VNode } from 'preact';
import { MOTE_RANGES_HELP, parseMoteRanges } from '../mote-ranges.js';

interface FieldProps {
  readonly value: string;
  readonly onChange: (value: string) => void;
}

export const TEXT_HELP = 'Plain text or a /regular expression/. Start with ! for what does not match';

export const MotesField = ({ value, onChange }: FieldProps): VNode => (
  <label title={`Only these motes: ${MOTE_RANGES_HELP}`}>
    Motes
    <input
      class="short"
      placeholder="1, 4-7"
      value={value}
      aria-invalid={!parseMoteRanges(value)}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  </label>
);

export const TextField = ({ value, onChange }: FieldProps): VNode => (
  <input
    class="wide"
    type="search"
    placeholder="Filter"
    aria-label="Filter"
    title={TEXT_HELP}
    value={value}
    onInput={(event) => onChange(event.currentTarget.value)}
  />
);

export const Check = (props: {
  label: string;
  title?: string;
  value: boolean;
  onChange: (value: boolean) => void;
}): VNode => (
  <label title={props.title}>
    <input type="checkbox" checked={props.value} onChange={(event) => props.onChange(event.currentTarget.checked)} />
    {props.label}
  </label>
);
