import { randomUUID } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  createWriteStream,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { constants as os } from 'node:os';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileError } from './file-errors.ts';

export type Chunks = Iterable<Uint8Array | string>;

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Writes beside the target and renames when all is on disk, so that a failure leaves the old file whole. */
async function replaceFile(target: string, mode: number | undefined, chunks: Chunks): Promise<void> {
  const partial = join(dirname(target), `.phasewheel-${randomUUID()}.part`);
  const abandon = (signal: NodeJS.Signals): never => {
    rmSync(partial, { force: true });
    process.exit(128 + os.signals[signal]);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, abandon);
  try {
    // Made at once, so that a signal cannot come between the clean-up and a late open.
    closeSync(openSync(partial, 'wx', mode));
    await pipeline(chunks, createWriteStream(partial, { flags: 'r+', flush: true }));
    renameSync(partial, target);
  } finally {
    rmSync(partial, { force: true });
    for (const signal of STOP_SIGNALS) process.off(signal, abandon);
  }
}

/** Streams `chunks` to a file, whole or not at all. `-` is standard output. */
export async function writeFile(path: string, chunks: Chunks): Promise<void> {
  try {
    if (path === '-') return await pipeline(chunks, process.stdout, { end: false });
    const existing = statSync(path, { throwIfNoEntry: false });
    if (!existing) return await replaceFile(path, undefined, chunks);
    // A pipe or a device cannot be renamed over.
    if (!existing.isFile()) return await pipeline(chunks, createWriteStream(path));
    accessSync(path, constants.W_OK);
    await replaceFile(realpathSync(path), existing.mode, chunks);
  } catch (error) {
    throw fileError('write', path, error);
  }
}
