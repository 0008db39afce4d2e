// Opens files: those that the server lists, those in the address, and those that are dropped on the page.
import { useCallback, useEffect, useRef, useState } from 'preact/hooks';
import type { FileInfo, FileSource } from '../worker/files.js';
import { call } from './engine.js';
import { go, OTHER_ROWS } from './state.js';

interface Listing {
  files: { name?: string; url: string }[];
  takesUrls?: boolean;
}

export interface OpenFiles {
  files: FileInfo[];
  takesUrls: boolean;
  isBusy: boolean;
  /** Opens more files, and goes to the first EK among them. */
  open(inputs: readonly (File | string)[]): Promise<void>;
}

/** A URL is named without its query, which may hold a secret. */
function sourceOf(input: File | string, name?: string): FileSource {
  if (typeof input !== 'string') return { name: input.name, input };
  const url = new URL(input, location.href);
  return { name: name ?? url.origin + url.pathname, input: url.href };
}

async function fetchListing(): Promise<Listing> {
  const listing = await fetch('files.json')
    .then((response) => response.json())
    .catch(() => undefined);
  return Array.isArray(listing?.files) ? listing : { files: [] };
}

const isUrl = (text: string): boolean => text !== '' && URL.canParse(text, location.href);

/** `urls` is the list in the address, separated by blanks. */
export function useFiles(urls: string): OpenFiles {
  const [files, setFiles] = useState<FileInfo[]>([]);
  const [listing, setListing] = useState<Listing>();
  const [pending, setPending] = useState(0);
  const openedUrls = useRef(new Set<string>());
  const takesUrls = listing !== undefined && listing.takesUrls !== false;

  const add = useCallback(async (sources: FileSource[]): Promise<string | undefined> => {
    setPending((count) => count + 1);
    const { files: all, first } = await call('open', sources);
    setFiles(all);
    setPending((count) => count - 1);
    return first;
  }, []);

  const open = useCallback(
    async (inputs: readonly (File | string)[]): Promise<void> => {
      const first = await add(inputs.map((input) => sourceOf(input)));
      // Only a URL that can hold no secret goes into the address.
      for (const input of inputs) if (typeof input === 'string' && !/[?@\s]/.test(input)) openedUrls.current.add(input);
      go({ url: [...openedUrls.current].join(' '), ...(first && { ...OTHER_ROWS, file: first, table: '' }) });
    },
    [add],
  );

  useEffect(() => {
    void fetchListing().then(async (found) => {
      await add(found.files.map(({ name, url }) => sourceOf(url, name)));
      setListing(found);
    });
  }, [add]);

  useEffect(() => {
    const added = takesUrls ? urls.split(' ').filter((url) => isUrl(url) && !openedUrls.current.has(url)) : [];
    for (const url of added) openedUrls.current.add(url);
    if (added.length > 0) void add(added.map((url) => sourceOf(url)));
  }, [urls, takesUrls, add]);

  useEffect(() => {
    const allowDrop = (event: DragEvent): void => event.preventDefault();
    const drop = (event: DragEvent): void => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      void open([...event.dataTransfer.files]);
    };
    addEventListener('dragover', allowDrop);
    addEventListener('drop', drop);
    return () => {
      removeEventListener('dragover', allowDrop);
      removeEventListener('drop', drop);
    };
  }, [open]);

  return { files, takesUrls, isBusy: !listing || pending > 0, open };
}
