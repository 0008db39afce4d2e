// Events over time, as stacked bars. Dragging across them chooses a stretch of time.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { TableInfo } from '../worker/files.js';
import type { TimelineData, TimelineSpec } from '../worker/timeline.js';
import { call, useCall } from './engine.js';
import { Choice, counted, Failure, grouped, submitting } from './parts.js';
import { go, linkTo, type ViewState } from './state.js';

/** The timeline reads every row. For a larger table it waits to be asked. */
const READILY_ROWS = 100_000;
/** A shorter drag, as a share of the width, is a click. */
const SHORTEST_DRAG = 0.004;
/** No column can have this name. */
const NO_COLOUR = '-';

const percent = (share: number): string => `${100 * share}%`;
const colourOf = ({ kind }: TimelineData['series'][number], i: number): string =>
  kind === 'other' ? 'colour-rest' : `colour-${i}`;

function Bars({ series }: Pick<TimelineData, 'series'>): JSX.Element {
  const bins = series.at(0)?.counts ?? [];
  const totals = bins.map((_, bin) => series.reduce((sum, { counts }) => sum + counts[bin], 0));
  const most = Math.max(1, ...totals);
  // A lone event must stay visible beside a crowd.
  const scales = totals.map((total) => Math.max(1 / most, 0.04 / (total || 1)));
  const tops = bins.map(() => 1);
  return (
    <>
      <small>up to {counted(most, 'row')} a bar</small>
      <svg viewBox={`0 0 ${bins.length || 1} 1`} preserveAspectRatio="none" role="img" aria-label="Rows over time">
        {series.map((one, i) => {
          const bars = one.counts.map((count, bin) => {
            tops[bin] -= count * scales[bin];
            return count > 0 ? `M${bin + 0.08} ${tops[bin]}h.84v${count * scales[bin]}h-.84z` : '';
          });
          return <path key={i} class={colourOf(one, i)} d={bars.join('')} />;
        })}
      </svg>
    </>
  );
}

function Chart({ spec }: { spec: TimelineSpec }): JSX.Element {
  const { value, error, isBusy } = useCall('timeline', spec);
  const [drag, setDrag] = useState<readonly [number, number]>();
  if (!value) return error ? <Failure message={error} /> : <div class="chart" aria-busy="true" />;
  const { start, end, series, ticks } = value;

  const shareAt = ({ clientX, currentTarget }: PointerEvent): number => {
    const { left, width } = (currentTarget as Element).getBoundingClientRect();
    return Math.max(0, Math.min(1, (clientX - left) / width));
  };
  const begin = (event: PointerEvent): void => {
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    setDrag([shareAt(event), shareAt(event)]);
  };
  const finish = async (event: PointerEvent): Promise<void> => {
    const shares = drag && [drag[0], shareAt(event)].sort((a, b) => a - b);
    setDrag(undefined);
    if (!shares || shares[1] - shares[0] < SHORTEST_DRAG) return;
    const [from, to] = await call('timeText', {
      file: spec.file,
      times: shares.map((share) => start + share * (end - start)),
    });
    go({ from, to, row: '' });
  };
  return (
    <>
      <div
        class="chart"
        aria-busy={isBusy}
        onPointerDown={begin}
        onPointerMove={(event) => drag && setDrag([drag[0], shareAt(event)])}
        onPointerUp={finish}
        onPointerCancel={() => setDrag(undefined)}
      >
        <Bars series={series} />
        {drag && (
          <div
            class="brush"
            style={{ left: percent(Math.min(...drag)), width: percent(Math.abs(drag[1] - drag[0])) }}
          />
        )}
        {ticks.map(({ et, label }) => (
          <span key={et} class="tick" style={{ left: percent((et - start) / (end - start)) }}>
            <span>{label}</span>
          </span>
        ))}
      </div>
      {spec.colour && (
        <ul class="legend">
          {series.map((one, i) => (
            <li key={i} class={colourOf(one, i)} title={one.label}>
              <span class={one.kind === 'value' ? '' : 'null'}>{one.label || '“”'}</span>{' '}
              <small>{grouped(one.total)}</small>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

export function Timeline({
  file,
  table,
  by,
  state,
}: {
  file: string;
  table: TableInfo;
  by: string;
  state: ViewState;
}): JSX.Element {
  const { from, to, time } = state;
  const [isWanted, setWanted] = useState(table.rowCount <= READILY_ROWS);
  const named = (...types: string[]): string[] =>
    table.columns.filter(({ type, size }) => size === 1 && types.includes(type)).map(({ name }) => name);
  const colours = [...named('character', 'integer'), NO_COLOUR];
  const colour = colours.includes(state.colour) ? state.colour : (named('character').at(0) ?? NO_COLOUR);
  const options = (names: string[]): [string, string][] =>
    names.map((name) => [name, name === NO_COLOUR ? 'nothing' : name]);
  return (
    <section class="timeline" aria-label="Timeline">
      <div class="bar">
        <Choice label="Timeline of" value={by} options={options(named('time'))} onChoice={(name) => go({ by: name })} />
        <Choice
          label="coloured by"
          value={colour}
          options={options(colours)}
          onChoice={(name) => go({ colour: name })}
        />
        <form
          key={`${from} ${to}`}
          onSubmit={submitting((span) => go({ from: span.from.trim(), to: span.to.trim(), row: '' }))}
        >
          <input name="from" aria-label="From" placeholder="from (or drag below)" defaultValue={from} />
          <input name="to" aria-label="To" placeholder="to" defaultValue={to} />
          <button type="submit">Filter</button>
        </form>
        {(from || to) && <a href={linkTo({ from: '', to: '', row: '' })}>All times</a>}
        {!isWanted && (
          <button type="button" onClick={() => setWanted(true)}>
            Draw the timeline (reads {counted(table.rowCount, 'row')})
          </button>
        )}
      </div>
      {isWanted && (
        <Chart spec={{ file, table: table.name, by, colour: colour === NO_COLOUR ? '' : colour, from, to, time }} />
      )}
    </section>
  );
}
