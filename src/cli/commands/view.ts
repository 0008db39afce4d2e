// `ekernel view`: serves the viewer, and opens it in a browser.
import { spawn } from 'node:child_process';
import { serveViewer } from '../../viewer/server.js';
import { defineCommand, UsageError, wholeNumber } from '../command.js';

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

export const command = defineCommand({
  purpose: 'Look at EKs in a browser: rows, search, timeline, queries and the file map',
  details:
    'A FILE may be a folder, a meta-kernel or an http(s) URL. The page is served to this machine alone, until Ctrl-C.',
  operands: ['FILE...'],
  options: {
    port: { value: 'N', help: 'the port to listen on (default: any free one)' },
    'no-open': { help: 'only print the address, and start no browser' },
  },
  examples: ['ekernel view samples/tour.bdb'],
  async run(files, values, stdio) {
    const port = wholeNumber('port', values.port) ?? 0;
    if (port > 65_535) throw new UsageError(`--port is at most 65535, not ${port}`);
    const viewer = await serveViewer(files, { port, onNote: (note) => stdio.note(note) });
    await stdio.print(viewer.url).catch(async (error) => {
      await viewer.close();
      throw error;
    });
    stdio.tell('The viewer is at that address. Ctrl-C stops it.');
    if (values['no-open']) return true;
    const [opener, ...args] = OPENERS[process.platform] ?? ['xdg-open'];
    spawn(opener, [...args, viewer.url], { stdio: 'ignore', detached: true })
      .on('error', () => stdio.note('no browser could be started; open the address in one'))
      .unref();
    return true;
  },
});
