// Astropy's ECSV: cells between blanks or commas, below comments that state the type of each column in YAML.

import type { InputField } from '../cells.js';
import { sampleRows } from '../csv-rows.js';
import { delimitedBlocks } from '../delimited.js';
import { badInput } from '../faults.js';
import { blankCutter } from './blanks.js';
import { readLineTable } from './line-table.js';
import { namedFields, type Reading, type ReadingJob } from './reading.js';
import { isBlank } from './words.js';

const MARK = /^\s*# %ECSV \d/;

/** The value of a key in a YAML mapping, if it is one word. */
function attribute(yaml: string, key: string): string | undefined {
  return new RegExp(String.raw`(?:^|[{,]) *${key}: ['"]?([^\s'",}]+)`, 'm').exec(yaml)?.[1];
}

/** The scale of a column that holds an astropy Time, from the mapping under the column's name. */
function scaleOf(yaml: readonly string[], column: string): string | undefined {
  const start = yaml.findIndex((line) => line.trim().replaceAll("'", '') === `${column}:`);
  if (start < 0) return undefined;
  const indent = yaml[start].search(/\S/);
  const end = yaml.findIndex((line, i) => i > start && line.search(/\S/) <= indent);
  return attribute(yaml.slice(start + 1, end < 0 ? undefined : end).join('\n'), 'scale');
}

function fieldsOf(yaml: readonly string[], headers: readonly string[]): InputField[] {
  const list = /^datatype:.*\n((?:[- ].*\n)*)/m.exec(`${yaml.join('\n')}\n`)?.[1] ?? '';
  const entries = list.split(/^-/m).slice(1);
  return headers.map((header, c) => {
    const entry = entries.length === headers.length ? entries[c] : '';
    // A column with a subtype holds JSON.
    const type = attribute(entry, 'subtype') ? undefined : attribute(entry, 'datatype');
    const stated = type?.startsWith('float') ? { type: 'double' as const } : { isText: type === 'string' };
    return { header, ...stated, scale: scaleOf(yaml, header) };
  });
}

/** Gives `undefined` for a text that is not ECSV. */
export function readEcsv(job: ReadingJob): Reading | undefined {
  const { name, head, options, notes } = job;
  if (!MARK.test(head.text)) return undefined;
  const at = head.lines.findIndex(({ text }) => !isBlank(text) && !text.startsWith('#'));
  if (at < 0) throw badInput({ file: name }, 'there are no column names below the ECSV header');
  const header = head.lines[at];
  const yaml = head.lines.slice(0, at).map(({ text }) => text.slice('# '.length));
  const delimiter = yaml.some((line) => /^delimiter: *['"]?,/.test(line)) ? ',' : ' ';
  const syntax = { delimiter, isPadded: false };
  const cut = blankCutter({});
  const { cells } = delimiter === ',' ? (sampleRows(header.text, syntax, 1)[0] ?? cut(header.text)) : cut(header.text);
  const stated = fieldsOf(yaml, cells);

  // Astropy puts one blank between cells, but people line them up.
  const sample = head.lines.slice(at + 1);
  const isLinedUp = [header, ...sample].some(({ text }) => /^ | $| {2}|\t/.test(text.replace(/"[^"]*(?:"|$)/g, '""')));
  if (delimiter === ' ' && isLinedUp) {
    const unquoted: typeof cut = (text) => ({ cells: cut(text).cells, quoted: [] });
    return readLineTable(job, {
      format: 'blanks',
      fields: stated,
      cut: unquoted,
      header: [header],
      firstLine: header.line + 1,
      sample,
    });
  }
  const fields = namedFields(job, stated);
  // ECSV writes null as "".
  const layout = {
    ...syntax,
    quotesAll: true,
    headers: fields.map((field) => field.header),
    header,
    firstLine: header.line,
  };
  const blocks = delimitedBlocks(name, head.bytesFrom(header.line), layout, options, notes);
  return { format: delimiter === ',' ? 'csv' : 'blanks', fields, blocks };
}
