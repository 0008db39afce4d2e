// A grid of any number of rows, of which only those in view exist.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { TimeFormat } from '../worker/cells.js';
import type { RowSpec } from '../worker/results.js';
import type { GridColumn } from '../worker/row-sources.js';
import { CellText, Failure, grouped } from './parts.js';
import { useRows } from './row-blocks.js';
import { go } from './state.js';

/** As `--row` in the style sheet. */
const ROW_PIXELS = 26;
/** Browsers limit the height of an element. Beyond this, a pixel of scrolling moves the rows by more than a pixel. */
const MOST_PIXELS = 8_000_000;
const SPARE_ROWS = 6;
const WIDEST_CHARACTERS = 44;

interface GridProps {
  spec: RowSpec;
  columns: readonly GridColumn[];
  count: number;
  time: TimeFormat;
  selected: number | undefined;
  /** Absent where the columns cannot be sorted. */
  sort: string | undefined;
}

const alignment = ({ type, size }: GridColumn): string =>
  size === 1 && (type === 'integer' || type === 'double') ? 'number' : '';

function Heading({ column, sort }: { column: GridColumn; sort: string | undefined }): JSX.Element {
  const { name, size } = column;
  const order = sort === name ? 'ascending' : sort === `-${name}` ? 'descending' : undefined;
  const next = order === 'ascending' ? `-${name}` : order ? '' : name;
  return (
    <th class={alignment(column)} aria-sort={order}>
      {sort === undefined || size !== 1 ? (
        name
      ) : (
        <button type="button" onClick={() => go({ sort: next, row: '' })}>
          {name}
        </button>
      )}
    </th>
  );
}

export function Grid({ spec, columns, count, time, selected, sort }: GridProps): JSX.Element {
  const element = useRef<HTMLTableElement>(null);
  const [{ scrollTop, height }, setView] = useState({ scrollTop: 0, height: 0 });
  const measure = (): void => {
    if (element.current)
      setView({ scrollTop: element.current.scrollTop, height: element.current.clientHeight - ROW_PIXELS });
  };
  const bodyPixels = Math.min(count * ROW_PIXELS, MOST_PIXELS);
  const gearing = bodyPixels < MOST_PIXELS ? 1 : (count * ROW_PIXELS - height) / (bodyPixels - height);
  const top = scrollTop * gearing;
  const first = Math.max(0, Math.floor(top / ROW_PIXELS) - SPARE_ROWS);
  const end = Math.min(count, Math.ceil((top + height) / ROW_PIXELS) + SPARE_ROWS);
  const numbers = Array.from({ length: end - first }, (_, i) => first + i);
  const rows = useRows(spec, time, first, end);

  // Columns only ever grow, so that scrolling does not make them jump about.
  const widths = useRef(columns.map(({ name }) => name.length + 2)).current;
  for (const number of numbers) {
    for (const [c, cell] of rows.at(number)?.entries() ?? []) {
      widths[c] = Math.max(widths[c], Math.min((cell ?? 'null').length, WIDEST_CHARACTERS));
    }
  }
  const tracks = [grouped(count).length, ...widths].map((width) => `calc(${width}ch + 20px)`);
  const gridTemplateColumns = [...tracks.slice(0, -1), `minmax(${tracks.at(-1)}, 1fr)`].join(' ');

  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);

  const exists = selected !== undefined && selected < count;
  // Only another choice or another size may move the rows, since the user scrolls freely in between.
  useLayoutEffect(() => {
    if (!exists || !element.current || height <= 0) return;
    const [above, below] = [selected * ROW_PIXELS, (selected + 1) * ROW_PIXELS - height];
    if (top > above) element.current.scrollTop = Math.floor(above / gearing);
    else if (top < below) element.current.scrollTop = Math.ceil(below / gearing);
  }, [selected, exists, height]);

  function move(event: KeyboardEvent): void {
    const page = Math.max(1, Math.floor(height / ROW_PIXELS) - 1);
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      End: count,
      Home: -count,
      Enter: 0,
    };
    if (event.key === 'Escape') go({ row: '' }, 'replace');
    if (event.target !== element.current || !(event.key in steps) || count === 0) return;
    event.preventDefault();
    const from = selected ?? Math.ceil(top / ROW_PIXELS) - (event.key === 'ArrowDown' ? 1 : 0);
    go({ row: String(Math.max(0, Math.min(count - 1, from + steps[event.key]))) }, 'replace');
  }

  return (
    <div class="grid">
      <Failure message={rows.error} />
      <table
        ref={element}
        // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: ARIA allows a table to be a grid
        role="grid"
        tabIndex={0}
        aria-label="Rows"
        aria-rowcount={count + 1}
        aria-activedescendant={exists && selected >= first && selected < end ? `row-${selected}` : undefined}
        onScroll={measure}
        onKeyDown={move}
      >
        <thead>
          <tr aria-rowindex={1} style={{ gridTemplateColumns }}>
            <th class="number">#</th>
            {columns.map((column) => (
              <Heading key={column.name} column={column} sort={sort} />
            ))}
          </tr>
        </thead>
        <tbody style={{ height: `${bodyPixels}px` }}>
          {numbers.map((number) => (
            <tr
              key={number}
              id={`row-${number}`}
              aria-rowindex={number + 2}
              aria-selected={number === selected}
              style={{ gridTemplateColumns, top: `${scrollTop + first * ROW_PIXELS - top}px` }}
              onClick={() => go({ row: String(number) }, 'replace')}
            >
              <td class="number">{grouped(number)}</td>
              {rows.at(number)?.map((cell, c) => (
                <td key={columns[c].name} class={alignment(columns[c])}>
                  <CellText cell={cell} mark={columns[c].name === 'TEXT' ? (spec.search ?? '') : ''} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
