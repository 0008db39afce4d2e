// The chosen row in full.
import type { JSX } from 'preact';
import type { TimeFormat } from '../worker/cells.js';
import type { RowSpec } from '../worker/results.js';
import { useCall } from './engine.js';
import { CellText, Failure, grouped } from './parts.js';
import { go, linkTo, OTHER_ROWS } from './state.js';

function close(): void {
  go({ row: '' }, 'replace');
  document.querySelector<HTMLElement>('[role=grid]')?.focus();
}

export function RowPanel({ spec, index, time }: { spec: RowSpec; index: number; time: TimeFormat }): JSX.Element {
  const { value, error } = useCall('row', { spec, index, time });
  const origin = value?.origin;
  return (
    <aside aria-label="The chosen row" onKeyDown={({ key }) => key === 'Escape' && close()}>
      <div class="bar">
        <h3>
          {origin ? (
            <a href={linkTo({ ...OTHER_ROWS, ...origin, row: String(origin.row) })}>
              Row {grouped(origin.row)} of {origin.table}
            </a>
          ) : (
            `Row ${grouped(index)}`
          )}
        </h3>
        <button type="button" onClick={close}>
          Close
        </button>
      </div>
      <Failure message={error} />
      <dl>
        {value?.fields.map(({ name, cell }) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>
              <CellText cell={cell} mark={spec.search ?? ''} />
            </dd>
          </div>
        ))}
      </dl>
    </aside>
  );
}
