// Builds the package when npm installs or packs it from source.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// For `npm install -g` of a git URL, npm leaves out the tools that the build needs.
if (!existsSync('node_modules/typescript')) {
  const options = '--global=false --location=project --prefix=. --include=dev --ignore-scripts --no-audit --no-fund';
  execSync(`npm ci ${options}`, { stdio: 'inherit' });
}
execSync('npm run build', { stdio: 'inherit' });
