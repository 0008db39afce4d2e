// Builds the viewer's page into dist/site, which any static host can serve.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const [source, outdir] = ['src/viewer', 'dist/site'];

mkdirSync(outdir, { recursive: true });
const { metafile } = await build({
  entryPoints: [
    { in: `${source}/page/main.tsx`, out: 'page' },
    { in: `${source}/page/page.css`, out: 'page' },
    { in: `${source}/worker/main.ts`, out: 'worker' },
  ],
  outdir,
  bundle: true,
  minify: true,
  format: 'iife',
  define: { 'import.meta.url': 'location.href' },
  metafile: true,
  logLevel: 'warning',
});
for (const name of ['index.html', 'icon.svg', 'files.json']) copyFileSync(`${source}/page/${name}`, join(outdir, name));

// The page holds code of other packages, whose licences ask to travel with it.
const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []));
const licences = ['.', ...packages].map((folder) => {
  const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${JSON.parse(readFileSync(join(folder, 'package.json'))).name}\n\n${readFileSync(join(folder, licence))}`;
});
writeFileSync(join(outdir, 'LICENSES.txt'), licences.join('\n\n'));
