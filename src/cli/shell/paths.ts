// File names as they are typed in the shell, where no other shell has expanded them.
import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';

export function homePath(path: string): string {
  return path.replace(/^~(?=$|[/\\])/, () => homedir());
}

/** The files and folders whose paths start as typed. Hidden ones count only once their dot is typed. */
export function pathsStarting(typed: string): string[] {
  const folder = /^.*[/\\]/s.exec(typed)?.[0] ?? '';
  const start = typed.slice(folder.length);
  try {
    return readdirSync(homePath(folder) || '.', { withFileTypes: true })
      .filter(({ name }) => name.startsWith(start) && (start !== '' || !name.startsWith('.')))
      .map((entry) => folder + entry.name + (entry.isDirectory() ? '/' : ''))
      .sort();
  } catch {
    return [];
  }
}
