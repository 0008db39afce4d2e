// The machine-readable tables of the CDS and of journals, whose "Byte-by-byte Description" gives each column's place.
import type { InputField } from '../cells.js';
import { badInput } from '../faults.js';
import { type Cutter, readLineTable } from './line-table.js';
import type { Reading, ReadingJob } from './reading.js';
import { isBlank, isRule } from './words.js';

const HEADING = /^Byte-by-byte Description of file/im;
/** As in `  13- 17 F5.2  mJy  Flux  ?=-9.99 Peak flux`, where the last part may state the null. */
const COLUMN = /^ {0,8}(?:(\d+)- *)?(\d+) +([AIFED])[\d.]+ +\S+ +(\S+)(?: +\*?(?:\[[^\]]*\])?\?=(\S+))?/;

/** Gives `undefined` for a text without such a description. */
export function readByteRanges(job: ReadingJob): Reading | undefined {
  const { name, head } = job;
  if (!HEADING.test(head.text)) return undefined;
  const lines = head.lines.slice(head.lines.findIndex(({ text }) => HEADING.test(text)));
  const columns = lines.map(({ text }) => COLUMN.exec(text)).filter((match) => match !== null);
  const rule = lines.findLastIndex(({ text }) => isRule(text));
  if (columns.length === 0 || rule < 0) return undefined;
  const sample = lines.slice(rule + 1).filter(({ text }) => !isBlank(text));
  if (sample[0]?.text.startsWith('(End)') || lines.some(({ text }, i) => i > 0 && HEADING.test(text))) {
    throw badInput({ file: name }, 'this only describes tables; import their files, with --widths and --names');
  }

  const cut: Cutter = (text) => {
    const cells = columns.map(([, first, last, , , missing]) => {
      const cell = text.slice(Number(first ?? last) - 1, Number(last)).trim();
      return cell === missing ? '' : cell;
    });
    return { cells, quoted: [] };
  };
  const fields = columns.map(([, , , type, header]): InputField => ({ header, isText: type === 'A' }));
  return readLineTable(job, { format: 'fixed', fields, cut, header: [], firstLine: lines[rule].line + 1, sample });
}
