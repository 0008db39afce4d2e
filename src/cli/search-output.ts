// Shows the hits of a search: in their context on a terminal, one to a line elsewhere, or as rows of any format.
import type { Batch } from '../ek/read/values.js';
import type { RowSet } from '../interchange/export/row-set.js';
import { timeFormatter } from '../interchange/time-format.js';
import { encodeText } from '../io/text.js';
import type { KernelSet } from '../kernels/kernel-set.js';
import type { SearchHit } from '../query/result.js';
import { excerpts } from './excerpts.js';
import { goesToFile, type RowOutput, writeRows, writeText } from './row-output.js';
import type { Span, Stdio } from './stdio.js';
import { oneLine } from './text.js';

type TimeText = (et: number) => string;

const GROUP_HITS = 256;
const INDENT = '    ';

const HIT_COLUMNS: RowSet['columns'] = [
  { name: 'file', type: 'character' },
  { name: 'table', type: 'character' },
  { name: 'row', type: 'integer' },
  { name: 'column', type: 'character' },
  { name: 'time', type: 'time', nullable: true },
  { name: 'text', type: 'character' },
];

async function* groupsOf(hits: AsyncIterable<SearchHit>): AsyncGenerator<SearchHit[]> {
  let group: SearchHit[] = [];
  for await (const hit of hits) {
    if (group.push(hit) < GROUP_HITS) continue;
    yield group;
    group = [];
  }
  if (group.length > 0) yield group;
}

async function* batchesOf(hits: AsyncIterable<SearchHit>): AsyncGenerator<Batch> {
  for await (const group of groupsOf(hits)) {
    const nulls = new Uint8Array(group.length);
    const strings = (key: 'file' | 'table' | 'column' | 'text') => ({ values: group.map((hit) => hit[key]), nulls });
    const row = { values: Int32Array.from(group, (hit) => hit.row), nulls };
    const time = {
      values: Float64Array.from(group, (hit) => hit.time ?? 0),
      nulls: Uint8Array.from(group, (hit) => Number(hit.time === null)),
    };
    const [file, table, column, text] = (['file', 'table', 'column', 'text'] as const).map(strings);
    yield { length: group.length, columns: { file, table, row, column, time, text } };
  }
}

function placeOf({ row, column, time }: SearchHit, timeText: TimeText): string {
  return `row ${row}, column ${column}${time === null ? '' : `, ${timeText(time)}`}`;
}

async function* plainLines(hits: AsyncIterable<SearchHit>, timeText: TimeText): AsyncGenerator<Uint8Array> {
  const line = (hit: SearchHit): string =>
    oneLine(`${hit.file}: table ${hit.table}, ${placeOf(hit, timeText)}: ${hit.text}`);
  for await (const group of groupsOf(hits)) yield encodeText(group.map((hit) => `${line(hit)}\n`).join(''));
}

async function showInContext(hits: AsyncIterable<SearchHit>, timeText: TimeText, stdio: Stdio): Promise<void> {
  let shown: string | undefined;
  for await (const hit of hits) {
    const heading = oneLine(`${hit.file}: table ${hit.table}`);
    const spans: Span[] = heading === shown ? [] : [[shown ? '\n' : ''], [heading, 'bold'], ['\n']];
    shown = heading;
    spans.push([`  ${oneLine(placeOf(hit, timeText))}`, 'dim'], ['\n']);
    for (const line of excerpts(hit.text, hit.matches, stdio.width - INDENT.length))
      spans.push([INDENT], ...line, ['\n']);
    if (!(await stdio.writeStyled(spans))) return;
  }
}

/** Resolves to the number of hits that were written. */
export async function writeHits(
  kernels: KernelSet,
  text: string,
  output: RowOutput,
  stdio: Stdio,
  { signal, limit = Number.POSITIVE_INFINITY }: { signal?: AbortSignal; limit?: number },
): Promise<number> {
  const onProgress = goesToFile(output, stdio) || stdio.isTerminal ? stdio.progress('Searching') : undefined;
  const found = kernels.search(text, { signal, onProgress });
  let count = 0;
  async function* hits(): AsyncGenerator<SearchHit> {
    if (limit === 0) return;
    for await (const hit of found) {
      count++;
      yield hit;
      if (count === limit) return;
    }
  }
  if (output.format !== 'table') {
    const rows: RowSet = { name: 'HITS', columns: HIT_COLUMNS, batches: () => batchesOf(hits()) };
    await writeRows([rows], output, stdio, { kernels });
    return count;
  }
  const timeText = timeFormatter({ ...output.options, kernels });
  if (output.file === undefined && stdio.isTerminal) await showInContext(hits(), timeText, stdio);
  else await writeText(plainLines(hits(), timeText), output, stdio);
  return count;
}
