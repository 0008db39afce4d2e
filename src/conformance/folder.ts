// The folders of the kit. This is its only file that needs Node.
import { mkdir, readdir, readFile } from 'node:fs/promises';
import { FileExistsError } from '../errors.js';
import { fileError, toPath } from '../io/node/failures.js';
import { inFolder } from '../io/node/folders.js';
import { beginOutput } from '../io/output.js';
import { encodeText } from '../io/text.js';

function failing(code: string, path: string, what: string): (cause: unknown) => never {
  return (cause) => {
    throw fileError(code, path, what, cause);
  };
}

export async function namesIn(folder: string | URL): Promise<string[]> {
  const path = toPath(folder);
  return readdir(path).catch(failing('SPICE(FILENOTFOUND)', path, 'cannot be listed'));
}

export function readIn(folder: string | URL, name: string): Promise<Uint8Array<ArrayBuffer>> {
  const path = inFolder(toPath(folder), name);
  return readFile(path).then(
    (bytes) => new Uint8Array(bytes),
    failing('SPICE(FILEREADFAILED)', path, 'cannot be read'),
  );
}

/** Makes the folder if need be. Without `overwrite`, it writes nothing if any of the files exists. */
export async function writeAll(
  folder: string | URL,
  files: ReadonlyMap<string, string | Uint8Array>,
  overwrite = false,
): Promise<void> {
  const place = toPath(folder);
  await mkdir(place, { recursive: true }).catch(failing('SPICE(FILEOPENFAIL)', place, 'cannot be made a folder'));
  const existing = (await namesIn(place)).find((name) => files.has(name));
  if (existing && !overwrite) throw new FileExistsError(inFolder(place, existing));
  for (const [name, content] of files) {
    const bytes = typeof content === 'string' ? encodeText(content) : content;
    const output = await beginOutput(inFolder(place, name), { overwrite });
    await output.publish((sink) => sink(bytes)).finally(() => output.close());
  }
}
