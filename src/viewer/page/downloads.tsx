// Saves the rows as CSV or as an EK.
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { TimeFormat } from '../worker/cells.js';
import type { RowSpec } from '../worker/results.js';
import { call } from './engine.js';

const FORMATS = [
  { format: 'csv', label: 'CSV', extension: 'csv' },
  { format: 'ek', label: 'EK', extension: 'bdb' },
] as const;

/** The browser must have time to start reading the download. */
const KEEP_MS = 60_000;

function save(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}

export function Downloads({ spec, time }: { spec: RowSpec; time: TimeFormat }): JSX.Element {
  const [running, setRunning] = useState<AbortController>();
  const [remark, setRemark] = useState('');
  useEffect(() => () => running?.abort(), [running]);

  async function download({ format, extension }: (typeof FORMATS)[number]): Promise<void> {
    const controller = new AbortController();
    setRunning(controller);
    try {
      const { blob, table, notes } = await call('download', { spec, format, time }, controller.signal);
      save(blob, `${table.toLowerCase()}.${extension}`);
      setRemark(notes.join(' '));
    } catch (error) {
      setRemark(`The download failed: ${(error as Error).message}`);
    }
    setRunning(undefined);
  }

  return (
    <span class="downloads">
      <span role="status">{running ? 'Preparing…' : remark}</span>
      {running ? (
        <button type="button" onClick={() => setRunning(undefined)}>
          Cancel the download
        </button>
      ) : (
        FORMATS.map((choice) => (
          <button key={choice.format} type="button" onClick={() => download(choice)}>
            Download {choice.label}
          </button>
        ))
      )}
    </span>
  );
}
