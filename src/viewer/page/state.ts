// The state of the view. It lives in the address, so that Back, reload and links work.
import { useEffect, useState } from 'preact/hooks';
import type { TimeFormat } from '../worker/cells.js';

const KEYS = [
  'url',
  'file',
  'tab',
  'table',
  'query',
  'search',
  'sort',
  'by',
  'colour',
  'from',
  'to',
  'row',
  'time',
] as const;

/** An empty string stands for the default. `sort` is a column, after a `-` for descending order. */
export type ViewState = Record<Exclude<(typeof KEYS)[number], 'time'>, string> & { time: TimeFormat };

/** What to forget on going to other rows. */
export const OTHER_ROWS = { tab: '', query: '', search: '', sort: '', by: '', colour: '', from: '', to: '', row: '' };

function read(): ViewState {
  const parameters = new URLSearchParams(location.hash.slice(1));
  const state = Object.fromEntries(KEYS.map((key) => [key, parameters.get(key) ?? '']));
  return { ...state, time: state.time === 'doy' || state.time === 'et' ? state.time : 'utc' } as ViewState;
}

/** The address of the present view with some changes. */
export function linkTo(changes: Partial<ViewState>): string {
  const entries = Object.entries({ ...read(), ...changes });
  return `#${new URLSearchParams(entries.filter(([key, value]) => value !== '' && `${key} ${value}` !== 'time utc'))}`;
}

/** A change that is too small for Back to stop at replaces the present entry of the history. */
export function go(changes: Partial<ViewState>, how: 'assign' | 'replace' = 'assign'): void {
  location[how](linkTo(changes));
}

export function useViewState(): ViewState {
  const [state, setState] = useState(read);
  useEffect(() => {
    const update = (): void => setState(read());
    addEventListener('hashchange', update);
    update();
    return () => removeEventListener('hashchange', update);
  }, []);
  return state;
}
