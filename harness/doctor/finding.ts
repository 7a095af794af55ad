/** One thing that the doctor looked for. */
export interface Finding {
  readonly subject: string;
  /** `missing` costs a feature or speed; `wrong` means that results cannot be trusted. */
  readonly state: 'ok' | 'missing' | 'wrong';
  readonly detail: string;
  readonly remedy?: string;
}

export interface Section {
  readonly title: string;
  readonly findings: readonly Finding[];
}

export const isOk = ({ state }: Finding): boolean => state === 'ok';

export function formatSections(sections: readonly Section[]): string[] {
  const width = Math.max(...sections.flatMap(({ findings }) => findings.map(({ subject }) => subject.length)));
  return sections.flatMap(({ title, findings }) => [
    '',
    title,
    ...findings.map(({ state, subject, detail }) => `  ${state.padEnd(8)} ${subject.padEnd(width)}  ${detail}`),
    ...new Set(findings.flatMap(({ remedy }) => (remedy === undefined ? [] : `  To do: ${remedy}`))),
  ]);
}
