/** A word of `bits` bits in two's complement, as hex digits. */
export function hexDigits(value: number, bits: number): string {
  const digits = (value < 0 ? value + 2 ** bits : value).toString(16).toUpperCase();
  return digits.padStart(Math.ceil(bits / 4), '0');
}
