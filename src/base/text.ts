import { InputError } from './errors.ts';

/** From the byte-order mark or, for UTF-16 without one, from the zero half of a leading ASCII character. */
export function detectEncoding(head: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  const [first, second] = head;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** A text file in UTF-8 or UTF-16, without its byte-order mark. */
export function decodeText(file: Uint8Array | string): string {
  const text = typeof file === 'string' ? file : new TextDecoder(detectEncoding(file)).decode(file);
  return text.replace(/^\uFEFF+/, '');
}

/** Refuses a file of `size` bytes if that is past the limit for its `kind`, such as "a job file". */
export function checkFileSize(kind: string, size: number, limit: number): void {
  if (size > limit) throw new InputError(`too large: the limit for ${kind} is ${limit / 2 ** 20} MiB`);
}

/** As `decodeText`, but refuses what it would have to guess at. */
export function decodeTextStrictly(file: Uint8Array): string {
  try {
    return new TextDecoder(detectEncoding(file), { fatal: true }).decode(file);
  } catch {
    throw new InputError('it is not text in UTF-8 or UTF-16: save it as UTF-8');
  }
}

/** With U+FFFD for each control character but tabs and line ends, and for each that reorders the text after it. */
export function printable(text: string): string {
  return text.replace(/\r+\n/g, '\n').replace(/[^\P{Cc}\t\n]|[\u202A-\u202E\u2066-\u2069]/gu, '\uFFFD');
}
