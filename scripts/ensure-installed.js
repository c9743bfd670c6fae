// Lets `npm start` and `npm test` work on a fresh clone: installs what is missing and compiles the kernels.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const installed = (name) => existsSync(`node_modules/${name}/package.json`);

if (!Object.keys({ ...dependencies, ...devDependencies }).every(installed)) {
  execSync('npm ci --include=dev', { stdio: 'inherit' });
}
await import('./build-kernels.js');
