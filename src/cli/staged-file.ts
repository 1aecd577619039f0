import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, sep } from 'node:path';

const OWNER_ONLY = 0o600;
const PERMISSION_BITS = 0o7777;
const COPY_BYTES = 2 ** 20;

/** Copies the bytes from `start` to `end` to the same place in another file. */
function copyRange(from: number, to: number, start: number, end: number): void {
  const buffer = Buffer.allocUnsafe(COPY_BYTES);
  for (let at = start; at < end; ) {
    const length = fs.readSync(from, buffer, 0, Math.min(COPY_BYTES, end - at), at);
    if (length === 0) throw new Error('the temporary file was cut short');
    at += fs.writeSync(to, buffer, 0, length, at);
  }
}

/** The new contents of a plain file, kept in a temporary file until they are whole. */
export class StagedFile {
  /** The descriptor of the file that is there already. */
  private readonly old: number | undefined;
  /** Of the temporary file. */
  readonly descriptor: number;
  private path = '';

  constructor(private readonly target: string) {
    // Opening it refuses a read-only file, which a rename would replace.
    this.old = fs.existsSync(target) ? fs.openSync(target, fs.constants.O_WRONLY) : undefined;
    try {
      this.descriptor = this.createIn(dirname(target));
    } catch (error) {
      if (this.old === undefined) throw error;
      // A file may be writable in a folder that is not.
      this.descriptor = this.createIn(tmpdir());
    }
  }

  /** Puts the contents in place, and keeps the old file's mode, owner and hard links. */
  commit(): void {
    fs.fsyncSync(this.descriptor);
    if (this.old === undefined) fs.renameSync(this.path, this.target);
    else if (!this.renameOver(fs.fstatSync(this.old))) this.copyInto(this.old);
  }

  discard(): void {
    fs.closeSync(this.descriptor);
    if (this.old !== undefined) fs.closeSync(this.old);
    fs.rmSync(this.path, { force: true });
  }

  private createIn(folder: string): number {
    this.path = `${folder}${sep}.phasewheel-${randomUUID()}.part`;
    return fs.openSync(this.path, 'wx+', this.old === undefined ? undefined : OWNER_ONLY);
  }

  /** A rename survives even a power cut. False if it would part hard links, or the system refuses a step of it. */
  private renameOver({ nlink, uid, gid, mode }: fs.Stats): boolean {
    if (nlink > 1 || dirname(this.path) !== dirname(this.target)) return false;
    try {
      fs.fchownSync(this.descriptor, uid, gid);
      fs.fchmodSync(this.descriptor, mode & PERMISSION_BITS);
      fs.renameSync(this.path, this.target);
      return true;
    } catch {
      return false;
    }
  }

  /** The part past the old end is written first, so that a full disk shows before any old byte is lost. */
  private copyInto(old: number): void {
    const [oldSize, size] = [old, this.descriptor].map((file) => fs.fstatSync(file).size);
    try {
      copyRange(this.descriptor, old, oldSize, size);
    } catch (error) {
      fs.ftruncateSync(old, oldSize);
      throw error;
    }
    copyRange(this.descriptor, old, 0, Math.min(oldSize, size));
    fs.ftruncateSync(old, size);
    fs.fsyncSync(old);
  }
}
