// Compares another writer's file with CSPICE's, and says what the first differing byte is.
import { FILE_RECORD_FIELDS } from '../das/format/file-record.js';
import { ARRAY_NAMES, type ArrayCode, CHAR, INT } from '../das/format/records.js';
import { diffEk } from '../ek/diff.js';
import { type ByteReport, unitAt } from '../ek/inspect/byte-report.js';
import { faultIn } from '../ek/inspect/fields.js';
import { inspectEk } from '../ek/inspect.js';
import { verifyEk } from '../ek/verify.js';
import { memorySource } from '../io/source.js';
import type { Case, CaseVerdict } from './case.js';
import { json } from './json.js';
import { expectedFile, isCspiceFile } from './replay.js';

type FileBytes = Uint8Array<ArrayBuffer>;

function typeAt({ array, kind, value }: ByteReport, offset: number): ArrayCode {
  if (array) return ARRAY_NAMES.indexOf(array) as ArrayCode;
  const { reservedRecords, binaryFormat } = FILE_RECORD_FIELDS;
  const isCount = typeof value === 'number' && offset >= reservedRecords[0] && offset < binaryFormat[0];
  return kind === 'directory' || isCount ? INT : CHAR;
}

/** The expected file says what the byte is, since the other may be too damaged to. */
async function explainByte(
  expected: FileBytes,
  found: FileBytes,
  offset: number,
  isBigEndian: boolean,
): Promise<string> {
  if (offset === expected.length) return `the file goes on for ${found.length - offset} bytes after its expected end`;
  const inspector = await inspectEk(expected);
  const report = await inspector.at(offset).finally(() => inspector.close());
  const place = `${report.structure}: ${report.field}`;
  if (offset === found.length) return `${place}: the file ends before it`;
  const type = typeAt(report, offset);
  const [ours, theirs] = await Promise.all(
    [expected, found].map((bytes) => unitAt(memorySource(bytes), isBigEndian ? 'big' : 'little', type, offset)),
  );
  return `${place}: expected ${type === CHAR ? 'byte ' : ''}${json(ours)}, found ${json(theirs)}`;
}

async function explainContents(
  testCase: Case,
  expected: FileBytes,
  found: FileBytes,
): Promise<{ sameContents: boolean; effect: string }> {
  try {
    const { firstContent } = await diffEk(expected, found);
    if (firstContent) return { sameContents: false, effect: `the contents differ too: ${firstContent.description}` };
  } catch (error) {
    return { sameContents: false, effect: `the file cannot be read: ${faultIn(error)}` };
  }
  // A wrong index or free list changes no row.
  const findings = testCase.extension === 'bdb' ? (await verifyEk(found)).findings : [];
  const error = findings.find(({ severity }) => severity === 'error');
  return {
    sameContents: true,
    effect: `the contents agree${error ? `, but the file is not sound: ${error.message}` : ''}`,
  };
}

export async function judgeWriter(testCase: Case, found: FileBytes): Promise<CaseVerdict> {
  if (await isCspiceFile(testCase, found)) return { passed: true };
  // A big-endian case is for readers. A writer that plays its calls may use either order.
  const isBigEndian = testCase.isBigEndian === true && found[FILE_RECORD_FIELDS.binaryFormat[0]] !== 'L'.charCodeAt(0);
  const expected = await expectedFile(testCase, isBigEndian);
  let offset = 0;
  while (offset < expected.length && expected[offset] === found[offset]) offset++;
  if (offset === expected.length && offset === found.length) return { passed: true };
  const contents = await explainContents(testCase, expected, found);
  const reason = `offset ${offset}: ${await explainByte(expected, found, offset, isBigEndian)}`;
  return { passed: false, reason, offset, ...contents };
}
