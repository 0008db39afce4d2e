// The open files with their tables, and the controls that open more.
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { FileInfo } from '../worker/files.js';
import type { OpenFiles } from './files.js';
import { baseName, grouped, submitting } from './parts.js';
import { linkTo, OTHER_ROWS } from './state.js';

interface FileListProps {
  files: readonly FileInfo[];
  current: FileInfo | undefined;
  table: string;
}

export function FileList({ files, current, table }: FileListProps): JSX.Element {
  // Files of one name in different folders need their folders to be told apart.
  const label = (name: string): string =>
    files.filter((file) => baseName(file.name) === baseName(name)).length > 1 ? name : baseName(name);
  // Under "All files", only a table that several files have is worth a second entry.
  const isListed = (file: FileInfo, name: string): boolean =>
    file.name !== '*' ||
    files.filter((other) => other !== file && other.tables.some((table) => table.name === name)).length > 1;
  const list = useRef<HTMLUListElement>(null);
  // In a narrow window the list shows only a few lines.
  useEffect(() => {
    list.current?.querySelector('[aria-current=page]')?.scrollIntoView({ block: 'nearest' });
  }, [current, table]);
  return (
    <ul ref={list}>
      {files.map((file) => (
        <li key={file.name}>
          {file.type === 'TEXT' && !file.error ? (
            <span class="file" title={file.name}>
              {label(file.name)} <small>text kernel</small>
            </span>
          ) : (
            <a
              class="file"
              title={file.name}
              href={linkTo({ ...OTHER_ROWS, file: file.name, table: '', tab: 'about' })}
            >
              {label(file.name)} {file.error && <small class="error">error</small>}
            </a>
          )}
          {file.tables.map(
            ({ name, rowCount }, i) =>
              isListed(file, name) && (
                <a
                  key={name}
                  href={linkTo({ ...OTHER_ROWS, file: file.name, table: name })}
                  aria-current={file === current && (table ? name === table : i === 0) && 'page'}
                >
                  <span>{name}</span> <small>{grouped(rowCount)}</small>
                </a>
              ),
          )}
        </li>
      ))}
    </ul>
  );
}

export function Opener({ takesUrls, open }: Pick<OpenFiles, 'takesUrls' | 'open'>): JSX.Element {
  return (
    <div class="opener">
      <label class="button">
        Open files…
        <input type="file" multiple onChange={(event) => open([...(event.currentTarget.files ?? [])])} />
      </label>
      {takesUrls && (
        <form onSubmit={submitting(({ url }) => void open([url]))}>
          <input type="url" name="url" required aria-label="URL of a kernel" placeholder="or a URL, and Enter" />
        </form>
      )}
    </div>
  );
}
