import type { Study } from '../study/read.js';
import type { FinishedStudy } from '../study/study.js';
import { formatCommand } from './command-line.js';
import { hashedFile } from './provenance.js';

/** Hashes the study's files now, since the user may edit them while it runs. */
export function studyReport(study: Study, words: readonly string[]): (finished: FinishedStudy) => Promise<string> {
  const { file, scenarioFile } = study;
  const files = [hashedFile('Study', file), ...(scenarioFile === file ? [] : [hashedFile('Scenario', scenarioFile)])];
  // The plotting library is slow to load, and the runs need not wait for it.
  return async (finished) =>
    (await import('./study-page.js')).formatStudyPage(study, finished, formatCommand(words), files);
}
