import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';

/** Runs an outside tool, which must be installed and succeed. Returns both its outputs. */
export function tool(command, args, options = {}) {
  const { error, status, stdout, stderr } = spawnSync(command, Array.isArray(args) ? args : args.split(' '), {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  if (error)
    throw new Error(`${command} could not be run (${error.message}). .ci/run lists what to install.`);
  expect(status, `${stdout}${stderr}`).toBe(0);
  return { stdout, stderr };
}
