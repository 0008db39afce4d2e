// Builds the `ekernel` command from the compiled modules. Node spends about a millisecond on loading each of those, and
// more on compiling code that is never run, than a short job spends on its kernel. So the command is one file, and the
// commands that pipelines run most have smaller ones of their own.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const options = {
  entryPoints: ['dist/cli/main.js'],
  bundle: true,
  platform: 'node',
  format: 'cjs',
  minifyWhitespace: true,
  lineLimit: 200,
  external: Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies),
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: "'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename);" },
  logLevel: 'warning',
};

const OWN_BUNDLES = ['summary', 'import', 'dump'];

const only = (command) => ({
  name: 'one command',
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/commands\// }, ({ path }) => (path.includes(command) ? undefined : { external: true }));
    // Only --kernel needs this, and it brings the query engine with it.
    if (command === 'summary') onResolve({ filter: /^\.\.\/kernels\.js$/ }, () => ({ external: true }));
  },
});

await build({ ...options, outfile: 'dist/bin/all.cjs' });
for (const command of OWN_BUNDLES) {
  await build({ ...options, outfile: `dist/bin/${command}.cjs`, plugins: [only(command)] });
}
const choose = `#!/usr/bin/env node
const [, , command, ...words] = process.argv;
const needsAll = command === 'summary' && words.some((word) => word.startsWith('--kernel'));
require(${JSON.stringify(OWN_BUNDLES)}.includes(command) && !needsAll ? \`./\${command}.cjs\` : './all.cjs');
`;
writeFileSync('dist/bin/ekernel.cjs', choose, { mode: 0o755 });
