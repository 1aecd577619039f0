// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const { dependencies, devDependencies } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));
const complete = Object.keys({ ...dependencies, ...devDependencies }).every((name) =>
  existsSync(new URL(`node_modules/${name}/package.json`, root)),
);

if (!complete) {
  console.error('Installing the locked dependencies…');
  // `npm ci` empties node_modules first, which a tool that is running from there would not survive.
  const install = existsSync(new URL('node_modules', root)) ? 'install --no-save --ignore-scripts' : 'ci';
  const { status } = spawnSync(`npm ${install} --include=dev`, {
    cwd: root,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}
