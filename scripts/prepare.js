// Builds the package when npm installs or packs it from source. The rest mends `npm install -g` of a git URL.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const run = (command) => execSync(command, { stdio: 'inherit' });

// npm passes -g on to its own preparation of the temporary clone, and so leaves out the tools that the build needs.
if (!existsSync('node_modules/typescript')) {
  run('npm ci --global=false --location=project --prefix=. --include=dev --ignore-scripts --no-audit --no-fund');
}
run('npm run build');

// For the same reason it links the global package to the clone, which it is about to delete. A folder must be there.
// The link has also displaced the dependencies, which is why package.json bundles them.
const isTemporaryClone = basename(process.cwd()).startsWith('git-clone');
if (isTemporaryClone && process.env.npm_config_global === 'true' && !process.env._PACOTE_NO_PREPARE_) {
  const modules = process.platform === 'win32' ? 'node_modules' : 'lib/node_modules';
  const installed = join(process.env.npm_config_global_prefix, modules, 'ekernel');
  if (
    lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink() &&
    realpathSync(installed) === realpathSync('.')
  ) {
    unlinkSync(installed);
    mkdirSync(installed);
  }
}
