// Bundles the library's entries for Node, which spends about a millisecond on each module that it loads. Code that entries
// share goes into chunks, so that each class exists once. Bundlers for browsers get the separate modules instead.
import { readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

const { exports, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(exports).filter((entry) => entry.default);
const outdir = 'dist/bundle';

/** Keeps `instanceof EkError` true in a test that uses both the bundle and a separate module. */
const sharedErrors = {
  name: 'shared errors',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^[./]+errors\.js$/ }, () => ({ path: '../errors.js', external: true })),
};

/**
 * esbuild makes a chunk for each set of entries that share some code, which cuts `ekernel` into two dozen. If the other
 * entries and the modules that are loaded on demand all import the whole of it, it stays in few.
 */
const fewChunks = {
  name: 'few chunks',
  setup({ onResolve, onLoad }) {
    const main = resolve(exports['.']['ekernel-unbundled']);
    const importers = new Set();
    onResolve({ filter: /^\./ }, ({ path, kind, resolveDir }) => {
      const isSmall = /\/(math|ids)\//.test(path);
      if (kind !== 'import-statement' && !isSmall) importers.add(resolve(resolveDir, path));
    });
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (path === main || !importers.has(path)) return undefined;
      return { contents: `import ${JSON.stringify(main)};\n${readFileSync(path, 'utf8')}` };
    });
  },
};

rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints: entries.map((entry) => ({ in: entry['ekernel-unbundled'], out: /(\w+)\.js$/.exec(entry.default)[1] })),
  outdir,
  bundle: true,
  splitting: true,
  platform: 'node',
  format: 'esm',
  external: Object.keys(dependencies),
  plugins: [sharedErrors, fewChunks],
  ignoreAnnotations: true,
  logLevel: 'warning',
});
