import { getSystemErrorMap } from 'node:util';
import { InputError } from '../base/errors.ts';

const PLAINER: Record<string, string> = {
  EISDIR: 'it is a folder',
  EPIPE: 'the pipe was closed',
  ENOSPC: 'the disk is full (no space left on device)',
};

/** A system error as "cannot read job.json: no such file or directory". Any other error stays as it is. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): unknown {
  const { errno, code = '' } = error as NodeJS.ErrnoException;
  if (errno === undefined) return error;
  return new InputError(
    `cannot ${action} ${path}: ${PLAINER[code] ?? getSystemErrorMap().get(errno)?.[1] ?? code}`,
  );
}
