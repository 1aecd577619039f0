import { InputError, messageOf } from './errors.ts';
import { decodeText } from './text.ts';

export function parseJson(file: Uint8Array | string): unknown {
  const text = decodeText(file);
  if (text.trim() === '') throw new InputError('the file is empty');
  try {
    return JSON.parse(text);
  } catch (error) {
    // The engine's message may quote the file, control characters and all.
    const cause = messageOf(error).replace(/\p{Cc}+/gu, ' ');
    const position = /at position (\d+)$/.exec(cause);
    const line = position ? ` (line ${text.slice(0, Number(position[1])).split(/\r\n?|\n/).length})` : '';
    throw new InputError(`not valid JSON: ${cause}${line}`);
  }
}

/** Whether two plain values have the same JSON, with their keys in the same order. */
export function isSameJson(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
