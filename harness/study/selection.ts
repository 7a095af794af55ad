// The part of a study that the command's flags ask for.
import { InputError, quote } from '../errors.js';
import { checkDuration, parseTime } from '../scenario/values.js';
import { type Arm, type Label, sameLabel, type Study } from './read.js';

export interface Selection {
  readonly seeds?: string;
  readonly duration?: string;
  /** Each is AXIS=VALUE,VALUE. */
  readonly only?: readonly string[];
  /** AXIS=VALUE */
  readonly baseline?: string;
}

function firstSeeds({ seeds }: Study, text: string): Study['seeds'] {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= seeds.length) return seeds.slice(0, Number(text));
  const reason = `expected a whole number from 1 to the study's ${seeds.length}, not ${quote(text)}`;
  throw new InputError(reason, { file: '--seeds' });
}

function parseChoice({ arms }: Study, flag: string, text: string): { axis: string; labels: Label[] } {
  const refusal = (reason: string): InputError => new InputError(reason, { file: flag });
  const [, name, values] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw refusal(`expected AXIS=VALUE, not ${quote(text)}`);
  const axes = Object.keys(arms[0].labels);
  const axis = axes.find((each) => each === name) ?? axes.find((each) => sameLabel(each, name.trim()));
  if (axis === undefined) throw refusal(`there is no axis ${quote(name)}; the axes are ${axes.join(', ')}`);

  const known = [...new Set(arms.map((arm) => arm.labels[axis]))];
  const find = (value: string): Label | undefined => known.find((label) => sameLabel(label, value.trim()));
  // A label may itself have a comma.
  const labels = (find(values) === undefined ? values.split(',') : [values]).map((value) => {
    const label = find(value);
    if (label !== undefined) return label;
    throw refusal(`${quote(value)} is not on the axis ${axis}, whose values are ${known.join(', ')}`);
  });
  return { axis, labels };
}

function parseBaseline(study: Study, text: string): Study['baseline'] {
  const { axis, labels } = parseChoice(study, '--baseline', text);
  if (labels.length > 1) throw new InputError(`expected one value, not ${quote(text)}`, { file: '--baseline' });
  return { [axis]: labels[0] };
}

function lasting(arms: readonly Arm[], duration: string): Arm[] {
  checkDuration(parseTime(duration, { file: '--duration' }), { file: '--duration' });
  return arms.map((arm) => ({ ...arm, changes: [...arm.changes, { duration }] }));
}

/** The baseline always stays, since the others are compared with it. */
export function selectFrom(study: Study, selection: Selection): Study {
  const baseline = selection.baseline === undefined ? study.baseline : parseBaseline(study, selection.baseline);
  const choices = (selection.only ?? []).map((text) => parseChoice(study, '--only', text));
  const isChosen = (arm: Arm, axis: string): boolean =>
    arm.labels[axis] === baseline[axis] ||
    choices.some((choice) => choice.axis === axis && choice.labels.includes(arm.labels[axis]));
  const arms = study.arms.filter((arm) => choices.every(({ axis }) => isChosen(arm, axis)));
  return {
    ...study,
    baseline,
    seeds: selection.seeds === undefined ? study.seeds : firstSeeds(study, selection.seeds),
    arms: selection.duration === undefined ? arms : lasting(arms, selection.duration),
  };
}
