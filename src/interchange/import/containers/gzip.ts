// Unpacks gzip as a stream, so that memory does not grow with what a file unpacks to.
import { EkError } from '../../../errors.js';
import { badInput } from '../faults.js';

/** A slice unpacks to at most about a thousand times its size, and some platforms hold all of that at once. */
const SLICE_BYTES = 2 ** 15;

export async function* gunzip(name: string, packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  async function* slices(): AsyncGenerator<Uint8Array, void> {
    for await (const bytes of packed) {
      for (let at = 0; at < bytes.length; at += SLICE_BYTES) yield bytes.subarray(at, at + SLICE_BYTES);
    }
  }
  const { readable, writable } = new DecompressionStream('gzip');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  let readFailure: EkError | undefined;
  async function feed(): Promise<void> {
    for await (const slice of slices()) await writer.write(slice as Uint8Array<ArrayBuffer>);
    await writer.close();
  }
  // A fault of the packed data comes out at the reader too.
  feed().catch((error) => {
    if (error instanceof EkError) readFailure = error;
    return writer.abort(error).catch(() => {});
  });
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch (cause) {
    throw (
      readFailure ?? badInput({ file: name }, `the gzip data are damaged or cut short: ${(cause as Error).message}`)
    );
  } finally {
    await reader.cancel().catch(() => {});
  }
}
