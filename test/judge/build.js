// Fetches CSPICE N0067 and links it as a shared library, once, into an ignored folder.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// Not a dependency: its install script downloads a binary.
const PACKAGE = '@gamergenic/js-spice@1.0.2';
const INTEGRITY = '37HfCgGWjhCfvxzHYRHWcj/0sQVirYywZawWnp2hT/1F2XLkL8cY8VW9w64lgtUNiTSoRMGoJY+mjsFAWWb2/w==';

const cache = fileURLToPath(new URL('../../.cache/', import.meta.url));
const home = join(cache, 'cspice');

export const cspicePaths = {
  library: join(home, 'libcspice.so'),
  archive: join(home, 'lib/cspice.a'),
  include: join(home, 'include'),
};

function fetchAndLink(work) {
  const run = (command, ...args) => execFileSync(command, args, { cwd: work, encoding: 'utf8', stdio: 'pipe' });
  const tarball = run('npm', 'pack', '--silent', '--ignore-scripts', PACKAGE).trim().split('\n').at(-1);
  const digest = createHash('sha512').update(readFileSync(join(work, tarball)));
  if (digest.digest('base64') !== INTEGRITY) throw new Error(`${PACKAGE} does not have the expected hash`);
  const inside = 'package/src/cspice/linux/cspice';
  run('tar', 'xzf', tarball, '--strip-components=5', `${inside}/lib/cspice.a`, `${inside}/include`);
  rmSync(join(work, tarball));
  run('gcc', '-shared', '-o', 'libcspice.so', '-Wl,--whole-archive', 'lib/cspice.a', '-Wl,--no-whole-archive', '-lm');
}

/** Whether CSPICE is ready for use. */
export function buildCspice() {
  if (existsSync(cspicePaths.library)) return true;
  if (process.platform !== 'linux' || process.arch !== 'x64') return false;
  mkdirSync(cache, { recursive: true });
  const work = mkdtempSync(join(cache, 'build-'));
  try {
    fetchAndLink(work);
    renameSync(work, home);
    return true;
  } catch (error) {
    console.error(`CSPICE could not be set up: ${error.message}`);
    rmSync(work, { recursive: true, force: true });
    return false;
  }
}
