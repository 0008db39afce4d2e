// The frame of the page: header, list of files, and the chosen view.
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { TimeFormat } from '../worker/cells.js';
import type { FileInfo } from '../worker/files.js';
import { About } from './about.js';
import { FileList, Opener } from './file-list.js';
import { FileMap } from './file-map.js';
import { useFiles } from './files.js';
import { baseName, Choice, Failure, submitting } from './parts.js';
import { RowsView } from './rows-view.js';
import { go, linkTo, useViewState, type ViewState } from './state.js';

const TIME_FORMATS = [
  ['utc', 'UTC'],
  ['doy', 'Day of year'],
  ['et', 'ET'],
] as const;

function SearchBox({ search, file }: { search: string; file: string }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const focusOnSlash = (event: KeyboardEvent): void => {
      if (event.key !== '/' || (event.target as Element).matches('input, textarea')) return;
      event.preventDefault();
      input.current?.select();
    };
    addEventListener('keydown', focusOnSlash);
    return () => removeEventListener('keydown', focusOnSlash);
  }, []);
  useEffect(() => {
    if (input.current) input.current.value = search;
  }, [search]);
  return (
    <search>
      <form onSubmit={submitting((fields) => go({ search: fields.search, tab: '', row: '' }))}>
        <input ref={input} type="search" name="search" aria-label="Search" placeholder={`Search ${baseName(file)}`} />
      </form>
    </search>
  );
}

function FileView({ file, state }: { file: FileInfo; state: ViewState }): JSX.Element {
  const tabs = [
    ...(file.type === 'EK' ? [['rows', 'Rows']] : []),
    ...(file.name === '*' || file.type !== 'EK' ? [] : [['about', 'Tables and comments']]),
    ...(file.name === '*' ? [] : [['map', 'File map']]),
  ];
  const [tab] = tabs.find(([name]) => name === state.tab) ?? tabs[0];
  return (
    <>
      <nav class="tabs" aria-label="Views">
        <h2 title={file.name}>{baseName(file.name)}</h2>
        {tabs.map(([name, text]) => (
          <a key={name} href={linkTo({ tab: name })} aria-current={name === tab && 'page'}>
            {text}
          </a>
        ))}
      </nav>
      <Failure message={file.error} />
      {tab === 'rows' && <RowsView file={file} state={state} />}
      {tab === 'about' && <About file={file.name} />}
      {tab === 'map' && <FileMap file={file.name} />}
    </>
  );
}

export function App(): JSX.Element {
  const state = useViewState();
  const { files, takesUrls, isBusy, open } = useFiles(state.url);
  const file = state.file
    ? files.find(({ name }) => name === state.file)
    : (files.find(({ tables }) => tables.length > 0) ?? files.find(({ type }) => type !== 'TEXT'));
  useEffect(() => {
    document.title = file ? `${baseName(file.name)} - ekernel` : 'ekernel';
  }, [file]);
  return (
    <>
      <header>
        <h1>ekernel</h1>
        {file?.type === 'EK' && <SearchBox search={state.search} file={file.name} />}
        <Choice
          label="Times"
          value={state.time}
          options={TIME_FORMATS}
          onChoice={(time) => go({ time: time as TimeFormat })}
        />
      </header>
      <nav class="files" aria-label="Files and tables">
        <FileList files={files} current={file} table={state.table} />
        <Opener takesUrls={takesUrls} open={open} />
      </nav>
      <main>
        {file && <FileView key={`${file.name} ${files.length}`} file={file} state={state} />}
        {!file && (
          <p class="welcome" role="status">
            {isBusy && 'Opening…'}
            {!isBusy && state.file && `${baseName(state.file)} is not open. `}
            {!isBusy &&
              'Drop an E-kernel (.bdb, .bes, .bep or .bpe) on this page. It is read here, and nothing is uploaded.'}
          </p>
        )}
      </main>
    </>
  );
}
