// `ekernel shell` takes queries at a prompt, or from a pipe.
import { checkClock, defineCommand } from '../command.js';
import { withKernels } from '../kernels.js';
import { OUTPUT_OPTIONS } from '../row-output.js';
import { dotCommandHelp } from '../shell/dot-commands.js';
import { runPrompt } from '../shell/prompt.js';
import { runScript } from '../shell/script.js';
import { Session } from '../shell/session.js';

const { output: _, ...SETTINGS } = OUTPUT_OPTIONS;

export const command = defineCommand({
  purpose: 'Run queries at a prompt, or from a pipe',
  details:
    'A query ends with a semicolon. From a pipe there is no prompt, and the exit code is 1 if anything failed. A FILE may be a folder or an http(s) URL.',
  guide: dotCommandHelp(),
  operands: ['[FILE...]'],
  options: { ...SETTINGS, force: { help: 'let .output replace a file that exists' } },
  examples: ['echo "SELECT ET, NOTE FROM EVENTS WHERE LEVEL > 100;" | ekernel shell samples/cruise.bdb --time doy'],
  async run(files, values, stdio) {
    checkClock(values);
    return withKernels(files, stdio, (kernels) => {
      const session = new Session(kernels, values, stdio);
      const { keyboard } = stdio;
      return keyboard ? runPrompt(session, keyboard) : runScript(session);
    });
  },
});
