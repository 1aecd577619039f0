import { InputError, quote } from '../base/errors.ts';

/** The rest of Web Audio counts in seconds, so a time with a fraction is told how to convert. */
export function refuseSeconds(name: string, at: unknown): void {
  if (!Number.isFinite(at) || Number.isInteger(at)) return;
  throw new InputError(
    `${name} must be a whole number, not ${quote(at)}. Times are samples, not seconds: use Math.round(seconds * context.sampleRate), or the node's currentSample for now.`,
  );
}
