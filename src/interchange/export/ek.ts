// Writes rows as the tables of a new EK.
import { createEk, type EkWriter } from '../../ek/create.js';
import { writePieces } from '../../ek/write/table-writer.js';
import type { FileLocation } from '../../io/location.js';
import { MemoryFile, openMemoryFile } from '../../io/memory-file.js';
import { readBytes } from '../../io/source.js';
import { RESERVED_WORDS } from '../../query/language/keywords.js';
import { columnNames } from '../import/names.js';
import type { ExportOptions } from './options.js';
import { piecesOf, type RowSet } from './row-set.js';

const CHUNK_BYTES = 2 ** 20;

async function addTable(ek: EkWriter, rows: RowSet, options: ExportOptions): Promise<void> {
  // A query's keys, such as A.ID, need not be legal names.
  const names = columnNames(rows.columns.map(({ name }) => name));
  const columns = rows.columns.map(({ name, type, length, size, indexed, nullable }, c) => {
    if (names[c] !== name.toUpperCase()) options.onNote?.(`column ${name} is named ${names[c]} in the new EK`);
    if (RESERVED_WORDS.has(names[c])) {
      options.onNote?.(
        `column ${names[c]} is a keyword: ekernel's queries write it [${names[c]}], and SPICE's cannot name it`,
      );
    }
    return { name: names[c], type, length, size, indexed, nullable };
  });
  async function* pieces() {
    for await (const { data } of piecesOf(rows, options)) yield data;
  }
  await writePieces(ek.addTable(options.table ?? rows.name ?? 'RESULT', columns), pieces(), rows.rowCount);
}

/** Each set of rows becomes one segment. Strings and times are stored as they came. */
export async function saveEk(
  sets: readonly RowSet[],
  location: FileLocation,
  options: ExportOptions & { overwrite?: boolean },
): Promise<void> {
  const { internalName, comments, overwrite } = options;
  const ek = await createEk(location, { internalName, comments, overwrite });
  try {
    for (const rows of sets) await addTable(ek, rows, options);
    await ek.close();
  } finally {
    await ek.abort();
  }
}

/** The first bytes of an EK depend on its last row, so the whole file is made in memory first. */
export async function* ekChunks(sets: readonly RowSet[], options: ExportOptions): AsyncGenerator<Uint8Array> {
  const file = new MemoryFile();
  await saveEk(sets, file, options);
  const source = openMemoryFile(file);
  for (let at = 0; at < source.size; at += CHUNK_BYTES)
    yield readBytes(source, at, Math.min(CHUNK_BYTES, source.size - at));
}
