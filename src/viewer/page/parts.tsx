// Small pieces that several views use.
import type { JSX } from 'preact';
import type { Cell } from '../worker/cells.js';

export const grouped = (count: number): string => count.toLocaleString('en');
export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
export const baseName = (path: string): string => (path === '*' ? 'All files' : path.replace(/.*[/\\](?=.)/, ''));

/** Errors in a query underline the place, so they need a font of fixed width. */
export function Failure({ message }: { message: string | undefined }): JSX.Element | null {
  return message === undefined ? null : (
    <pre class="failure" role="alert">
      {message}
    </pre>
  );
}

/** A value, with each occurrence of `mark` highlighted. A blank shows as nothing, and a null as a word in another style. */
export function CellText({ cell, mark }: { cell: Cell; mark: string }): JSX.Element {
  if (cell === null) return <i class="null">null</i>;
  const parts = mark ? cell.split(new RegExp(`(${mark.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')})`, 'iu')) : [cell];
  return <>{parts.map((part, i) => (i % 2 ? <mark key={i}>{part}</mark> : part))}</>;
}

/** Handles a form in the page, given the values of its fields. */
export function submitting(handle: (fields: Record<string, string>) => void): (event: SubmitEvent) => void {
  return (event) => {
    event.preventDefault();
    handle(Object.fromEntries(new FormData(event.target as HTMLFormElement)) as Record<string, string>);
  };
}

interface ChoiceProps {
  label: string;
  value: string;
  /** Each value with its text. */
  options: readonly (readonly [string, string])[];
  onChoice: (value: string) => void;
}

export function Choice({ label, value, options, onChoice }: ChoiceProps): JSX.Element {
  return (
    <label>
      {label}
      <select value={value} onChange={(event) => onChoice(event.currentTarget.value)}>
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}
