import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'uvu';
import { COMMANDS } from '../../dist/cli/run.js';
import { ekernel, projectPath, SAMPLE } from './support.js';

const pages = readdirSync(projectPath('docs')).filter((name) => name.endsWith('.md'));
const manual = pages.map((page) => readFileSync(projectPath(`docs/${page}`), 'utf8')).join('\n');

for (const [name, load] of Object.entries(COMMANDS)) {
  test(`${name} has help with an example, and the manual has all its options`, async () => {
    const help = await ekernel([name, '--help']);
    assert.deepEqual([help.code, help.err], [0, '']);
    assert.match(help.out, new RegExp(`^Examples:\n(.*\n)*.*ekernel ${name} `, 'm'));
    assert.equal((await ekernel(['help', name])).out, help.out);
    assert.match((await ekernel(['--help'])).out, new RegExp(`^  ${name} +\\w`, 'm'));

    const sections = manual.split(/^## /m);
    const own = sections.find((section) => section.startsWith(`${name}\n`));
    assert.match(own ?? '', new RegExp(`ekernel ${name} `));
    const shared = own.includes('#output-options)') ? sections.find((text) => text.startsWith('Output options')) : '';
    for (const option of Object.keys((await load()).command.options)) {
      assert.match(own + shared, new RegExp(`--${option}(?![\\w-])`));
    }
  });
}

test('--version is that of the package', async () => {
  const { version } = JSON.parse(readFileSync(projectPath('package.json'), 'utf8'));
  assert.deepEqual(await ekernel(['--version']), { code: 0, out: `${version}\n`, err: '' });
});

test('wrong usage is exit code 2, with the cause on standard error', async () => {
  const importing = ['import', 'in.csv', '-o', 'out.bdb'];
  for (const [argv, cause] of [
    [[], /^Usage:/],
    [['sumary'], /did you mean summary\?/],
    [['constructor'], /no command "constructor"\n/],
    [['dump'], /FILE is missing\nSee `ekernel dump --help`/],
    [['dump', 'a', 'b'], /"b" is one argument too many/],
    [['dump', 'a', '--colums', 'A'], /did you mean --columns\?/],
    [['dump', 'a', '--table'], /--table needs a value/],
    [['dump', 'a', '-o', '--force'], /-o needs a value/],
    [['dump', 'a', '--force=no'], /takes no value/],
    [['dump', 'a', '--format', 'xml'], /one of table, csv/],
    [['dump', 'a', '--limit', '-1'], /whole number/],
    [['dump', 'a', '--table', 'T', '--segment', '0'], /not both/],
    [['dump', SAMPLE, '--format', 'csv'], /several tables.*EVENTS, PASSES/],
    [['query', 'SELECT A FROM T'], /FILE is missing/],
    [['query', 'Q', 'a', '--param', 'x'], /NAME=VALUE/],
    [['query', 'Q', 'a', '--explain', '-o', 'b'], /takes no -o/],
    [['convert', 'a', 'b'], /--to little/],
    [['import', 'in.csv'], /-o FILE is missing/],
    [[...importing, '--append', '--force'], /not both/],
    [[...importing, '--type', 'A=real'], /COLUMN=character/],
    [[...importing, '--delimiter', 'comma'], /one character/],
    [['import', '-', '-o', 'out.bdb', '--schema', '-'], /only one/],
  ]) {
    const { code, out, err } = await ekernel(argv);
    assert.deepEqual([code, out], [2, ''], argv.join(' '));
    assert.match(err, cause);
  }
});

test.run();
