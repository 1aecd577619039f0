/** A number with fixed decimals and a true minus sign; a dash where there is none. */
export function fixed(value: number | null | undefined, decimals = 1): string {
  if (value === null || value === undefined) return '—';
  return value
    .toFixed(decimals)
    .replace(/^-(?=[0.]+$)/, '')
    .replace('-', '−');
}

export function count(value: number): string {
  return value.toLocaleString('en-US');
}

/** A table's size in binary multiples: 4 Kibit. */
export function bitSize(bits: number): string {
  const [scale, prefix] = bits >= 2 ** 20 ? [2 ** 20, 'Mi'] : bits >= 1024 ? [1024, 'Ki'] : [1, ''];
  return `${Number((bits / scale).toPrecision(3))} ${prefix}bit`;
}

/** Whole seconds as 1:05. */
export function minutes(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;
}

export const PITCH_CLASSES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B'];

/** A MIDI note's name: 60 is C4. */
export function noteName(note: number): string {
  return `${PITCH_CLASSES[note % 12]}${Math.floor(note / 12) - 1}`;
}
