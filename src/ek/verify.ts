// Checks the whole structure of an EK, and reports what is wrong with it.
import { type OpenOptions, StoredFile } from '../das/stored/stored-file.js';
import type { LongJobOptions } from '../io/progress.js';
import { copyOptions, type Input, openSource } from '../io/source.js';
import { type Finding, Findings } from './verify/findings.js';
import { surveyEk } from './verify/survey.js';

/** Options of `verifyEk`. */
export interface VerifyOptions extends OpenOptions, LongJobOptions {}

/** What `verifyEk` found in one file. */
export interface VerifyReport {
  /** The file, as messages name it. */
  readonly name: string;
  /** No finding is an error. */
  readonly ok: boolean;
  /** Errors first, then notes. */
  readonly findings: readonly Finding[];
}

/**
 * Checks the whole structure of an EK. Whatever is wrong with the content, even that it is no EK, is a finding; only
 * a failure to get at the bytes throws. Progress is counted in rows.
 */
export async function verifyEk(input: Input, given: VerifyOptions = {}): Promise<VerifyReport> {
  const options = copyOptions(given);
  const source = await openSource(input, options);
  try {
    let findings = new Findings(source.name);
    await findings.attempt('', async () => {
      ({ findings } = await surveyEk(await StoredFile.open(source, options), options));
    });
    const { all } = findings;
    return { name: source.name, ok: all.every(({ severity }) => severity === 'note'), findings: all };
  } finally {
    await source.close();
  }
}
