import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const CLI = fileURLToPath(new URL('../../dist/lib/cli.js', import.meta.url));

/** An empty folder for one test, and the built command run inside it. Arguments are a list, or split at spaces. */
export function sandbox() {
  const folder = mkdtempSync(join(tmpdir(), 'phasewheel-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const run = (args, options = {}) =>
    spawnSync(process.execPath, [CLI, ...(Array.isArray(args) ? args : args.split(' '))], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      ...options,
    });
  return {
    folder,
    path,
    run,
    write: (name, content) => writeFileSync(path(name), content),
    read: (name) => readFileSync(path(name)),
    list: () => readdirSync(folder).sort(),
    /** Standard output of a run that must succeed. */
    succeed(args, options?) {
      const { status, stdout, stderr } = run(args, options);
      expect(status, stderr).toBe(0);
      return stdout;
    },
    /** Standard error of a run that must fail, with no stack trace. */
    fail(args, options?) {
      const { status, stderr } = run(args, options);
      expect(status).toBeGreaterThan(0);
      expect(stderr).not.toMatch(/^\s+at /m);
      return stderr;
    },
  };
}
