// Judges the files that another implementation has left in a folder.
import { fixed } from '../io/location.js';
import { type LongJobOptions, Progress } from '../io/progress.js';
import { type Case, type CaseVerdict, fileNameOf } from './case.js';
import { CASES } from './cases/index.js';
import { namesIn, readIn } from './folder.js';
import { judgeReader } from './judge-reader.js';
import { judgeWriter } from './judge-writer.js';

/** One case. A verdict is absent if the folder has no file for it. */
export interface CaseResult {
  readonly name: string;
  /** On `NAME.bdb` or `NAME.das`. */
  readonly writer?: CaseVerdict;
  /** On `NAME.rows.json`. */
  readonly reader?: CaseVerdict;
}

/** What `checkConformance` found. */
export interface ConformanceReport {
  /** Some case was tried, and none failed. */
  readonly ok: boolean;
  /** Counts of cases. One fails if either of its verdicts does. */
  readonly passed: number;
  readonly failed: number;
  readonly notTried: number;
  readonly cases: readonly CaseResult[];
  /** Files that look like results, but belong to no case. */
  readonly ignored: readonly string[];
}

const rowsNameOf = ({ name }: Case): string => `${name}.rows.json`;

/** Judges writers' files by their bytes, and readers' files by their rows. Progress is counted in cases. */
export async function checkConformance(given: string | URL, options: LongJobOptions = {}): Promise<ConformanceReport> {
  const folder = fixed(given);
  const progress = new Progress(options);
  const unjudged = new Set((await namesIn(folder)).sort());
  const take = async (name: string) => (unjudged.delete(name) ? readIn(folder, name) : undefined);
  const cases: CaseResult[] = [];
  progress.total = CASES.length;
  for (const testCase of CASES) {
    const [file, rows] = [await take(fileNameOf(testCase)), await take(rowsNameOf(testCase))];
    cases.push({
      name: testCase.name,
      ...(file && { writer: await judgeWriter(testCase, file) }),
      ...(rows && { reader: judgeReader(testCase, rows) }),
    });
    progress.advance(1);
  }
  const failed = cases.filter(({ writer, reader }) => writer?.passed === false || reader?.passed === false).length;
  const notTried = cases.filter(({ writer, reader }) => !writer && !reader).length;
  const passed = cases.length - failed - notTried;
  const ignored = [...unjudged].filter((name) => /\.(bdb|das|rows\.json)$/i.test(name));
  return { ok: passed > 0 && failed === 0, passed, failed, notTried, cases, ignored };
}
