// A picture of what each part of a file holds, and the faults that a check of it finds.
import type { Finding, Region, RegionKind, SpaceUse } from 'ekernel';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Picture } from '../worker/map.js';
import { useCall } from './engine.js';
import { counted, Failure, grouped, submitting } from './parts.js';

/** The kinds of region that share a colour, in the order of the colours. All others are structure. */
const GROUPS: readonly (readonly [label: string, ...kinds: RegionKind[]])[] = [
  ['entries', 'entries', 'data', 'values', 'null flags', 'characters', 'doubles', 'integers'],
  ['record pointers', 'record pointers'],
  ['indexes', 'index tree', 'index run'],
  ['structure'],
  ['comments', 'comments'],
  ['unused or unknown', 'free', 'unused', 'dead records', 'unknown'],
];
const [STRUCTURE, UNUSED] = [3, 5];
const LISTED_USES = 12;

const groupOf = (kind: RegionKind): number => {
  const group = GROUPS.findIndex(([, ...kinds]) => kinds.includes(kind));
  return group < 0 ? STRUCTURE : group;
};
const colourOf = (group: number): string => (group === UNUSED ? 'colour-rest' : `colour-${group}`);

function regionText({ kind, segment, column, fault }: Region): string {
  return [kind, segment !== undefined && `segment ${segment}`, column, fault].filter(Boolean).join(', ');
}

function Findings({ file }: { file: string }): JSX.Element {
  const { value, error } = useCall('findings', file);
  if (!value) return error ? <Failure message={error} /> : <p role="status">Checking…</p>;
  const [errors, notes] = ['error', 'note'].map((wanted) => value.filter(({ severity }) => severity === wanted));
  const line = ({ severity, code, message, count }: Finding): JSX.Element => (
    <li key={code + message}>
      <b class={severity}>{severity}</b> {message}{' '}
      <small>{count > 1 ? `${code}, ${counted(count, 'case')}` : code}</small>
    </li>
  );
  return (
    <>
      <p role="status">
        {errors.length > 0 ? `The check found ${counted(errors.length, 'error')}.` : 'The check found no errors.'}
      </p>
      <ul class="findings">{errors.map(line)}</ul>
      {notes.length > 0 && (
        <details>
          <summary>{counted(notes.length, 'harmless note')}</summary>
          <ul class="findings">{notes.map(line)}</ul>
        </details>
      )}
    </>
  );
}

function Byte({ file, offset }: { file: string; offset: number }): JSX.Element {
  const { value, error } = useCall('byteAt', { file, offset });
  if (!value) return <Failure message={error} />;
  const meaning = [value.meaning, value.fault].filter(Boolean).join('; ');
  return (
    <span class="data" role="status">
      {`${value.structure}: ${value.field} = ${value.value}${meaning && ` (${meaning})`}`.slice(0, 400)}
    </span>
  );
}

function Space({ space, size }: { space: readonly SpaceUse[]; size: number }): JSX.Element {
  return (
    <table>
      <thead>
        <tr>
          <th>Holds</th>
          <th>Table</th>
          <th>Column</th>
          <th class="number">Bytes</th>
          <th class="number">Share</th>
        </tr>
      </thead>
      <tbody>
        {space.slice(0, LISTED_USES).map(({ kind, table, column, bytes }) => (
          <tr key={[kind, table, column].join()}>
            <td>{kind}</td>
            <td class="data">{table}</td>
            <td class="data">{column}</td>
            <td class="number">{grouped(bytes)}</td>
            <td class="number">{((100 * bytes) / size).toFixed(1)}%</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Squares({
  file,
  picture: { size, squareBytes, squares, space },
}: {
  file: string;
  picture: Picture;
}): JSX.Element {
  const [offset, setOffset] = useState(0);
  const pick = ({ target }: MouseEvent): void => {
    const { square } = (target as HTMLElement).dataset;
    if (square) setOffset(Math.max(squares[Number(square)].offset, Number(square) * squareBytes));
  };
  return (
    <>
      <p>
        The file has {grouped(size)} bytes. Each square is {grouped(squareBytes / 1024)} KiB; click one to see what is
        there.
      </p>
      <ul class="legend">
        {GROUPS.map(([label], group) => (
          <li key={label} class={colourOf(group)}>
            {label}
          </li>
        ))}
        <li class="colour-fault">fault</li>
      </ul>
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: the form below does the same by keyboard */}
      <div class="squares" role="img" aria-label="The map of the file" onClick={pick}>
        {squares.map((region, i) => (
          <i
            key={i}
            data-square={i}
            title={regionText(region)}
            class={`${region.fault ? 'colour-fault' : colourOf(groupOf(region.kind))}${i === Math.floor(offset / squareBytes) ? ' chosen' : ''}`}
          />
        ))}
      </div>
      {size > 0 && (
        <form class="bar" onSubmit={submitting((fields) => setOffset(Number(fields.offset)))}>
          <label>
            Byte
            <input key={offset} type="number" name="offset" min={0} max={size - 1} required defaultValue={offset} />
          </label>
          <Byte file={file} offset={offset} />
        </form>
      )}
      <h3>Where most of the space goes</h3>
      <Space space={space} size={size} />
    </>
  );
}

export function FileMap({ file }: { file: string }): JSX.Element {
  const { value, error } = useCall('picture', file);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <section class="sheet" aria-label="File map" tabIndex={0}>
      <Findings file={file} />
      <Failure message={error} />
      {value ? <Squares file={file} picture={value} /> : !error && <p role="status">Mapping…</p>}
    </section>
  );
}
