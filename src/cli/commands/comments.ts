// `ekernel comments` prints or changes the comment area of a DAS file.
import { openDas } from '../../das/open-das.js';
import { editDas } from '../../das/write-das.js';
import { describe, EkError } from '../../errors.js';
import { defineCommand } from '../command.js';
import type { Stdio } from '../stdio.js';
import { readText } from '../text-input.js';

const TAB_STOP = 8;

function expandTabs(line: string): string {
  return line.split('\t').reduce((done, part) => done + ' '.repeat(TAB_STOP - (done.length % TAB_STOP)) + part);
}

async function readComments(file: string, stdio: Stdio): Promise<string[]> {
  const { name, text } = await readText(file, stdio);
  if (text === '') throw new EkError('SPICE(FILEREADFAILED)', 'there is no text to add', { file: name });
  const lines = text.replaceAll('\xa0', ' ').split('\n').map(expandTabs);
  if (lines.at(-1) === '') lines.pop();
  for (const [i, line] of lines.entries()) {
    const illegal = /[^ -~]/u.exec(line);
    if (!illegal) continue;
    const place = { file: name, line: i + 1, column: String(illegal.index + 1) };
    throw new EkError(
      'SPICE(ILLEGALCHARACTER)',
      `comments hold only printable ASCII, not ${describe(illegal[0])}`,
      place,
    );
  }
  return lines;
}

export const command = defineCommand({
  purpose: 'Read or change the comment area of any DAS file',
  details: 'With both options, the new comments replace the old. For reading, FILE may be an http(s) URL.',
  operands: ['FILE'],
  options: {
    add: { value: 'TEXTFILE', help: 'append the lines of a text file, or of standard input for -' },
    delete: { help: 'remove all comments' },
  },
  examples: [
    'ekernel comments samples/cruise.bdb',
    'cp samples/cruise.bdb copy.bdb',
    'echo "Checked in March." | ekernel comments copy.bdb --add -',
  ],
  async run([file], { add, delete: deletes }, stdio) {
    if (add === undefined && !deletes) {
      const das = await openDas(file);
      const lines = await das.comments().finally(() => das.close());
      if (lines.length > 0) await stdio.print(lines.join('\n'));
      return true;
    }
    const lines = add === undefined ? [] : await readComments(add, stdio);
    const das = await editDas(file);
    try {
      if (deletes) await das.deleteComments();
      if (add !== undefined) await das.addComments(lines);
      await das.close();
    } finally {
      await das.abort();
    }
    return true;
  },
});
