// Explains the bytes of any DAS file, sound or damaged.
import type { OpenOptions } from '../das/stored/stored-file.js';
import { describe, EkError } from '../errors.js';
import type { OpenSource } from '../io/byte-source.js';
import type { LongJobOptions } from '../io/progress.js';
import { closeOnError, copyOptions, type Input, openSource } from '../io/source.js';
import { type ByteReport, byteReport } from './inspect/byte-report.js';
import { type Container, openContainer } from './inspect/container.js';
import { type SegmentReport, segmentReport } from './inspect/ek-fields.js';
import { type FileMap, isEk, mapFile } from './inspect/file-map.js';
import { type MapReport, mapReport } from './inspect/overview.js';
import { type RowReport, rowReport } from './inspect/row-report.js';
import { type FoundSegment, type FoundSegments, findSegments } from './inspect/segments.js';

/** Options of `inspectEk`. Progress is that of making the map, and is counted in rows. */
export interface InspectOptions extends OpenOptions, LongJobOptions {}

/** An open file whose structures can be looked at. Damage does not make a call fail: it shows as `fault` or `errors`. */
export interface Inspector extends AsyncDisposable {
  /** The owner of every byte. The first call of this or of `at` reads the whole file. */
  map(): Promise<MapReport>;
  /** The structure, field and value at a byte of the file. */
  at(offset: number): Promise<ByteReport>;
  /** The descriptors, names and trees of a segment. */
  segment(segment: number): Promise<SegmentReport>;
  /** The record pointer and the entries of a row, which counts from 0 within its segment. */
  row(segment: number, row: number): Promise<RowReport>;
  close(): Promise<void>;
}

function inspector(
  source: OpenSource,
  container: Container,
  catalog: FoundSegments | undefined,
  options: LongJobOptions,
): Inspector {
  const { file, refusal } = container;
  let mapping: Promise<FileMap> | undefined;
  const fileMap = async (): Promise<FileMap> => {
    file.checkOpen();
    mapping ??= mapFile(container, catalog, options).catch((error) => {
      // The next call tries again, as after a network failure.
      mapping = undefined;
      throw error;
    });
    return mapping;
  };
  const segmentAt = (position: number): FoundSegment => {
    const segment = catalog?.segments.get(position);
    if (segment) return segment;
    const place = { file: file.name };
    if (!catalog)
      throw refusal ?? new EkError('SPICE(WRONGARCHITECTURE)', 'this is not an EK, so it has no segments', place);
    const reason = `there is no segment ${describe(position)} among the ${catalog.segments.size} that can be found`;
    throw new EkError('SPICE(INDEXOUTOFRANGE)', reason, place);
  };
  const close = async (): Promise<void> => {
    await file.close();
    await source.close();
  };
  return {
    map: async () => mapReport(await fileMap()),
    at: async (offset) => byteReport(await fileMap(), offset),
    segment: async (position) => segmentReport(file, segmentAt(position)),
    row: async (position, row) => rowReport(file, segmentAt(position), row),
    close,
    [Symbol.asyncDispose]: close,
  };
}

/** Opens an EK, or any other DAS file, to explain its bytes. Only a failure to get at the bytes throws. */
export async function inspectEk(input: Input, given: InspectOptions = {}): Promise<Inspector> {
  const options = copyOptions(given);
  return closeOnError(await openSource(input, options), async (source) => {
    const container = await openContainer(source, options);
    const catalog = (await isEk(container)) ? await findSegments(container.file) : undefined;
    return inspector(source, container, catalog, options);
  });
}
