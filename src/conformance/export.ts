// Writes the conformance kit into a folder.
import { fixed } from '../io/location.js';
import { type LongJobOptions, Progress } from '../io/progress.js';
import { fileNameOf } from './case.js';
import { CASES } from './cases/index.js';
import { writeAll } from './folder.js';
import { contentsJson, jsonList } from './json.js';
import { contentsAfter } from './model.js';
import { readme } from './readme.js';
import { expectedFile, sha256 } from './replay.js';

/** Options of `exportConformance`. Progress is counted in cases. */
export interface ConformanceExportOptions extends LongJobOptions {
  /** Replace files of the kit that are in the folder already. */
  overwrite?: boolean;
}

/** A case as `cases.json` lists it. */
export interface ConformanceCase {
  readonly name: string;
  /** `NAME.bdb` or `NAME.das`. */
  readonly file: string;
  /** Of that file. */
  readonly sha256: string;
  readonly purpose: string;
}

/** Writes each case's file, calls and rows into a folder, with a README and a list of the cases, which it returns. */
export async function exportConformance(
  folder: string | URL,
  options: ConformanceExportOptions = {},
): Promise<ConformanceCase[]> {
  const [place, { overwrite }] = [fixed(folder), options];
  const progress = new Progress(options);
  const files = new Map<string, string | Uint8Array>();
  const listed: ConformanceCase[] = [];
  progress.total = CASES.length;
  for (const testCase of CASES) {
    const { name, purpose, isBigEndian = false } = testCase;
    const [file, calls, bytes] = [fileNameOf(testCase), testCase.calls(), await expectedFile(testCase, isBigEndian)];
    files.set(file, bytes);
    files.set(`${name}.calls.json`, `${jsonList(calls)}\n`);
    files.set(`${name}.rows.json`, `${contentsJson(contentsAfter(calls))}\n`);
    listed.push({ name, file, sha256: await sha256(bytes), purpose });
    progress.advance(1);
  }
  files.set('cases.json', `${jsonList(listed)}\n`).set('README.md', readme(CASES));
  await writeAll(place, files, overwrite);
  return listed;
}
