// The compiled kernel travels as printable ASCII, which a worklet can decode without `atob`. Most of its bytes are
// small, so this is a tenth shorter than base 64, and a quarter shorter once gzipped. scripts/build-kernel.mjs writes it.

/** A byte is the character FIRST + byte % RADIX, after the character CARRY + ⌊byte / RADIX⌋ if it is RADIX or more. */
const RADIX = 88;
const FIRST = 39;
const CARRY = 34;

export function decodeBinary(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let count = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < FIRST) bytes[count] = (code - CARRY) * RADIX;
    else bytes[count++] += code - FIRST;
  }
  return bytes.subarray(0, count);
}
