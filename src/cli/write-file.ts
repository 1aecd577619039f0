import { appendFile, createWriteStream, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { constants } from 'node:os';
import { basename, dirname, isAbsolute, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { fileError } from './file-errors.ts';
import { StagedFile } from './staged-file.ts';

export type Chunks = Iterable<Uint8Array | string>;

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A shell reports a command that a signal ended as this plus the signal's number. */
const SIGNAL_EXIT_BASE = 128;
const [STANDARD_OUTPUT, STANDARD_ERROR] = [1, 2];
/** Where a process's open descriptors have names: in /dev/fd on macOS, and under its id on Linux. */
const DESCRIPTOR_FOLDER = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd$/;

type Target =
  /** One of this process's open descriptors. Its file is written on from where it stands, and never replaced. */
  | { kind: 'descriptor'; descriptor: number }
  /** A pipe, a device, or what another process holds open. */
  | { kind: 'device' }
  /** A plain file, which need not exist yet. `path` is no symbolic link. */
  | { kind: 'file'; path: string };

function findTarget(path: string): Target {
  if (path === '-') return { kind: 'descriptor', descriptor: STANDARD_OUTPUT };
  // This throws at a loop of links, so following them below comes to an end.
  const existing = statSync(path, { throwIfNoEntry: false });
  const descriptors = existing && DESCRIPTOR_FOLDER.exec(realpathSync.native(dirname(path)));
  if (descriptors) {
    const [, owner = process.pid] = descriptors;
    const descriptor = Number(basename(path));
    // An inherited pipe may be set not to block, which only Node's two standard streams can wait out.
    const reopens = Number(owner) !== process.pid || (existing.isFIFO() && descriptor > STANDARD_ERROR);
    return reopens || existing.isDirectory() ? { kind: 'device' } : { kind: 'descriptor', descriptor };
  }
  if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
    const link = readlinkSync(path);
    // `join` would cancel ".." against a folder that may itself be a link.
    return findTarget(isAbsolute(link) ? link : realpathSync.native(dirname(path)) + sep + link);
  }
  return !existing || existing.isFile() ? { kind: 'file', path } : { kind: 'device' };
}

/** Whether `path` is `-`, /dev/stdout or another name for it. A command then prints its report elsewhere. */
export function isStandardOutput(path: string): boolean {
  const target = findTarget(path);
  return target.kind === 'descriptor' && target.descriptor === STANDARD_OUTPUT;
}

/** Whether `path` is a descriptor or a device, such as /dev/stdout or /dev/null, beside which no file belongs. */
export function isStream(path: string): boolean {
  try {
    const { kind } = findTarget(path);
    return kind === 'device' ? !statSync(path).isFIFO() : kind === 'descriptor';
  } catch (error) {
    throw fileError('write', path, error);
  }
}

async function writeDescriptor(fd: number, chunks: Chunks): Promise<void> {
  if (fd === STANDARD_OUTPUT) return pipeline(chunks, process.stdout, { end: false });
  if (fd === STANDARD_ERROR) return pipeline(chunks, process.stderr, { end: false });
  // Waiting for each write lets a signal's handler run.
  for (const chunk of chunks) await promisify(appendFile)(fd, chunk);
}

/** Streams chunks to each path. No plain file changes until all are whole on disk. `-` is standard output. */
export async function writeFiles(files: [path: string, chunks: Chunks][]): Promise<void> {
  const staged = new Map<string, StagedFile>();
  const discard = (): void => {
    for (const file of staged.values()) file.discard();
  };
  const stop = (signal: NodeJS.Signals): never => process.exit(SIGNAL_EXIT_BASE + constants.signals[signal]);
  let path = '';
  process.on('exit', discard);
  try {
    for (const [name, chunks] of files) {
      path = name;
      const target = findTarget(path);
      if (target.kind === 'descriptor') await writeDescriptor(target.descriptor, chunks);
      else if (target.kind === 'device') await pipeline(chunks, createWriteStream(path, { flags: 'a' }));
      else {
        if (staged.size === 0) for (const signal of STOP_SIGNALS) process.on(signal, stop);
        const file = new StagedFile(target.path);
        staged.set(path, file);
        await writeDescriptor(file.descriptor, chunks);
      }
    }
    for (const [name, file] of staged) {
      path = name;
      file.commit();
    }
  } catch (error) {
    throw fileError('write', path, error);
  } finally {
    discard();
    process.off('exit', discard);
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}

export function writeFile(path: string, chunks: Chunks): Promise<void> {
  return writeFiles([[path, chunks]]);
}
