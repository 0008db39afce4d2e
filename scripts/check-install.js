// Installs ekernel in empty folders as a user would, locally, with -g and with `npm link`, and tries its command, its
// import paths, its types and a bundler there.
// The tarball holds the working tree; the git URL and the clone hold the last commit. npm fetches the dependencies.
//
//   node scripts/check-install.js
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parse } from 'csv-parse/sync';
import { buildSync } from 'esbuild';

const root = resolve(fileURLToPath(new URL('..', import.meta.url)));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const events = parse(readFileSync(join(root, 'samples/events.csv')), { columns: true });
const SAMPLE = 'node_modules/ekernel/samples/cruise.bdb';

/** For each import path, a program that is both JavaScript and strict TypeScript, and what it must print. */
const PROGRAMS = {
  '.': [
    `import { createEk, openEk } from 'ekernel';
     const out = await createEk('new.bdb');
     await out.addTable('T', { N: { type: 'integer' } }).write([{ N: 3 }, { N: 8 }]);
     await out.close();
     const ek = await openEk('new.bdb');
     for await (const row of await ek.query('SELECT N FROM T WHERE N > 5')) console.log(row.N);
     await ek.close();`,
    '8',
  ],
  './das': [
    `import { openDas } from 'ekernel/das';
     const das = await openDas('${SAMPLE}');
     console.log(das.idWord);
     await das.close();`,
    'DAS/EK',
  ],
  './ids': [`import { bodn2c } from 'ekernel/ids'; console.log(bodn2c('Earth'));`, '399'],
  './math': [`import { vnorm } from 'ekernel/math'; console.log(vnorm([2, 3, 6]));`, '7'],
  './spice': [
    `import { ekcls, ekopr, ekssum } from 'ekernel/spice';
     const handle = await ekopr('${SAMPLE}');
     console.log((await ekssum(handle, 0)).nrows);
     await ekcls(handle);`,
    String(events.length),
  ],
  './viewer': [
    `import { serveViewer } from 'ekernel/viewer';
     const viewer = await serveViewer(['${SAMPLE}']);
     console.log((await fetch(viewer.url + 'worker.js')).status);
     await viewer.close();`,
    '200',
  ],
  './conformance': [
    `import { checkConformance, exportConformance } from 'ekernel/conformance';
     await exportConformance('cases');
     console.log((await checkConformance('cases')).ok);`,
    'true',
  ],
  // Parquet out and in again loads the run-time dependencies.
  './interchange': [
    `import { openEk } from 'ekernel';
     import { exportFile, importFile } from 'ekernel/interchange';
     await importFile('node_modules/ekernel/samples/events.csv', 'imported.bdb', { table: 'EVENTS' });
     const ek = await openEk('imported.bdb');
     await exportFile(ek.table('EVENTS'), 'events.parquet');
     console.log((await importFile('events.parquet', 'again.bdb')).rowCount);
     await ek.close();`,
    String(events.length),
  ],
};
assert.deepEqual([...Object.keys(PROGRAMS), './package.json'].sort(), Object.keys(manifest.exports).sort());

function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: 'utf8', timeout: 300_000 });
  if (status !== 0) throw error ?? new Error(`${stdout}${stderr}`.trim() || `${command} ended with ${status}`);
  return stdout.trim();
}

const install = (folder, ...args) =>
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...args);

/** Goes on after a failure, so that one run shows them all. */
function check(name, work) {
  try {
    work();
    console.log(`ok   ${name}`);
    return true;
  } catch (error) {
    console.log(`FAIL ${name}\n${error.message.replace(/^/gm, '     ')}`);
    process.exitCode = 1;
    return false;
  }
}

function checkCommand(folder, command = 'node_modules/.bin/ekernel') {
  const ekernel = (...args) => run(folder, join(folder, command), ...args);
  assert.equal(ekernel('--version'), manifest.version);
  const csv = ekernel('query', 'SELECT ID, NOTE FROM EVENTS', SAMPLE, '--format', 'csv');
  ekernel('dump', SAMPLE, '--table', 'EVENTS', '-o', 'command.parquet');
  ekernel('import', 'command.parquet', '-o', 'command.bdb');
  assert.deepEqual(
    parse(csv, { columns: true }),
    events.map(({ ID, NOTE }) => ({ ID, NOTE })),
  );
}

function checkTypes(folder, lib, types) {
  const compilerOptions = { strict: true, skipLibCheck: false, noEmit: true, module: 'nodenext', target: 'es2022' };
  const config = { compilerOptions: { ...compilerOptions, lib, types }, include: ['*.ts'] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  run(folder, process.execPath, join(root, 'node_modules/typescript/bin/tsc'));
}

/** TypeScript 7 has dropped this resolution, which many projects still use. */
function checkOldResolution(folder) {
  install(folder, 'typescript@5');
  const options = '--noEmit --strict --target es2022 --module esnext --moduleResolution node10'.split(' ');
  const programs = readdirSync(folder).filter((name) => name.endsWith('.ts'));
  run(folder, process.execPath, 'node_modules/typescript/bin/tsc', ...options, ...programs);
}

/** For this platform, esbuild refuses any import of a Node module. */
function checkBundles(resolveDir) {
  const options = { bundle: true, platform: 'browser', format: 'esm', minify: true, write: false, logLevel: 'silent' };
  const bundle = (contents) => buildSync({ ...options, stdin: { contents, resolveDir } }).outputFiles[0].text;
  for (const path of Object.keys(PROGRAMS).filter((path) => path !== './viewer' && path !== './conformance')) {
    assert.notEqual(bundle(`export * from 'ekernel${path.slice(1)}';`), '');
    assert.equal(bundle(`import 'ekernel${path.slice(1)}';`), '', `an unused ekernel${path.slice(1)} is not dropped`);
  }
}

function checkLink(clone, prefix) {
  mkdirSync(join(prefix, 'lib'), { recursive: true });
  run(root, 'git', 'clone', '--quiet', root, clone);
  run(clone, 'npm', 'ci', '--no-audit', '--no-fund', '--prefer-offline');
  // With the flag --prefix, npm would look for the package there too.
  run(clone, 'env', `npm_config_prefix=${prefix}`, 'npm', 'link', '--no-audit', '--no-fund');
  checkCommand(join(prefix, 'lib'), '../bin/ekernel');
}

function checkGlobalInstall(source, prefix, spec) {
  mkdirSync(join(prefix, 'lib'), { recursive: true });
  check(`${source}: npm install -g`, () => {
    install(prefix, '--global', '--prefix', prefix, spec);
    checkCommand(join(prefix, 'lib'), '../bin/ekernel');
  });
}

function checkInstall(source, folder, spec) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  if (!check(`${source}: npm install`, () => install(folder, spec))) return;
  check(`${source}: the ekernel command`, () => checkCommand(folder));
  for (const [path, [program, output]] of Object.entries(PROGRAMS)) {
    const name = path.slice(2) || 'index';
    for (const extension of ['js', 'ts']) writeFileSync(join(folder, `${name}.${extension}`), program);
    check(`${source}: ekernel${path.slice(1)}`, () => {
      assert.equal(run(folder, process.execPath, `${name}.js`), output);
    });
  }
  check(`${source}: ekernel/package.json`, () => {
    assert.equal(run(folder, process.execPath, '-p', 'require("ekernel/package.json").version'), manifest.version);
  });
  check(`${source}: bundles for browsers`, () => checkBundles(folder));
  check(`${source}: types without @types/node`, () => checkTypes(folder, ['es2022', 'dom'], []));
  check(`${source}: types with @types/node`, () => {
    install(folder, `@types/node@${manifest.dependencies['@types/node']}`);
    checkTypes(folder, ['es2022'], ['node']);
  });
  check(`${source}: types with moduleResolution node10`, () => checkOldResolution(folder));
  checkGlobalInstall(source, `${folder}-global`, spec);
}

const scratch = mkdtempSync(join(tmpdir(), 'ekernel-install-'));
try {
  run(root, 'npm', 'pack', '--pack-destination', scratch);
  const [tarball] = readdirSync(scratch);
  checkInstall('tarball', join(scratch, 'from-tarball'), join(scratch, tarball));
  const commit = run(root, 'git', 'rev-parse', 'HEAD');
  checkInstall('git', join(scratch, 'from-git'), `git+${pathToFileURL(root)}#${commit}`);
  check('clone: npm link', () => checkLink(join(scratch, 'clone'), join(scratch, 'linked')));
} finally {
  rmSync(scratch, { recursive: true });
}
