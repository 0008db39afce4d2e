// Bundles the library's entries for Node, which spends about a millisecond on each module that it loads. Code that entries
// share goes into chunks, so that each class exists once. Bundlers for browsers get the separate modules instead.
import { readFileSync, rmSync } from 'node:fs';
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

rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints: entries.map((entry) => ({ in: entry['ekernel-unbundled'], out: /(\w+)\.js$/.exec(entry.default)[1] })),
  outdir,
  bundle: true,
  splitting: true,
  platform: 'node',
  format: 'esm',
  external: Object.keys(dependencies),
  plugins: [sharedErrors],
  logLevel: 'warning',
});
