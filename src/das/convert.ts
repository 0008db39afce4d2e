// Converts a DAS file between the two byte orders and the transfer format.

import { describe, invalidArgument } from '../errors.js';
import type { OpenSource } from '../io/byte-source.js';
import { type FileLocation, fixed, shownName } from '../io/location.js';
import { beginOutput, beginScratch } from '../io/output.js';
import type { Sink } from '../io/output-target.js';
import { type LongJobOptions, Progress } from '../io/progress.js';
import { copyOptions, type Input, openSource } from '../io/source.js';
import { ChunkedSink } from './draft/chunked-sink.js';
import { Draft } from './draft/draft.js';
import { type ByteOrder, swapRecords } from './format/byte-order.js';
import type { FileRecord } from './format/file-record.js';
import { type ArrayCode, CHAR, INT, RECORD_BYTES } from './format/records.js';
import { type OpenOptions, StoredFile } from './stored/stored-file.js';
import { isTransferFile, readTransfer } from './transfer/read.js';
import { writeTransfer } from './transfer/write.js';

/** Options of `convertDas`. */
export interface ConvertOptions extends OpenOptions, LongJobOptions {
  /** The form to write. */
  to: ByteOrder | 'transfer';
  /** Replace a file that is there already. It may be the input. */
  overwrite?: boolean;
}

/** Copies record for record, so that converting back gives the same bytes. */
async function writeInOrder(file: StoredFile, order: ByteOrder, sink: Sink, progress: Progress): Promise<void> {
  const { source, header, layout } = file;
  const out = new ChunkedSink(sink, source.size);
  let position = RECORD_BYTES;
  const copy = async (type: ArrayCode, length: number): Promise<void> => {
    await out.produce(length, async (piece) => {
      await source.read(piece, position);
      if (order !== header.byteOrder) swapRecords(type, piece);
      position += piece.length;
      progress.advance(piece.length);
    });
  };
  progress.total += source.size - RECORD_BYTES;
  await out.write(header.inOrder(order).bytes);
  await copy(CHAR, (header.firstDirectory - 2) * RECORD_BYTES);
  for (const part of layout.walk()) {
    if ('type' in part) await copy(part.type, part.count * RECORD_BYTES);
    else if (position < source.size) await copy(INT, RECORD_BYTES);
    else await out.write(layout.encode(part, header.firstDirectory, order));
  }
  // Dead records are mostly former directories.
  await copy(INT, source.size - position - (source.size % RECORD_BYTES));
  await copy(CHAR, source.size - position);
  await out.finish();
}

async function publish(
  output: FileLocation,
  source: OpenSource,
  overwrite: boolean | undefined,
  produce: (sink: Sink) => Promise<void>,
): Promise<void> {
  const target = await beginOutput(output, { overwrite, source });
  try {
    await target.publish(async (sink) => {
      await produce(sink);
      // On Windows, a file that stayed open would have to be copied before it could be replaced.
      await source.close();
    });
  } finally {
    await target.close();
  }
}

/** Converts any DAS file between the two byte orders and the transfer format. The input's form is recognised. */
export async function convertDas(input: Input, location: FileLocation, given: ConvertOptions): Promise<void> {
  const options = copyOptions(given ?? {});
  const output = fixed(location);
  const { to, overwrite } = options;
  if (to !== 'little' && to !== 'big' && to !== 'transfer') {
    throw invalidArgument(`convert to "little", "big" or "transfer", not ${describe(to)}`, { file: shownName(output) });
  }
  const progress = new Progress(options);
  const source = await openSource(input, options);
  let draft: Draft | undefined;
  try {
    if (!(await isTransferFile(source))) {
      const file = await StoredFile.open(source, options);
      await publish(output, source, overwrite, (sink) =>
        to === 'transfer' ? writeTransfer(file, file.header, sink, progress) : writeInOrder(file, to, sink, progress),
      );
    } else if (to === 'transfer') {
      const create = async (header: FileRecord): Promise<Draft> => Draft.createIn(await beginScratch(output), header);
      const scratch = await readTransfer(source, 'little', create, progress);
      draft = scratch;
      await publish(output, source, overwrite, (sink) => writeTransfer(scratch, scratch.header, sink, progress));
    } else {
      const create = (header: FileRecord): Promise<Draft> => Draft.create(output, header, { overwrite, source });
      draft = await readTransfer(source, to, create, progress);
      await source.close();
      await draft.commit('tight');
    }
  } finally {
    await draft?.close();
    await source.close();
  }
}
