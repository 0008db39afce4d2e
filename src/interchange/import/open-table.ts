// Opens an input, and chooses the reader for its layout.
import { MAX_COLUMNS } from '../../ek/schema/limits.js';
import { encodeText } from '../../io/text.js';
import { formatOfName } from '../formats.js';
import { unguardFormula } from '../guard.js';
import type { InputCells, InputTable } from './cells.js';
import { LINE_END } from './csv-rows.js';
import { delimitedBlocks } from './delimited.js';
import { findDialect } from './dialect.js';
import { badInput, type Notes } from './faults.js';
import { readJson } from './json.js';
import type { ImportOptions } from './options.js';
import { openText, type TextInput, type TextSource } from './text-source.js';

type Reading = InputCells & Pick<InputTable, 'format'>;

/** Enough to judge the layout by. */
const HEAD_LENGTH = 2 ** 17;
/** Excel's way to state the delimiter. */
const SEPARATOR_LINE = /^"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n])/i;

function offsetOfLine(text: string, line: number): number {
  const end = [...text.matchAll(LINE_END)][line - 2];
  return end ? end.index + end[0].length : 0;
}

async function* chunksOf(head: string, rest: AsyncIterable<string>): AsyncGenerator<Uint8Array> {
  yield encodeText(head);
  for await (const piece of rest) yield encodeText(piece);
}

function readDelimited(
  { name, pieces }: TextSource,
  head: string,
  options: ImportOptions & { known: ReadonlySet<string> },
  notes: Notes,
): Reading {
  if (head.slice(0, 8).includes('\0')) throw badInput(name, 'this is not a text file');
  if (/^\s*<(!doctype|html|\?xml)/i.test(head)) throw badInput(name, 'this is HTML or XML, not CSV');
  const text = head.replace(SEPARATOR_LINE, '');
  const dialect = findDialect(name, text, {
    ...options,
    delimiter: options.delimiter ?? SEPARATOR_LINE.exec(head)?.[1],
  });
  if (!dialect) throw badInput(name, options.header ? `there is no line ${options.header}` : 'the input is empty');
  const { first, delimiter } = dialect;
  if (first.cells.findLastIndex((cell) => cell.trim() !== '') >= MAX_COLUMNS) {
    throw badInput(
      `${name}: line ${first.line}`,
      `a table has at most ${MAX_COLUMNS} columns, not ${first.cells.length}`,
    );
  }
  const start = offsetOfLine(text, first.line);
  if (options.header === undefined && /[^\s,;|"]/.test(text.slice(0, start))) {
    notes.add(
      `line ${first.line} was taken for the header, and what is above it was skipped; --header names another line`,
    );
  }
  const headers = first.cells.map((cell) => (options.header === 0 ? '' : unguardFormula(cell).trim()));
  const layout = { ...dialect, headers, header: options.header === 0 ? undefined : first, firstLine: first.line };
  return {
    format: delimiter === '\t' ? 'tsv' : 'csv',
    // Semicolons separate cells where commas are taken for decimals.
    customaryMark: delimiter === ';' ? 'comma' : 'point',
    fields: headers.map((header) => ({ header })),
    blocks: delimitedBlocks(name, chunksOf(text.slice(start), pieces), layout, options, notes),
  };
}

async function read(
  source: TextSource,
  known: ReadonlySet<string>,
  options: ImportOptions,
  notes: Notes,
): Promise<Reading> {
  const { name, pieces } = source;
  let head = '';
  while (head.length < HEAD_LENGTH) {
    const { done, value } = await pieces.next();
    if (done) break;
    head += value;
  }
  const looksLikeJson = /^\s*((\[\s*)?\{\s*["}]|\[\s*\]\s*$)/.test(head);
  const format = options.format ?? (looksLikeJson ? 'jsonl' : formatOfName(name));
  // An empty export as JSON Lines is no text at all.
  if (format === 'jsonl' || (format === undefined && head === ''))
    return { format: 'jsonl', ...readJson(name, head, chunksOf(head, pieces), options, notes) };
  const isTabbed = options.format === 'tsv' || (format === 'tsv' && head.includes('\t'));
  const delimiter = options.delimiter ?? (isTabbed ? '\t' : undefined);
  return readDelimited(source, head, { ...options, delimiter, known }, notes);
}

/** `known` has the column names that a schema expects. */
export async function openTable(
  input: TextInput,
  known: ReadonlySet<string>,
  options: ImportOptions,
  notes: Notes,
): Promise<InputTable> {
  const source = await openText(input, options, notes);
  try {
    return {
      ...(await read(source, known, options, notes)),
      name: source.name,
      size: source.size,
      get bytesRead() {
        return source.bytesRead;
      },
      close: () => source.close(),
    };
  } catch (error) {
    await source.close();
    throw error;
  }
}
