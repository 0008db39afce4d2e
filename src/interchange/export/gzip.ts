// Compresses chunks with the platform's own gzip.

export async function* gzipped(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new CompressionStream('gzip');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  // Each write is awaited, since Node's `pipeThrough` would queue thousands of chunks.
  const feeding = (async () => {
    for await (const chunk of chunks) await writer.write(chunk);
    await writer.close();
  })();
  feeding.catch(() => reader.cancel().catch(() => {}));
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    await feeding;
  } finally {
    await reader.cancel().catch(() => {});
  }
}
