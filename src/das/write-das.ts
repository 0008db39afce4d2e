// Creates and edits any DAS file.

import { describe, EkError, invalidArgument } from '../errors.js';
import { type FileLocation, shownName } from '../io/location.js';
import { encodeText, trimBlanks } from '../io/text.js';
import { CallGuard } from './draft/call-guard.js';
import { Draft } from './draft/draft.js';
import { appendRange, toUnits, updateRange } from './draft/ranges.js';
import { type ByteOrder, checkByteOrder } from './format/byte-order.js';
import { encodeComments } from './format/comments.js';
import { FILE_RECORD_FIELDS, FileRecord } from './format/file-record.js';
import { arrayCode, contentsOf, type DasArrayName, type DasContents } from './open-das.js';

/** Options for any new DAS file, an EK included. */
export interface CreateOptions {
  /** Up to 60 bytes. */
  internalName?: string;
  /** Lines of printable ASCII. */
  comments?: readonly string[];
  /** The default is little-endian, on every machine. */
  byteOrder?: ByteOrder;
  /** Replace a file that is there already. */
  overwrite?: boolean;
}

/** Options of `createDas`. */
export interface CreateDasOptions extends CreateOptions {
  /** Up to 4 characters, for the id word: `DSK` gives `DAS/DSK`. The default is `DATA`. */
  type?: string;
}

/** Nothing shows in the file until `close`. Calls must not overlap. */
export interface DasWriter extends DasContents, AsyncDisposable {
  /** Returns the address of the first new value. A string is written as UTF-8. */
  append(array: DasArrayName, values: ArrayLike<number> | string): Promise<number>;
  /** Overwrites values from address `first` on. All of those addresses must be in use. */
  update(array: DasArrayName, first: number, values: ArrayLike<number> | string): Promise<void>;
  /** Appends lines of printable ASCII. */
  addComments(lines: readonly string[]): Promise<void>;
  deleteComments(): Promise<void>;
  /** Commits. */
  close(): Promise<void>;
  /** Discards all changes, as disposal without `close` does. */
  abort(): Promise<void>;
}

/** Checks the options before anything is created. */
export async function createDraft(path: FileLocation, type: string, options: CreateOptions): Promise<Draft> {
  const { internalName = '', comments = [], byteOrder = 'little', overwrite = false } = options;
  if (path === undefined) throw invalidArgument('expected a path');
  checkByteOrder(shownName(path), byteOrder);
  if (typeof internalName !== 'string')
    throw invalidArgument(`the internal name must be a string`, { file: shownName(path) });
  const [, room] = FILE_RECORD_FIELDS.internalName;
  if (encodeText(trimBlanks(internalName)).length > room) {
    throw new EkError('SPICE(STRINGTOOLONG)', `the internal name is longer than ${room} bytes`, {
      file: shownName(path),
    });
  }
  const text = encodeComments(shownName(path), comments);
  const draft = await Draft.create(path, FileRecord.create(`DAS/${type}`, internalName, byteOrder), { overwrite });
  draft.addComments(text);
  return draft;
}

/** The calls that DAS writers and EK editors share. */
export function draftControls(
  draft: Draft,
  guard: CallGuard,
): Pick<DasWriter, 'addComments' | 'deleteComments' | 'close' | 'abort' | typeof Symbol.asyncDispose> {
  return {
    addComments: (lines) => guard.take(() => draft.addComments(encodeComments(draft.name, lines))),
    deleteComments: () => guard.take(() => draft.deleteComments()),
    close: () => guard.close(() => draft.commit('segregated')),
    abort: () => guard.abort(),
    [Symbol.asyncDispose]: () => guard.abort(),
  };
}

function writerFor(draft: Draft): DasWriter {
  const guard = new CallGuard(draft);
  const contents = contentsOf(draft, draft.header);
  return {
    ...contents,
    ...draftControls(draft, guard),
    read: (array, first, last) => guard.take(() => contents.read(array, first, last)),
    append: (array, values) =>
      guard.take(() => appendRange(draft, arrayCode(array), toUnits(draft.name, arrayCode(array), values))),
    update: (array, first, values) =>
      guard.take(() => updateRange(draft, arrayCode(array), first, toUnits(draft.name, arrayCode(array), values))),
  };
}

/** Starts a new DAS file, which appears at `close`. */
export async function createDas(path: FileLocation, options: CreateDasOptions = {}): Promise<DasWriter> {
  const { type = 'DATA' } = options;
  if (typeof type !== 'string' || !/^[!-~]{1,4}$/.test(type)) {
    throw invalidArgument(`the type is 1 to 4 printable characters, not ${describe(type)}`, { file: shownName(path) });
  }
  return writerFor(await createDraft(path, type, options));
}

/** Opens any DAS file for changes, in its own byte order. */
export async function editDas(path: FileLocation): Promise<DasWriter> {
  return writerFor(await Draft.edit(path));
}
