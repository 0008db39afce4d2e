// A file's tables, columns, time coverage and comments.
import type { EkSummary } from 'ekernel/interchange';
import type { JSX } from 'preact';
import { useCall } from './engine.js';
import { counted, Failure } from './parts.js';
import { linkTo, OTHER_ROWS } from './state.js';

type Segment = EkSummary['segments'][number];

function typeText({ type, length, size }: Segment['columns'][number]): string {
  return `${type}${typeof length === 'number' ? `(${length})` : ''}${size === 1 ? '' : size === 'variable' ? '[]' : `[${size}]`}`;
}

function coverageText(segments: readonly Segment[], column: string): string {
  const spans = segments.flatMap(({ columns }) => columns.find(({ name }) => name === column)?.coverage ?? []);
  const first = spans.toSorted((a, b) => a.startEt - b.startEt).at(0);
  return first ? `${first.start} to ${spans.toSorted((a, b) => b.endEt - a.endEt)[0].end}` : '';
}

function Columns({ segments }: { segments: readonly Segment[] }): JSX.Element {
  const hasTimes = segments[0].columns.some(({ type }) => type === 'time');
  return (
    <table>
      <thead>
        <tr>
          <th>Column</th>
          <th>Type</th>
          <th>Flags</th>
          {hasTimes && <th>Coverage (UTC)</th>}
        </tr>
      </thead>
      <tbody>
        {segments[0].columns.map((column) => (
          <tr key={column.name}>
            <td class="data">{column.name}</td>
            <td>{typeText(column)}</td>
            <td>{[column.indexed && 'indexed', column.nullable && 'nullable'].filter(Boolean).join(', ')}</td>
            {hasTimes && <td class="data">{coverageText(segments, column.name)}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function About({ file }: { file: string }): JSX.Element {
  const { value, error } = useCall('describe', file);
  if (!value) return error ? <Failure message={error} /> : <p role="status">Reading…</p>;
  const { byteOrder, internalName, tables, segments, comments } = value;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <section class="sheet" aria-label="Tables and comments" tabIndex={0}>
      <p>
        The file is {byteOrder}-endian, and its internal name is <span class="data">“{internalName}”</span>.
      </p>
      {tables.map(({ name, rowCount, segments: positions }) => (
        <div key={name}>
          <h3>
            <a href={linkTo({ ...OTHER_ROWS, table: name })}>{name}</a>{' '}
            <small>
              {counted(rowCount, 'row')} in {counted(positions.length, 'segment')}
            </small>
          </h3>
          <Columns segments={positions.map((position) => segments[position])} />
        </div>
      ))}
      <h3>Comments</h3>
      {comments.length > 0 ? <pre>{comments.join('\n')}</pre> : <p>The file has none.</p>}
    </section>
  );
}
