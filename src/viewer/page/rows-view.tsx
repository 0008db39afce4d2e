// The rows of a table, a query or a search, with the query box and the timeline above them.
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { FileInfo } from '../worker/files.js';
import type { RowSpec } from '../worker/results.js';
import type { GridColumn, RowProgress } from '../worker/row-sources.js';
import { Downloads } from './downloads.js';
import { call } from './engine.js';
import { Grid } from './grid.js';
import { counted, Failure } from './parts.js';
import { QueryBox } from './query-box.js';
import { tableQuery, timeColumn } from './query-text.js';
import { RowPanel } from './row-panel.js';
import { go, linkTo, OTHER_ROWS, type ViewState } from './state.js';
import { Timeline } from './timeline.js';

const POLL_MS = 60;

type Found = RowProgress & { columns?: readonly GridColumn[] };
const NOTHING_YET: Found = { count: 0, isDone: false, notes: [] };

/** Has the worker find the rows, and follows its progress. `attempt` changes to run the same query again. */
function useFound(spec: RowSpec, attempt: number): Found {
  const key = JSON.stringify([spec, attempt]);
  const [last, setLast] = useState<{ key?: string; found: Found }>({ found: NOTHING_YET });
  useEffect(() => {
    const [wanted] = JSON.parse(key);
    const controller = new AbortController();
    const follow = async (): Promise<void> => {
      let found: Found = await call('start', wanted, controller.signal);
      for (setLast({ key, found }); !found.isDone; setLast({ key, found })) {
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
        if (controller.signal.aborted) return;
        found = { ...found, ...(await call('progress', wanted, controller.signal)) };
      }
    };
    follow().catch(({ message }) => setLast({ key, found: { ...NOTHING_YET, isDone: true, error: message } }));
    return () => {
      controller.abort();
      void call('cancel', wanted);
    };
  }, [key]);
  return last.key === key ? last.found : NOTHING_YET;
}

export function RowsView({ file, state }: { file: FileInfo; state: ViewState }): JSX.Element {
  const table = file.tables.find(({ name }) => name === state.table) ?? file.tables.at(0);
  const { search, time } = state;
  const own = table && tableQuery(table, state);
  const query = state.query || (own && !own.isPlain ? own.text : undefined);
  const spec: RowSpec = {
    file: file.name,
    table: state.table || (table?.name ?? ''),
    ...(search ? { search } : { query }),
  };
  const [attempt, setAttempt] = useState(0);
  const { columns, count, isDone, notes, error } = useFound(spec, attempt);
  if (!table || !own) return <p>The file has no tables.</p>;

  const isTable = !search && !state.query;
  const by = timeColumn(table, state.by);
  const selected = /^\d+$/.test(state.row) ? Number(state.row) : undefined;
  const run = (text: string): void => {
    if (text === (state.query || own.text)) setAttempt(attempt + 1);
    else go({ ...OTHER_ROWS, query: text });
  };
  return (
    <>
      {!search && <QueryBox text={state.query || own.text} onRun={run} />}
      {isTable && by && <Timeline key={table.name} file={file.name} table={table} by={by} state={state} />}
      <div class="bar">
        <span role="status">
          <b>{counted(count, search ? 'hit' : 'row')}</b>
          {search && ` for “${search}”`}
          {!isDone && ' so far…'} {notes.join(' ')}
        </span>
        {!isDone && (
          <button type="button" onClick={() => call('cancel', spec)}>
            Cancel
          </button>
        )}
        {!isTable && (
          <a href={linkTo(search ? { search: '', row: '' } : OTHER_ROWS)}>
            Back to {search && state.query ? 'the query' : table.name}
          </a>
        )}
        {!search && columns && <Downloads key={JSON.stringify(spec)} spec={spec} time={time} />}
      </div>
      <Failure message={error} />
      <div class="rows">
        {columns && (
          <Grid
            key={JSON.stringify([spec, attempt, time])}
            {...{ spec, columns, count, time, selected }}
            sort={isTable ? state.sort : undefined}
          />
        )}
        {selected !== undefined && selected < count && <RowPanel spec={spec} index={selected} time={time} />}
      </div>
    </>
  );
}
