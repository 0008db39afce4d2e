// Shows the query behind the rows, and takes any other.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { submitting } from './parts.js';

function runOnEnter(event: KeyboardEvent): void {
  if (event.key !== 'Enter' || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  (event.target as HTMLTextAreaElement).form?.requestSubmit();
}

export function QueryBox({ text, onRun }: { text: string; onRun: (text: string) => void }): JSX.Element {
  const area = useRef<HTMLTextAreaElement>(null);
  // Only a new query replaces what is being typed.
  useLayoutEffect(() => {
    if (area.current) area.current.value = text;
  }, [text]);
  return (
    <form class="query" onSubmit={submitting(({ query }) => onRun(query.trim()))}>
      <textarea ref={area} name="query" aria-label="Query" rows={2} spellcheck={false} onKeyDown={runOnEnter} />
      <button type="submit" title="Enter runs the query, and Shift+Enter starts a new line">
        Run
      </button>
    </form>
  );
}
