// Builds the `ekernel` command from the compiled modules. Node spends about a millisecond on loading each of those, and
// more on compiling code that is never run, than `summary` spends on a real kernel. So the command is one file, and
// `summary` has a smaller one of its own.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const options = {
  entryPoints: ['dist/cli/main.js'],
  bundle: true,
  platform: 'node',
  format: 'cjs',
  external: Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies),
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: "'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename);" },
  logLevel: 'warning',
};

const summaryOnly = {
  name: 'summary only',
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/commands\// }, ({ path }) => (path.includes('summary') ? undefined : { external: true }));
    // Only --kernel needs this, and it brings the query engine with it.
    onResolve({ filter: /^\.\.\/kernels\.js$/ }, () => ({ external: true }));
  },
};

await build({ ...options, outfile: 'dist/bin/all.cjs' });
await build({ ...options, outfile: 'dist/bin/summary.cjs', plugins: [summaryOnly] });
const choose = `#!/usr/bin/env node
const isPlainSummary = process.argv[2] === 'summary' && !process.argv.some((word) => word.startsWith('--kernel'));
require(isPlainSummary ? './summary.cjs' : './all.cjs');
`;
writeFileSync('dist/bin/ekernel.cjs', choose, { mode: 0o755 });
