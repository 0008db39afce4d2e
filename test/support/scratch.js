import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const root = realpathSync(mkdtempSync(join(tmpdir(), 'ek-')));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));

/** A new, empty folder that goes when the process ends. */
export const scratchDir = () => mkdtempSync(join(root, 'd'));

/** A path, alone in a new folder, where no file is yet. */
export const scratchPath = (name = 'test.bdb') => join(scratchDir(), name);
